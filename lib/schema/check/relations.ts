import { named } from "../../i18n/text";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import { type Field, inheritedFields, type Model, ownFields } from "../../models/definitions";
import { pointsToOwnModel } from "../../models/trees";
import type { MessageParams, ProblemCode } from "../../problems";
import { pathOf } from "../blueprint";
import type { Draft } from "../draft";

export type Report = (property: string, code: ProblemCode, params?: MessageParams) => void;

export function checkReference(catalog: Catalog, model: Model, field: Field, report: Report): void {
  const { onDelete, reverse, symmetrical, through, steps, tree } = field.settings;
  const targets = catalog.targetsOf(field);
  if (onDelete === "clear" && field.required) report("onDelete", "clear_but_required");
  if (onDelete === "cascade" && model.builtIn) report("onDelete", "built_in", { name: named(model) });
  if (steps && targets.length > 1) report("steps", "steps_need_one_target");
  if (tree && targets[0] && !pointsToOwnModel(catalog, field)) report("tree", "tree_needs_self");
  if (symmetrical && targets[0] && targets[0] !== model) report("symmetrical", "symmetrical_needs_self");
  if (catalog.findModel(through) && targets[0] && !catalog.linkOf(field)) {
    report("through", "through_lacks_references", { model: named(model), target: named(targets[0]) });
  }
  if (catalog.findModel(through)?.abstract) {
    report("through", "abstract_model", { model: named(catalog.modelById(through)) });
  }
  for (const target of reverse ? targets : []) {
    const isRival = (other: Field): boolean =>
      other !== field &&
      other.settings.reverse === reverse &&
      catalog.targetsOf(other).some((theirs) => catalog.isA(theirs, target) || catalog.isA(target, theirs));
    const isTaken =
      catalog.allFields.some((other) => isRival(other.field)) ||
      catalog.familyFields(target).some(({ key }) => key === reverse);
    if (isTaken) report("reverse", "reverse_taken", { name: reverse ?? "", model: named(target) });
  }
}

export function checkSubtype(draft: Draft, catalog: Catalog, model: Model): void {
  const path = `${pathOf(model)}.extends`;
  const inherited = inheritedFields(model);
  for (const field of ownFields(model).filter(({ key }) => inherited.some((other) => other.key === key))) {
    const at = pathOf(model, field, "key");
    if (!draft.problems.some((problem) => problem.path === at)) {
      draft.report(at, "key_taken", { name: field.key });
    }
  }
  const root = catalog.rootOf(model);
  if (root.builtIn && (root !== model || model.abstract)) {
    draft.report(path, "built_in", { name: named(root) });
  }
  if (catalog.lineage(model).length > limits.subtypeDepth) {
    draft.report(path, "subtypes_too_deep", { max: limits.subtypeDepth });
  }
}
