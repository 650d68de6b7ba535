import { Refusal } from "../../problems";
import { nextBatch, runAutomations, type WriteContext } from "../context";

type Work<Result> = (context: WriteContext) => Promise<Result>;

/** Runs a part of an operation. If that is refused, its writes are taken back and the transaction can go on. */
export async function tryBatch<Result>(context: WriteContext, work: Work<Result>): Promise<Result | Refusal> {
  const { db } = context;
  await db.$executeRaw`SAVEPOINT batch`;
  const outcome = await work(nextBatch(context)).catch(async (error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    await db.$executeRaw`ROLLBACK TO batch`;
    return error;
  });
  await db.$executeRaw`RELEASE batch`;
  return outcome;
}

/** Gives the work's result, and takes its writes back. */
export async function rolledBack<Result>(context: WriteContext, work: Work<Result>): Promise<Result> {
  await context.db.$executeRaw`SAVEPOINT dry_run`;
  const result = await work(nextBatch(context));
  await context.db.$executeRaw`ROLLBACK TO dry_run`;
  await context.db.$executeRaw`RELEASE dry_run`;
  return result;
}

/** Does the writes and takes them back, to learn whether they would be refused. */
export function dryRun<Result>(context: WriteContext, work: Work<Result>): Promise<Result> {
  return rolledBack(context, async (trial) => {
    const result = await work(trial);
    await runAutomations(context, { isDryRun: true });
    return result;
  });
}
