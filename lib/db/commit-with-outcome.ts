import type { Db } from "./client";
import { type RequestTransaction, withRequestTransaction, type Work } from "./request-transaction";
import { separateTransaction } from "./transaction";

interface Hooks<Outcome> {
  /** Runs the task's first work in a `separateTransaction`, after anything that must come first. */
  begin(work: Work<void>): Promise<void>;
  /** Stores the outcome, in the same transaction as all that the task stored. */
  record(db: Db, outcome: Outcome): Promise<void>;
}

class HeldTransaction implements RequestTransaction {
  open?: Db;
  private committed?: Promise<void>;
  private release?: { commit(): void; rollBack(reason: unknown): void };
  private last: Promise<unknown> = Promise.resolve();
  private hasEnded = false;

  constructor(private readonly begin: Hooks<never>["begin"]) {}

  run<Result>(work: Work<Result>): Promise<Result> {
    if (this.hasEnded) return separateTransaction(work);
    const result = withRequestTransaction(undefined, () =>
      this.last.then(() => (this.open ? inSavepoint(this.open, work) : this.start(work))),
    );
    this.last = result.catch(() => undefined);
    return result;
  }

  async commit(): Promise<void> {
    this.end()?.commit();
    await this.committed;
  }

  async rollBack(reason: unknown): Promise<void> {
    this.end()?.rollBack(reason);
    await this.committed?.catch(() => undefined);
  }

  private end(): HeldTransaction["release"] {
    this.hasEnded = true;
    this.open = undefined;
    return this.release;
  }

  /** Gives the work's result while its transaction is still open. Work that fails is rolled back at once. */
  private start<Result>(work: Work<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.committed = this.begin(async (db) => {
        // The task has gone on with the first result, so the work cannot run again.
        if (this.release) throw new Error("A request's transaction deadlocked after its work was done.");
        const result = await work(db);
        await new Promise<void>((commit, rollBack) => {
          this.release = { commit, rollBack };
          this.open = db;
          resolve(result);
        });
      });
      this.committed.catch(reject);
    });
  }
}

async function inSavepoint<Result>(db: Db, work: Work<Result>): Promise<Result> {
  await db.$executeRaw`SAVEPOINT more_work`;
  return work(db).catch(async (error: unknown) => {
    await db.$executeRaw`ROLLBACK TO more_work`;
    throw error;
  });
}

/**
 * Commits what a task stores together with its outcome, or neither. The task's first `transaction` stays open when
 * its work is done, and from then on `transaction` and `database()` are part of it. If the task throws, it rolls back.
 */
export async function commitWithOutcome<Outcome>(
  task: () => Promise<Outcome>,
  { begin, record }: Hooks<Outcome>,
): Promise<Outcome> {
  const held = new HeldTransaction(begin);
  try {
    const outcome = await withRequestTransaction(held, task);
    await (held.open ? record(held.open, outcome) : held.run((db) => record(db, outcome)));
    await held.commit();
    return outcome;
  } catch (error) {
    await held.rollBack(error);
    throw error;
  }
}
