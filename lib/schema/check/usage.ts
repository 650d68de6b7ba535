import { writeName } from "../../formula/saved";
import type { Locale } from "../../i18n/locale";
import { type Labelled, labelOf } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import type { SavedName } from "../../models/definitions";
import { pathOf } from "../blueprint";
import type { Draft } from "../draft";
import { allDependents, type Dependent } from "../plan/uses";

/** Something that a change removes: its path, and the labels that lead to it. */
interface Removed {
  path: string;
  trail: Labelled[];
}

const wordTrail = (trail: Labelled[], locale: Locale): string =>
  trail.map((item) => labelOf(item, locale)).join(" › ");

/** Undefined if an earlier change removed it. That happens when an undo restores something that needed it. */
function findRemoved(before: Catalog, after: Catalog, name: SavedName): Removed | undefined {
  if ("model" in name) {
    const model = before.findModel(name.model);
    return model && { path: pathOf(model), trail: [model] };
  }
  const { model, field, action } = before.findField("field" in name ? name.field : name.reverse) ?? {};
  if (!model || !field) return undefined;
  const path = action ? `${pathOf(model)}.actions.${action.key}.ask.${field.key}` : pathOf(model, field);
  if (!after.findField(field.id)) return { path, trail: [action ?? model, field] };
  const part =
    "option" in name
      ? field.settings.options?.find(({ slot }) => slot === name.option)
      : { key: field.settings.reverse ?? "" };
  return part && { path: `${path}.${"reverse" in name ? "reverse" : "options"}`, trail: [field, part] };
}

/** Nothing may be removed while something that stays points to it. */
export function checkUsage(draft: Draft, catalog: Catalog): void {
  const uses = new Map<string, Removed & { kind: Dependent["kind"]; users: Set<Dependent> }>();
  for (const dependent of allDependents(catalog)) {
    const { kind, path, needs } = dependent;
    for (const name of needs.filter((need) => writeName(need, catalog) === undefined)) {
      const removed = findRemoved(draft.before, catalog, name);
      if (removed) {
        const use = uses.get(`${removed.path} ${kind}`) ?? { ...removed, kind, users: new Set() };
        uses.set(`${removed.path} ${kind}`, use);
        use.users.add(dependent);
      } else {
        draft.report(path, "needs_removed", {
          name: (locale) => wordTrail(dependent.trail, locale),
        });
      }
    }
  }
  for (const { path, trail, kind, users } of uses.values()) {
    draft.report(path, "in_use", {
      kind,
      name: (locale) => wordTrail(trail, locale),
      users: (locale) => [...new Set([...users].map((user) => wordTrail(user.trail, locale)))].join(", "),
      count: users.size,
      paths: [...users].map((user) => user.path).join(),
    });
  }
}
