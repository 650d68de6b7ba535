import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import type { Field } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { codeOutline, missingHooks } from "../../site-code";
import { pathOf } from "../blueprint";
import { conversionsBetween } from "../convert/conversions";
import type { Draft } from "../draft";

/** Checks a change against the configuration file. What the site was missing before does not block it. */

export function isTypeDeclared({ type, customType }: Field): boolean {
  return codeOutline().types.some(({ key, base }) => key === customType && base === type);
}

/** Every `call` step, with the path of its name in a blueprint. */
export function callsIn(catalog: Catalog): { name: string; path: string }[] {
  const lists = [
    ...catalog.allActions.map(({ model, action }) => ({ model, list: "actions", ...action })),
    ...catalog.allAutomations.map(({ model, automation }) => ({ model, list: "automations", ...automation })),
  ];
  return lists.flatMap(({ model, list, key, steps }) =>
    steps.flatMap((step, index) =>
      step.type === "call"
        ? { name: step.name, path: `${pathOf(model)}.${list}.${key}.steps.${index}.call` }
        : [],
    ),
  );
}

/** Not asked of an undo, which only brings back what the site has had. */
export function checkCalls(draft: Draft, after: Catalog): void {
  const { steps } = codeOutline();
  const known = [...steps, ...callsIn(draft.before).map(({ name }) => name)];
  for (const { name, path } of callsIn(after)) {
    if (!known.includes(name)) draft.report(path, "step_missing", unknownName(name, steps));
  }
}

/** Hooks go by a model's key, so a new key would switch them off. */
function checkRenames(draft: Draft, after: Catalog): void {
  const hooks = [...codeOutline().hooks, ...missingHooks()];
  for (const { model: key, hook } of hooks) {
    const renamed = after.findModel(draft.before.models.find((model) => model.key === key)?.id);
    if (renamed && !hooks.some((other) => other.model === renamed.key && other.hook === hook)) {
      return draft.report(`${pathOf(renamed)}.key`, "rename_has_hooks", { from: key, to: renamed.key });
    }
  }
}

export function checkCode(draft: Draft, after: Catalog): void {
  checkRenames(draft, after);
  // Without its `parse`, every value would seem not to convert.
  for (const { to } of conversionsBetween(draft.before, after)) {
    if (to.customType === undefined || isTypeDeclared(to)) continue;
    const path = pathOf(after.ownerOf(to), to, "type");
    draft.report(path, "custom_type_missing", { field: named(to), name: to.customType });
  }
}
