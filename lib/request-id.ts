import { AsyncLocalStorage } from "node:async_hooks";

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseRequestId?: AsyncLocalStorage<string | undefined> };
const storage = (shared.fieldhouseRequestId ??= new AsyncLocalStorage());

/** Undefined in jobs and commands. */
export function currentRequestId(): string | undefined {
  return storage.getStore();
}

export function withRequestId<Result>(id: string | undefined, work: () => Result): Result {
  return storage.run(id, work);
}
