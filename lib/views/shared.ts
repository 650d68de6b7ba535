import { type Actor, requireAdministrator, requireWriter } from "../access/actor";
import type { Rights } from "../access/rights";
import type { Locale } from "../i18n/locale";
import { wordProblem } from "../i18n/messages";
import { labelOf } from "../i18n/text";
import type { Model } from "../models/definitions";
import type { View } from "../models/views";
import { Refusal } from "../problems";
import { applyBlueprint } from "../schema/apply";
import { writeSelection } from "../schema/merge/selection";
import type { Described } from "./personal";
import { layoutProblems, usableParts } from "./usable";

/** Undefined for a reader who cannot use its filter, since without that it would be another list under the same name. */
export function describeShared(
  rights: Rights,
  model: Model,
  view: View,
  locale: Locale,
): Described | undefined {
  const usable = usableParts(rights, model, view);
  if (view.filter && !usable.filter) return undefined;
  return {
    model: model.key,
    name: labelOf(view, locale),
    label: view.label,
    ...writeSelection(usable, rights.catalog),
    problems: layoutProblems(view, usable).map((problem) => wordProblem(problem, locale)),
  };
}

/** Applies one entry of a model's `views`, as a change of definitions like any other. */
export async function applyShared(actor: Actor, model: Model, entry: Record<string, unknown>): Promise<void> {
  requireWriter(actor);
  requireAdministrator(actor);
  await applyBlueprint(actor, { models: [{ key: model.key, views: [entry] }] }).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    // The caller sent a view, and knows nothing of the blueprint around it.
    const within = (path: string): string => path.split(".").slice(4).join(".");
    throw new Refusal(
      error.status,
      error.problems.map((problem) => ({ ...problem, path: within(problem.path) })),
    );
  });
}
