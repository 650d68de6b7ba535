import { type Actor, operator } from "../../access/actor";
import { separateTransaction } from "../../db/transaction";
import { labelOf } from "../../i18n/text";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import { rootId } from "../../models/definitions";
import { type Problem, Refusal, type RefusalStatus } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { LoggedRefusal } from "../../records/automator";
import { reading } from "../../records/context";
import { explainStep } from "../actions/refusals";
import type { StepRefused } from "../runner";
import { type LoggedRun, logRun } from "./run-log";

/** An automation has stopped a write. Its rollback would take a row of the log along, so that is written afterwards. */
export class AutomationRefused extends LoggedRefusal {
  constructor(
    status: RefusalStatus,
    problems: Problem[],
    readonly run: LoggedRun,
    /** The problems as an administrator may know them. */
    readonly causes = problems,
  ) {
    super(status, problems);
  }

  async afterRollback(actor: Actor, modelKey: string | undefined): Promise<Refusal> {
    await separateTransaction((db) => logRun(db, this.run, this.causes));
    const addressed = (await reading(actor)).catalog.models.find(({ key }) => key === modelKey);
    // A form would show a problem with another model's record at its own field of that key.
    const isOwn = addressed !== undefined && rootId(addressed) === rootId(this.run.model);
    return new Refusal(
      this.status,
      isOwn ? this.problems : this.problems.map((one) => ({ ...one, path: "" })),
    );
  }
}

/** Call it once the step's writes have been rolled back. The records that the write has created can still be named. */
export async function stepRefusal(
  context: Context,
  run: LoggedRun,
  refused: StepRefused,
): Promise<AutomationRefused> {
  const explain = (reader: Context): Promise<Refusal> =>
    explainStep(reader, { model: run.model, action: run.automation }, refused, {
      namesRecords: true,
      code: "automation_refused",
    });
  const { status, problems } = await explain(asSeen(context));
  return new AutomationRefused(
    status,
    problems,
    run,
    (await explain({ ...context, actor: operator })).problems,
  );
}

/** `chain` has the ids of the automations that led to this run. */
export function loopRefusal(catalog: Catalog, run: LoggedRun, chain: number[]): AutomationRefused {
  const members = [...new Set([...chain, run.automation.id])].flatMap(
    (id) => catalog.automationById(id)?.automation ?? [],
  );
  const problem: Problem = {
    path: "",
    code: "automation_loop",
    params: {
      max: limits.automationDepth,
      names: (locale) => members.map((one) => `${labelOf(one, locale)} (${one.key})`).join(" → "),
    },
  };
  return new AutomationRefused(422, [problem], run);
}
