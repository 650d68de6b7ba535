import { parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import { named } from "../../i18n/text";
import { isPlainObject } from "../../json";
import { type Field, isStored, isWritableType, type Model, type Override } from "../../models/definitions";
import { pathOf } from "../blueprint";
import { assign, type Draft } from "../draft";
import { expects, readProperties } from "./properties";
import { customTypeOf } from "../../fields/custom";

const OVERRIDABLE = {
  key: expects.key,
  type: expects.type,
  label: expects.text,
  help: expects.text,
  default: expects.anything,
  readOnly: expects.flag,
};

function meansOwnField(
  draft: Draft,
  model: Model,
  entry: Record<string, unknown>,
  entries: unknown[],
): boolean {
  // In an exact apply, an own field that a parent now has too is merged with that one, or else removed.
  if (draft.isExact && Object.keys(entry).every((name) => Object.hasOwn(OVERRIDABLE, name))) return false;
  const isRenamedAway = (key: string): boolean =>
    entries.some((other) => isPlainObject(other) && [other.formerKeys].flat().includes(key));
  return model.fields.some(
    ({ key }) => key === entry.renamedFrom || (key === entry.key && !isRenamedAway(key)),
  );
}

/** Takes the entries that name an inherited field as overrides of it, and gives back the rest. */
export function mergeOverrides(
  draft: Draft,
  model: Model,
  inherited: Field[],
  entries: unknown[],
  listPath: string,
): unknown[] {
  return entries.filter((entry) => {
    const isOwn = isPlainObject(entry) && meansOwnField(draft, model, entry, entries);
    const field =
      isPlainObject(entry) && !isOwn
        ? inherited.find(({ key }) => key === entry.key || key === entry.renamedFrom)
        : undefined;
    if (!field || !isPlainObject(entry)) return true;
    const path = `${listPath}.${field.key}`;
    const fixed = Object.keys(entry).filter(
      (name) =>
        entry[name] !== undefined &&
        (!Object.hasOwn(OVERRIDABLE, name) ||
          (name === "type" && entry.type !== field.type && entry.type !== field.customType)),
    );
    for (const name of fixed) draft.report(`${path}.${name}`, "inherited_field", { field: named(field) });
    if (fixed.length > 0) return false;
    const given = readProperties({ ...entry, type: undefined }, OVERRIDABLE, path, draft.problems);
    const override: Override = { ...model.overrides?.[field.id] };
    draft.mergeTexts(override, given, ["label", "help"]);
    assign(override, "default", given.default);
    assign(override, "readOnly", given.readOnly);
    model.overrides = { ...model.overrides, [field.id]: override };
    return false;
  });
}

/** An option that is renamed is still the default. */
function withNewKeys(draft: Draft, field: Field, value: unknown): unknown {
  const before = draft.before.findField(field.id)?.field.settings.options;
  const renamed = (key: unknown): unknown => {
    const slot = before?.find((option) => option.key === key)?.slot;
    const { options = [] } = field.settings;
    return options.some((option) => option.key === key)
      ? key
      : (options.find((option) => option.slot === slot)?.key ?? key);
  };
  return !before ? value : Array.isArray(value) ? value.map(renamed) : renamed(value);
}

/** Drops the overrides of fields that are gone, and checks each default against its field as that now is. */
export function settleOverrides(draft: Draft, model: Model, inherited: Field[]): void {
  const kept = inherited.flatMap((field) => {
    const override = model.overrides?.[field.id];
    if (!override || Object.keys(override).length === 0) return [];
    const path = pathOf(model, field, "default");
    if (override.default !== undefined && !(isStored(field) && isWritableType(field))) {
      draft.report(path, "setting_inapplicable", { field: named(field), name: "default" });
    } else if (override.default !== undefined) {
      try {
        assign(
          override,
          "default",
          parseValue(
            { ...field, customType: customTypeOf(field)?.key },
            withNewKeys(draft, field, override.default),
            draft.before.timeZone,
          ),
        );
      } catch (error) {
        if (!(error instanceof InvalidValue)) throw error;
        draft.report(path, error.code, { field: named(field), ...error.params });
      }
    }
    return [[field.id, override]];
  });
  assign(model, "overrides", kept.length > 0 ? Object.fromEntries(kept) : null);
}
