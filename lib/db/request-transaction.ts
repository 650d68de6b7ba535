import { AsyncLocalStorage } from "node:async_hooks";
import type { Prisma } from "./generated/client";

type Db = Prisma.TransactionClient;

export type Work<Result> = (db: Db) => Promise<Result>;

/** The one transaction of a request that commits only when its answer is ready. See `commitWithOutcome`. */
export interface RequestTransaction {
  /** Set from the end of its first piece of work until the commit. */
  open?: Db;
  run<Result>(work: Work<Result>): Promise<Result>;
}

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseTransaction?: AsyncLocalStorage<RequestTransaction | undefined> };
const storage = (shared.fieldhouseTransaction ??= new AsyncLocalStorage());

export function requestTransaction(): RequestTransaction | undefined {
  return storage.getStore();
}

export function withRequestTransaction<Result>(
  current: RequestTransaction | undefined,
  task: () => Result,
): Result {
  return storage.run(current, task);
}
