import type { DeferredRun, DeferredStep } from "../../records/automator";
import type { WriteContext } from "../../records/context";

/**
 * Steps that wait until an operation's last write, so that they see the records as they are committed. Their runs wait in a
 * table, so memory stays flat, and a savepoint's rollback takes them back.
 */

const BATCH = 500;

export class DeferredSteps {
  /** A row names its step by the place that it has here. */
  private readonly steps: DeferredStep<WriteContext>[] = [];

  /** A step is finished once for each record, however often it runs. */
  async add(
    { db, operation }: WriteContext,
    step: DeferredStep<WriteContext>,
    runs: DeferredRun[],
  ): Promise<void> {
    const isSame = ({ key }: DeferredStep<WriteContext>): boolean => key === step.key;
    if (!this.steps.some(isSame)) this.steps.push(step);
    await db.$executeRaw`
      INSERT INTO fieldhouse.pending_step (operation, step, record, variables)
      SELECT ${operation.origin.id}::uuid, ${this.steps.findIndex(isSame)}::int, *
      FROM jsonb_to_recordset(${JSON.stringify(runs)}::jsonb) AS given (id text, variables jsonb) ON CONFLICT DO NOTHING`;
  }

  async finish(context: WriteContext, isDryRun: boolean): Promise<void> {
    const { db, operation } = context;
    const steps = this.steps.splice(0);
    for (const [index, step] of steps.entries()) {
      for (let after: bigint | undefined = BigInt(0); after !== undefined;) {
        const runs: (DeferredRun & { place: bigint })[] = await db.$queryRaw`
          SELECT record AS id, variables, place FROM fieldhouse.pending_step
          WHERE operation = ${operation.origin.id}::uuid AND step = ${index}::int AND place > ${after}::bigint
          ORDER BY place LIMIT ${BATCH}::int`;
        if (runs.length > 0) await step.finish(context, runs, isDryRun);
        after = runs[BATCH - 1]?.place;
      }
    }
    if (steps.length === 0) return;
    await db.$executeRaw`DELETE FROM fieldhouse.pending_step WHERE operation = ${operation.origin.id}::uuid`;
  }
}
