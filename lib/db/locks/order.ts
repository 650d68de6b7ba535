import type { Db } from "../client";

/**
 * Keeps saves from deadlocking, though a save learns what to lock only as it goes. All locks have one order, and a
 * transaction waits only for a lock that comes after all that it holds. Any other it asks for with NOWAIT. If that
 * fails, the next attempt begins by taking, in order, every lock that the earlier ones asked for.
 */

/** Some locks of one group, such as the rows of a table. Locks are ordered by group, and then by id. */
export interface LockRequest {
  group: number;
  ids: string[];
  /** Whether it also blocks what a plain lock on the same ids lets through. */
  isStrong?: boolean;
  /** Takes the same kind of lock on these ids, in ascending order. */
  retake(db: Db, ids: string[]): Promise<unknown>;
}

type Position = { group: number; id: bigint };

const compare = (a: Position, b: Position): number => a.group - b.group || Number(a.id - b.id);

const orders = new WeakMap<Db, LockOrder>();

/** The locks of one save, over all its attempts. */
export class LockOrder {
  private wanted = new Map<number, Omit<LockRequest, "ids"> & { ids: Set<string> }>();
  private last?: Position;

  /** Call it at the start of each attempt's transaction. */
  async begin(db: Db): Promise<void> {
    orders.set(db, this);
    this.last = undefined;
    const groups = [...this.wanted.values()].sort((a, b) => a.group - b.group);
    for (const { ids, retake } of groups) await retake(db, [...ids]);
  }

  mayWait({ ids, ...request }: LockRequest): boolean {
    const { group, isStrong } = request;
    const known = this.wanted.get(group) ?? { ...request, ids: new Set<string>() };
    this.wanted.set(group, isStrong ? { ...request, ids: known.ids } : known);
    const before = this.last;
    let isInOrder = true;
    for (const id of ids) {
      const position = { group, id: BigInt(id) };
      known.ids.add(id);
      isInOrder &&= !before || compare(position, before) >= (isStrong ? 1 : 0);
      if (!this.last || compare(position, this.last) > 0) this.last = position;
    }
    return isInOrder;
  }
}

/** Notes a request, and says whether it may wait. A transaction that keeps no order always may. */
export function mayWait(db: Db, request: LockRequest): boolean {
  return orders.get(db)?.mayWait(request) ?? true;
}

/** For long work, which must not start again. In a deadlock with a save, it is the save that gives way. */
export function leaveOrder(db: Db): void {
  orders.delete(db);
}
