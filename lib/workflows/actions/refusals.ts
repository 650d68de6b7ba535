import { rightsOf } from "../../access/rights";
import { localeFor } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { type Labelled, named } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { type Problem, type ProblemCode, Refusal } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById, SAMPLE_SIZE } from "../../query/sample";
import { asKnownTo } from "../../records/grants/known-problems";
import type { StepRefused } from "../runner";

const ANY_READER = localeFor([], "en", "UTC");

/**
 * Names the action and the step, and gives each problem once. With `namesRecords`, a problem lists the first few records
 * whose runs met it. Call it after the step has been rolled back.
 */
export async function explainStep(
  context: Context,
  { model: own, action }: { model: Model; action: Labelled },
  { step, model, refusal, writes }: StepRefused,
  { namesRecords, code = "step_refused" }: { namesRecords: boolean; code?: ProblemCode },
): Promise<Refusal> {
  const rights = rightsOf(context);
  const faults = new Map<string, { problem: Problem; ids: string[] }>();
  for (const { index, ...found } of refusal.problems) {
    const write = writes[index ?? (writes.length === 1 ? 0 : -1)];
    const isOwn = model === own && (!write || write.id === write.run.id);
    const known = asKnownTo(rights, model, found);
    const params = {
      action: named(action),
      step: step + 1,
      model: !isOwn && rights.reaches(model) ? named(model) : "_",
    };
    // A form would show a problem with another record at its own field of that key.
    const path = isOwn || !write || !known.path ? known.path : `${model.key}.${known.path}`;
    const problem: Problem = { ...known, path, within: { code, params } };
    const said = wordProblem(problem, ANY_READER).message;
    const fault = faults.get(said) ?? { problem, ids: [] };
    faults.set(said, fault);
    if (namesRecords && write && fault.ids.length < SAMPLE_SIZE) fault.ids.push(write.run.id);
  }
  const all = [...faults.values()];
  const links = await recordLinksById(
    context,
    own,
    all.flatMap(({ ids }) => ids),
  );
  const problems = all.map(({ problem, ids }) =>
    ids.length > 0
      ? { ...problem, records: [...new Set(ids)].flatMap((id) => links.get(id) ?? []) }
      : problem,
  );
  return new Refusal(refusal.status, problems);
}
