import { type FieldTypeName, fieldTypes, parseValue } from "../../fields";
import type { Option } from "../../fields/choice";
import { convertValue } from "../../fields/convert";
import { InvalidValue, type Setting } from "../../fields/field-type";
import { kindOf } from "../../fields/traits";
import { localeFor } from "../../i18n/locale";
import { named } from "../../i18n/text";
import {
  type Field,
  type FieldFormulaRole,
  isStored,
  isWritableType,
  type Model,
  storedForm,
} from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { keepsSetting, sharesStorage } from "../convert/conversions";
import { assign, assignFlag, type Draft } from "../draft";
import { keepOnly, mergeByKey } from "./by-key";
import { mergeFormula } from "./formula";
import { mergeColumns } from "./table";
import { expects, readProperties, settingProperty } from "./properties";
import { withBaseType } from "./custom-type";
import { customTypeOf } from "../../fields/custom";

export const FIELD = {
  type: expects.type,
  customType: expects.string,
  column: expects.keyOrKeys,
  label: expects.text,
  help: expects.text,
  required: expects.flag,
  unique: expects.flag,
  readOnly: expects.flag,
  default: expects.anything,
  defaultFormula: expects.string,
  updateFormula: expects.string,
  visibleWhen: expects.string,
  requiredWhen: expects.string,
  readOnlyWhen: expects.string,
};

export const OPTION = { label: expects.text, color: expects.color };

function mergeOptions(draft: Draft, field: Field, inputs: unknown[], path: string): void {
  const before = field.settings.options ?? [];
  const slots = new Set(before.map(({ slot }) => slot));
  const oldKeys = new Map(before.map((option) => [option.key, option]));
  const options = mergeByKey<Option>(draft, before, inputs, path, {
    key: expects.optionKey,
    create: (key) => ({ key, slot: slots.has(key) ? `${key}\n${draft.nextId()}` : key }),
    reset(option, properties) {
      keepOnly(option, ["key", "slot"]);
      return properties;
    },
    update(option, properties, optionPath) {
      const given = readProperties(properties, OPTION, optionPath, draft.problems);
      draft.mergeTexts(option, given, ["label"]);
      assign(option, "color", given.color);
    },
  });
  field.settings.options = options;
  const renamed = (key: unknown): unknown => oldKeys.get(String(key))?.key ?? key;
  if (field.default !== undefined) {
    field.default = Array.isArray(field.default) ? field.default.map(renamed) : renamed(field.default);
  }
}

function mergeWrites(
  draft: Draft,
  model: Model,
  field: Field,
  given: Record<string, unknown> | null,
  path: string,
): void {
  if (given === null) return void delete field.writes;
  draft.later((catalog) => {
    const { fields } = catalog.modelById(model.id);
    const writes = (field.writes ??= {});
    for (const [key, text] of Object.entries(given as Record<string, string | null>)) {
      const [id] = idsOf(draft, [key], fields, "unknown_field", `${path}.${key}`);
      if (id !== undefined) mergeFormula(draft, writes, id, text);
    }
    if (Object.keys(writes).length === 0) delete field.writes;
  });
}

export function idsOf(
  draft: Draft,
  keys: string[],
  among: { id: number; key: string }[],
  code: "unknown_field" | "unknown_target",
  path: string,
): number[] {
  return [...new Set(keys)].flatMap((key) => {
    const found = among.find((item) => item.key === key);
    if (!found) {
      draft.report(
        path,
        code,
        unknownName(
          key,
          among.map((item) => item.key),
        ),
      );
    }
    return found?.id ?? [];
  });
}

/** Settings that name models or fields are stored as ids. */
function mergeNames(
  draft: Draft,
  model: Model,
  field: Field,
  name: string,
  kind: Setting["kind"],
  keys: string[],
  path: string,
): void {
  draft.later((catalog) => {
    const owner = kind === "targetFields" ? catalog.targetsOf(field)[0] : catalog.modelById(model.id);
    const isOfModels = kind === "model" || kind === "models";
    const ids = idsOf(
      draft,
      keys,
      isOfModels ? catalog.models : (owner?.fields ?? []),
      isOfModels ? "unknown_target" : "unknown_field",
      path,
    );
    assign(
      field.settings,
      name,
      ids.length === 0 ? null : ids.length > 1 || kind === "targetFields" ? ids : ids[0],
    );
  });
}

const NAMING_KINDS = ["model", "models", "field", "targetFields"];

function mergeSettings(
  draft: Draft,
  model: Model,
  field: Field,
  given: Record<string, unknown>,
  path: string,
): void {
  for (const [name, { kind }] of Object.entries(fieldTypes[field.type].settings)) {
    const value = given[name];
    const at = `${path}.${name}`;
    if (value === undefined) continue;
    if (kind === "formula") {
      mergeFormula(draft, field.formulas, name as FieldFormulaRole, value as string | null);
    } else if (kind === "writes") {
      mergeWrites(draft, model, field, value as Record<string, unknown> | null, at);
    } else if (kind === "options" && Array.isArray(value)) mergeOptions(draft, field, value, at);
    else if (kind === "flag") assignFlag(field.settings, name, value);
    else if (value !== null && NAMING_KINDS.includes(kind)) {
      mergeNames(draft, model, field, name, kind, [value].flat() as string[], at);
    } else assign(field.settings, name, value);
  }
}

function changeType(draft: Draft, field: Field, type: FieldTypeName): void {
  const isKept = (name: string): boolean => keepsSetting(field.type, type, name, field.settings[name]);
  for (const name of Object.keys(fieldTypes[field.type].settings).filter((setting) => !isKept(setting))) {
    assign(field.settings, name, null);
    assign(field.formulas, name, null);
  }
  if (!sharesStorage(field.type, type)) {
    field.slot = draft.nextId();
    delete field.default;
    delete field.initial;
    delete field.writes;
  }
  field.type = type;
}

/** Checked even when unchanged, because the settings that it must fit may have changed. */
export function mergeDefault(draft: Draft, field: Field, given: unknown, path: string): void {
  assign(field, "default", given);
  if (field.default === undefined || !isWritableType(field) || !isStored(field)) return;
  try {
    const settings = { options: [], ...field.settings };
    const customType = customTypeOf(field)?.key;
    assign(
      field,
      "default",
      parseValue({ type: field.type, customType, settings }, field.default, draft.before.timeZone),
    );
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    draft.report(`${path}.default`, error.code, { field: named(field), ...error.params });
    delete field.default;
  }
}

/** A default follows its field to a new type, if it converts without loss. */
function carryDefault(draft: Draft, field: Field): void {
  const old = draft.before.findField(field.id)?.field;
  if (old?.default === undefined || sharesStorage(old.type, field.type)) return;
  if (!isStored(field) || !isWritableType(field) || [old.type, field.type].includes("reference")) return;
  if (kindOf(old.type) === "file") return;
  const to = { type: field.type, settings: { options: [], ...field.settings } };
  const { value, isLost } = convertValue(old, to, old.default, localeFor([], "en", draft.before.timeZone));
  if (!isLost) assign(field, "default", value);
}

function updateField(
  draft: Draft,
  model: Model,
  field: Field,
  entry: Record<string, unknown>,
  path: string,
): void {
  const properties = withBaseType(entry, field);
  const type = expects.type.schema.safeParse(properties.type).data;
  if (type && type !== field.type) changeType(draft, field, type);
  const settings = Object.entries(fieldTypes[field.type].settings).map(([name, setting]) => [
    name,
    settingProperty(setting),
  ]);
  const known: typeof FIELD = { ...FIELD, ...Object.fromEntries(settings) };
  const given = readProperties(properties, known, path, draft.problems);
  const oldDefault = draft.before.findField(field.id)?.field.default;

  assign(field, "customType", given.customType);
  mergeColumns(draft, field, given.column, `${path}.column`);
  draft.mergeTexts(field, given, ["label", "help"]);
  for (const flag of ["required", "unique", "readOnly"] as const) assignFlag(field, flag, given[flag]);
  for (const role of [
    "defaultFormula",
    "updateFormula",
    "visibleWhen",
    "requiredWhen",
    "readOnlyWhen",
  ] as const) {
    mergeFormula(draft, field.formulas, role, given[role]);
  }
  mergeSettings(draft, model, field, given, path);
  if (!draft.isExact) carryDefault(draft, field);
  // A default that is merely repeated follows its option's new key, as one that is left out does.
  const isRepeated =
    !draft.usesNewKeys &&
    field.default !== undefined &&
    JSON.stringify(given.default) === JSON.stringify(oldDefault);
  mergeDefault(draft, field, isRepeated ? undefined : given.default, path);

  const mayHaveRecords = model.table ?? draft.before.findModel(model.id);
  const isAddedToRecords = !draft.before.findField(field.id) && mayHaveRecords && !field.columns;
  if (isAddedToRecords && field.default !== undefined) field.initial = storedForm(field, field.default);
}

/** Keeps what says where its values are and how they are stored. Its options stay to be matched with the entry's. */
function resetField(field: Field, properties: Record<string, unknown>): Record<string, unknown> {
  const { options } = field.settings;
  keepOnly(field, [
    "id",
    "slot",
    "key",
    "type",
    "customType",
    "initial",
    "accountColumn",
    "columns",
    "target",
  ]);
  Object.assign(field, { settings: options && properties.options ? { options } : {}, formulas: {} });
  return { ...properties, column: properties.column ?? null };
}

export function mergeFields(
  draft: Draft,
  model: Model,
  inputs: unknown[],
  path: string,
  keepAs?: (field: Field) => string | undefined,
): void {
  model.fields = mergeByKey(draft, model.fields, inputs, path, {
    key: expects.key,
    reset: resetField,
    keepAs,
    isFixed: (field) => field.accountColumn !== undefined,
    create(key, properties, fieldPath) {
      const type = expects.type.schema.safeParse(withBaseType(properties).type).data;
      const id = draft.nextId();
      if (type) return { id, slot: id, key, type, settings: {}, formulas: {} };
      draft.report(`${fieldPath}.type`, expects.type.code, { ...expects.type.params, name: "type" });
      return undefined;
    },
    update: (field, properties, fieldPath) => updateField(draft, model, field, properties, fieldPath),
  });
}
