import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate } from "node:timers/promises";
import { countContainers } from "../json";
import { limits } from "../limits";
import { refusal } from "../problems";
import { Turns } from "../turns";

/** Parsed JSON can take twenty times its bytes, so requests with large bodies are handled in turns. */

const LARGE_BYTES = 256 * 1024;
const MAX_CONTAINERS = 1_000_000;
const MAX_HELD_BYTES = 256 * 1024 * 1024;

interface Bodies {
  turns: Turns;
  /** The bytes of large bodies that have arrived, and whose requests have not been answered. */
  held: number;
  /** What the present request must give back. */
  releases: AsyncLocalStorage<(() => void)[]>;
}

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseBodies?: Bodies };
const bodies = (shared.fieldhouseBodies ??= {
  turns: new Turns(limits.requestBytes),
  held: 0,
  releases: new AsyncLocalStorage(),
});

/** A turn that is taken while `handle` runs lasts until it has answered. */
export async function endingTurns<Result>(handle: () => Promise<Result>): Promise<Result> {
  const releases: (() => void)[] = [];
  try {
    return await bodies.releases.run(releases, handle);
  } finally {
    for (const release of releases) release();
  }
}

/** Counts a chunk of a body that has `size` bytes so far, and refuses it if too many bytes are waiting. */
export function holdChunk(chunk: Uint8Array, size: number): void {
  const releases = bodies.releases.getStore();
  if (!releases || size <= LARGE_BYTES) return;
  const { length } = chunk;
  if (bodies.held + length > MAX_HELD_BYTES) throw refusal(503, "too_many_large_requests");
  bodies.held += length;
  releases.push(() => (bodies.held -= length));
}

/** Call it once the whole body has arrived, so that a slow sender holds up nobody. */
export async function waitForTurn(chunks: Uint8Array[], size: number): Promise<void> {
  const releases = bodies.releases.getStore();
  if (!releases || size <= LARGE_BYTES) return;
  const containers = countContainers(Buffer.concat(chunks).toString("latin1"));
  if (containers > MAX_CONTAINERS) throw refusal(413, "body_too_many_parts", { max: MAX_CONTAINERS });
  releases.push(await bodies.turns.take(Math.max(size, (containers / MAX_CONTAINERS) * limits.requestBytes)));
  // Lets other requests in between writing one large answer and parsing the next body.
  await setImmediate();
}
