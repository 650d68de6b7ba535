import { type Rights, rightsOf } from "../../access/rights";
import { localeFor } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { type Labelled, named } from "../../i18n/text";
import { fieldByKey, type Model } from "../../models/definitions";
import { type Problem, type ProblemCode, Refusal } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById, SAMPLE_SIZE } from "../../query/sample";
import type { StepRefused } from "../runner";

/** Steps write where their user cannot look, so what they are refused for is told only as far as the user may know it. */

const ANY_READER = localeFor([], "en", "UTC");

/** These name only what the actor may read. */
const WORDED_FOR_ACTOR: ProblemCode[] = ["delete_restricted", "unseen_obstacle"];

/** Whether the actor may know the field or the child row at a path such as `lines.create.2.price`. */
function knows(rights: Rights, model: Model, [key, ...rest]: string[]): boolean {
  if (!rights.reaches(model)) return false;
  if (!key) return true;
  const relation = rights.catalog.relationsOf(model).find((other) => other.key === key);
  if (relation && rest.length > 0) return knows(rights, relation.target, rest.slice(2));
  const field = fieldByKey(model, key) ?? relation?.field;
  return field !== undefined && rights.showing(rights.catalog.ownerOf(field), field) !== false;
}

/** A problem with a record of `model`. A rule's or a lock's own message is written for whoever meets it. */
export function asKnownTo(rights: Rights, model: Model | undefined, problem: Problem): Problem {
  const { code, params, path, records } = problem;
  if (rights.areFull) return problem;
  if (model && knows(rights, model, path.split("."))) {
    // The value came from a formula, which may have read a hidden field.
    return code === "unknown_option" ? { ...problem, params: { ...params, option: "…" } } : problem;
  }
  const isSafe = params?.message !== undefined || WORDED_FOR_ACTOR.includes(code);
  return isSafe ? { path: "", code, params, records } : { path: "", code: "unseen_obstacle" };
}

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
