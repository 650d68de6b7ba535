import { allOf, type Sql } from "../../db/sql";
import { groupBy } from "../../group-by";
import { named } from "../../i18n/text";
import type { Trigger } from "../../models/automations";
import { Refusal } from "../../problems";
import { selectFew, selectIds } from "../../query/sample";
import { Select } from "../../query/select";
import { operationCausedBy, type WriteContext } from "../../records/context";
import { tryBatch } from "../../records/write/savepoints";
import { Journal } from "../actions/journal";
import { runsMeeting, runSteps, StepRefused } from "../runner";
import type { Run } from "../steps/step-type";
import type { Agenda } from "./agenda";
import type { CheckedAutomation } from "./checked";
import { deletedVersions } from "./past";
import type { Chain } from "./queue";
import { AutomationRefused, stepRefusal } from "./refusals";
import { type LoggedRun, logRun } from "./run-log";

export const idsOf = (records: { id: string }[]): string[] => records.map(({ id }) => id);

/** One automation at work on one batch of records, which are either all there or all deleted. */
export class AutomationBatch {
  private readonly deleted?: Sql;

  constructor(
    private readonly context: WriteContext,
    private readonly checked: CheckedAutomation,
    private readonly runs: Run[],
  ) {
    if (runs[0]?.trigger === "delete") this.deleted = deletedVersions(context, checked.model, idsOf(runs));
  }

  /** Leaves out drafts, and records that have gone or changed subtype since they became due. */
  async present(runs: Run[]): Promise<Run[]> {
    const { context, checked, deleted } = this;
    const ids = idsOf(runs);
    const select = deleted
      ? new Select(context, checked.model, deleted)
      : selectFew(context, checked.model, ids);
    const found = new Set(await selectIds(select, allOf([select.hasId(ids), select.isFinished])));
    return runs.filter(({ id }) => found.has(id));
  }

  async meeting(runs: Run[]): Promise<Run[]> {
    const { context, checked, deleted } = this;
    return runsMeeting(context, checked, await this.present(runs), checked.when, { deleted });
  }

  /**
   * Takes the steps for those runs that `choose` gives, and logs that. Where one run can affect the next, it is asked
   * about each just before its turn.
   */
  async perform(
    choose: (runs: Run[]) => Promise<Run[]>,
    within?: { agenda: Agenda; chain: Chain },
  ): Promise<Run[]> {
    const { context, checked, deleted } = this;
    const done: Run[] = [];
    const takeSteps = async (writer: WriteContext): Promise<void> => {
      for (const together of await this.turns()) {
        const runs = await choose(together);
        if (runs.length === 0) continue;
        if (!checked.steps) throw this.broken(runs);
        done.push(...runs);
        if (within) within.agenda.running = { checked, ids: new Set(idsOf(runs)), chain: within.chain };
        try {
          await runSteps(writer, checked, runs, undefined, { deleted });
        } finally {
          if (within) within.agenda.running = undefined;
        }
      }
    };
    await (checked.writes ? this.journalled(takeSteps) : takeSteps(context));
    for (const runs of groupBy(done, ({ trigger }) => trigger).values()) {
      await logRun(context.db, this.logged(runs));
    }
    if (context.automator) context.automator.setOff.automations += done.length;
    return done;
  }

  logged(runs: Run[]): LoggedRun {
    const { model, automation } = this.checked;
    return { model, automation, trigger: runs[0]?.trigger as Trigger, ids: idsOf(runs) };
  }

  private async turns(): Promise<Run[][]> {
    const { runs, checked } = this;
    if (runs.length < 2 || checked.footprint.areRunsIndependent) return [runs];
    const met = new Set(await this.meeting(runs));
    return [runs.filter((run) => !met.has(run)), ...[...met].map((run) => [run])].filter(
      ({ length }) => length > 0,
    );
  }

  /** Steps write as an operation of their own, by which history names the automation and an undo leaves them alone. */
  private async journalled(takeSteps: (writer: WriteContext) => Promise<void>): Promise<void> {
    const writer = operationCausedBy(this.context);
    const journal = new Journal(writer, this.checked.automation);
    let refused: StepRefused | undefined;
    const outcome = await tryBatch({ ...writer, ownSubscriber: journal }, (batch) =>
      takeSteps(batch).catch((error: unknown) => {
        if (error instanceof StepRefused) refused = error;
        throw refused?.refusal ?? error;
      }),
    );
    if (refused) throw await stepRefusal(this.context, this.logged(this.runs), refused);
    if (outcome instanceof Refusal) throw outcome;
    if (journal.models.size > 0) await journal.close();
  }

  private broken(runs: Run[]): AutomationRefused {
    const params = { action: named(this.checked.automation) };
    return new AutomationRefused(409, [{ path: "", code: "action_broken", params }], this.logged(runs));
  }
}
