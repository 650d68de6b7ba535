import { type FieldTypeName, fieldTypes } from "../../fields";
import type { Catalog } from "../../models/catalog";
import { type Field, isWritableType, type Model } from "../../models/definitions";
import { isMerged, leavingSubtypes, type Merge, mergesBetween } from "../subtypes/families";

/** A field whose values a change of definitions has to look at, one by one. */
export interface Conversion {
  /** The model that declares it, as it is before the change. */
  model: Model;
  from: Field;
  to: Field;
  /** The property that asks for it. */
  cause: string;
  /** For an undo that points the field back at its old slot: when the field stopped using that slot. */
  leftAt?: string;
  /** The ids of the subtypes whose records lose the field by the same change, or get its values from elsewhere. */
  leaving?: number[];
  /** For a merge: which option takes the place of each. */
  options?: Merge["options"];
}

/** Free text of one type is stored like that of another, so such a change can keep the values where they are. */
export function sharesStorage(a: FieldTypeName, b: FieldTypeName): boolean {
  return a === b || [a, b].every((type) => fieldTypes[type].prose && !fieldTypes[type].generated);
}

/** Whether a setting means the same to the type that a field is changed to. */
export function keepsSetting(from: FieldTypeName, to: FieldTypeName, name: string, value: unknown): boolean {
  const [old, now] = [from, to].map((type) => fieldTypes[type].settings[name]?.kind);
  // One target is as good as a list of one.
  return (
    old === now ||
    (!Array.isArray(value) && [old, now].every((kind) => kind === "model" || kind === "models"))
  );
}

/** Giving up a custom type for its base asks nothing new of the values. */
export function isRetyped(from: Field, to: Field): boolean {
  return to.type !== from.type || (to.customType !== undefined && to.customType !== from.customType);
}

function narrowedSetting(from: Field, to: Field): string | undefined {
  const slotsOf = ({ settings }: Field): string[] => settings.options?.map(({ slot }) => slot) ?? [];
  const narrowed = Object.entries(fieldTypes[to.type].settings).find(([name, { kind, bound }]) => {
    if (kind === "options") return slotsOf(from).some((slot) => !slotsOf(to).includes(slot));
    const [old, now] = [from.settings[name], to.settings[name]];
    if (!bound || old === now) return false;
    // A type may have a limit of its own, which comes back when the setting goes.
    if (old === undefined || now === undefined) return true;
    return bound === "upper" ? Number(now) <= Number(old) : Number(now) >= Number(old);
  });
  return isWritableType(to) ? narrowed?.[0] : undefined;
}

/** `undoneAt` is the time of the change that is being taken back, if one is. */
export function conversionsBetween(before: Catalog, after: Catalog, undoneAt?: string): Conversion[] {
  const changed = before.allFields.flatMap(({ model, field: from }) => {
    const to = after.findField(from.id)?.field;
    // A column is never rewritten, and only read in another way.
    if (!to || model.isLink || to.columns) return [];
    const isMoved = to.slot !== from.slot;
    const cause = isRetyped(from, to) ? "type" : (narrowedSetting(from, to) ?? (isMoved && "type"));
    if (!cause) return [];
    const merging = before.family(model).filter((member) => isMerged(after.definitions, member, "to", to));
    return {
      model,
      from,
      to,
      cause,
      leftAt: isMoved ? undoneAt : undefined,
      leaving: [...leavingSubtypes(before, after, model), ...merging.map(({ id }) => id)],
    };
  });
  const merged = mergesBetween(before, after).filter(
    ({ to }) => !to.formulas.formula && !to.settings.through,
  );
  return [...changed, ...merged.map((merge) => ({ ...merge, cause: "type", leftAt: undoneAt }))];
}

/** The field that the values come from, with each option in the slot of the one that takes its place. */
export function sourceOf({ from, options: slots }: Conversion): Field {
  if (!slots || !from.settings.options) return from;
  const heirs = new Map(Object.entries(slots));
  const options = from.settings.options.map((option) => ({
    ...option,
    // No other slot starts with a line break.
    slot: heirs.get(option.slot) ?? `\n${option.slot}`,
  }));
  return { ...from, settings: { ...from.settings, options } };
}
