import type { Text } from "@/lib/i18n/text";
import { isPlainObject, sameJson } from "@/lib/json";
import type { OptionBlueprint } from "@/lib/schema/blueprint";

/** The designer sends blueprints that mention only what changed, so two designers seldom undo each other. */

export type Patch = Record<string, unknown>;

export interface OptionDraft extends OptionBlueprint {
  id: string;
  /** Absent for an option that is being added. */
  saved?: OptionBlueprint;
}

/** Matches the path of a problem with a model's `table`, and captures the property. */
export const TABLE_PROPERTY = /^models\.\w+\.table\.(\w+)$/;

// These are maps that merge.
const MAPS = ["label", "plural", "help", "group", "message", "writes"];

/** The words to suggest a key from. English comes first, because it is most likely to be plain ASCII. */
export function firstWords(text: Text | undefined): string {
  return (typeof text === "object" ? text.en || Object.values(text).find(Boolean) : text) ?? "";
}

/** An item's entry in a blueprint: its key, and the properties that differ from those saved. */
export function patchOf(saved: { key: string } | undefined, draft: { key: string }): Patch {
  const [before, after] = [
    new Map<string, unknown>(Object.entries(saved ?? {})),
    new Map<string, unknown>(Object.entries(draft)),
  ];
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (name) => !sameJson(before.get(name), after.get(name)),
  );
  const entries = changed.map((name) => {
    const [old, now = null] = [before.get(name), after.get(name)];
    // An entry that was taken out has to be named.
    const dropped =
      MAPS.includes(name) && isPlainObject(old) ? Object.keys(old).map((tag) => [tag, null]) : [];
    return [
      name,
      dropped.length > 0 && isPlainObject(now) ? { ...Object.fromEntries(dropped), ...now } : now,
    ];
  });
  return {
    ...Object.fromEntries(entries),
    key: draft.key,
    renamedFrom: saved && saved.key !== draft.key ? saved.key : undefined,
  };
}

export function optionsPatch(saved: OptionBlueprint[], drafts: OptionDraft[]): Patch[] {
  const removed = saved.filter(({ key }) => !drafts.some((draft) => draft.saved?.key === key));
  return [
    ...removed.map(({ key }) => ({ key, remove: true })),
    ...drafts.map(({ saved: before, key, label, color }) =>
      patchOf(before, { key, label, color } as OptionBlueprint),
    ),
  ];
}

export function modelChange(patch: Patch): Patch {
  return { format: 1, models: [patch] };
}

export function fieldsChange(modelKey: string, fields: Patch[]): Patch {
  return modelChange({ key: modelKey, fields });
}

export function rulesChange(modelKey: string, rules: Patch[]): Patch {
  return modelChange({ key: modelKey, rules });
}

export function roleChange(patch: Patch): Patch {
  return { format: 1, roles: [patch] };
}
