import type { Rights } from "../../access/rights";
import { fieldByKey, type Model } from "../../models/definitions";
import type { Problem, ProblemCode } from "../../problems";

/** Steps and hooks write where their user cannot look, so a refusal is told only as far as the user may know it. */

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
