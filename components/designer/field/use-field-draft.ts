import { useState } from "react";
import { type FieldTypeName, fieldTypes } from "@/lib/fields";
import type { Option } from "@/lib/fields/choice";
import { kindOf } from "@/lib/fields/traits";
import { labelOf } from "@/lib/i18n/text";
import { sameJson } from "@/lib/json";
import { type Field, fieldByKey, type FieldSettings, type Model } from "@/lib/models/definitions";
import type { Problem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type FieldBlueprint, pathOf } from "@/lib/schema/blueprint";
import { exportField } from "@/lib/schema/export";
import { sharesStorage } from "@/lib/schema/convert/conversions";
import { fieldUi } from "../../fields";
import { readDraft, toDraft } from "../../fields/drafts";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";
import { fieldsChange, type OptionDraft, optionsPatch, patchOf } from "../editing/patches";
import { type CheckedChange, useCheckedChange } from "../editing/use-checked-change";
import { useDefaultFiles } from "./use-default-files";
import { useDefaultValue } from "./use-default-value";

export interface FieldDraft {
  draft: FieldBlueprint;
  isDirty: boolean;
  check: CheckedChange;
  /** The field as the input for its default needs it, and what that input holds. */
  defaultInput: { field: FieldView; value: unknown; onChange(draft: unknown): void };
  set(change: Partial<FieldBlueprint>): void;
  setType(type: FieldTypeName, customType?: string): void;
  /** Starts again from another field. */
  copy(field: FieldBlueprint): void;
}

export const FIELD_PROPERTY = /^models\.\w+\.fields\.\w+\.(\w+)/;

function editable(field: FieldBlueprint): FieldBlueprint {
  return {
    ...field,
    options: field.options?.map((option): OptionDraft => ({
      ...option,
      id: `saved ${option.key}`,
      saved: option,
    })),
  };
}

/** The starting rules for a new field of a type. Existing records will also read as its default. */
export function startingRules(type: FieldTypeName): Partial<FieldBlueprint> {
  const { startsAs } = fieldUi[type];
  return startsAs === undefined ? {} : { required: true, default: startsAs };
}

export function withoutStartingRules(type: FieldTypeName): Partial<FieldBlueprint> {
  return Object.fromEntries(Object.keys(startingRules(type)).map((name) => [name, undefined]));
}

/** Leaves out what the new type does not take. */
function retyped(draft: FieldBlueprint, type: FieldTypeName): FieldBlueprint {
  const { kind, settings, generated } = fieldTypes[type];
  const keeps = sharesStorage(draft.type, type);
  const dropped = [
    ...Object.keys(fieldTypes[draft.type].settings).filter(
      (name) => settings[name]?.kind !== fieldTypes[draft.type].settings[name]?.kind,
    ),
    ...(keeps ? [] : ["default", "defaultFormula", "updateFormula"]),
    ...(generated ? ["required", "unique", "readOnly", "requiredWhen", "readOnlyWhen"] : []),
    ...(kind ? [] : ["unique"]),
  ];
  return {
    ...Object.fromEntries(Object.entries(draft).filter(([name]) => !dropped.includes(name))),
    key: draft.key,
    type,
  };
}

/** A field while it is edited, and the change of definitions that it amounts to. */
export function useFieldDraft(model: Model, field: Field | undefined): FieldDraft {
  const { catalog } = useDesigner();
  const locale = useViewerLocale();
  const [saved] = useState(() => field && exportField(catalog, field));
  const [initial] = useState((): FieldBlueprint => (saved ? editable(saved) : { key: "", type: "text" }));
  const [draft, setDraft] = useState(initial);
  const [typedDefault, setTypedDefault] = useState<{ draft: unknown }>();

  const options = (draft.options as OptionDraft[] | undefined)?.filter(
    (option) => option.saved || option.key || option.label,
  );
  const currency = /^[A-Z]{3}$/.test(String(draft.currency)) ? draft.currency : undefined;
  const holdsFiles = kindOf(draft.type) === "file";
  const view: FieldView = {
    ...{
      id: 0,
      key: draft.key,
      type: draft.type,
      valueType: draft.type,
      required: false,
      readOnly: false,
      derived: false,
      narrowedBy: [],
      targets: [],
    },
    label: labelOf(draft, locale),
    settings: {
      percent: draft.percent,
      currency,
      ...(holdsFiles && { accept: draft.accept, multiple: draft.multiple }),
      options: (options as Option[] | undefined) ?? [],
    } as FieldSettings,
  };
  const read = typedDefault && readDraft(view, typedDefault.draft, locale);
  const withDefault = read && !read.problem ? { default: read.value ?? undefined } : {};
  const renamed = (key: unknown): unknown =>
    options?.find((option) => option.saved && option.saved.key === key)?.key ?? key;
  const targets = draft.type === "reference" ? ([draft.to ?? []].flat() as string[]) : [];
  const savedDefault = useDefaultValue(
    Array.isArray(draft.default) ? draft.default.map(renamed) : renamed(draft.default),
    targets,
  );
  const savedFiles = useDefaultFiles(holdsFiles ? draft.default : undefined);

  const edited = { ...draft, ...withDefault, options: undefined } as FieldBlueprint;
  const patch = patchOf(saved && ({ ...saved, options: undefined } as FieldBlueprint), edited);
  const isRetyped = saved !== undefined && saved.type !== draft.type;
  // A change of type drops the old type's settings automatically, and would refuse them if they were named.
  for (const name of isRetyped ? Object.keys(fieldTypes[saved.type].settings) : []) {
    patch[name] = name in fieldTypes[draft.type].settings ? (draft[name] ?? null) : undefined;
  }
  if (isRetyped) patch.customType = draft.customType;
  // It may drop the default too, so one that is meant to stay is named again.
  if (isRetyped && edited.default !== undefined) patch.default = edited.default;
  if (options) patch.options = optionsPatch(saved?.options ?? [], options);

  const own: Problem[] = read?.problem
    ? [{ ...read.problem, path: pathOf(model, { key: "0" }, "default") }]
    : [];
  // A blueprint would treat a new field with an existing key as an edit of that field.
  if (draft.key !== field?.key && fieldByKey(model, draft.key)) {
    own.push({ path: pathOf(model, draft, "key"), code: "key_taken", params: { name: draft.key } });
  }

  return {
    draft,
    isDirty:
      typedDefault !== undefined ||
      !sameJson(saved ? draft : { ...draft, type: initial.type, customType: undefined }, initial),
    check: useCheckedChange(fieldsChange(model.key, [patch]), FIELD_PROPERTY, own),
    defaultInput: {
      field: view,
      value: typedDefault
        ? typedDefault.draft
        : toDraft(view, holdsFiles ? savedFiles : savedDefault, locale),
      onChange: (typed) => setTypedDefault({ draft: typed }),
    },
    set(change) {
      if ("default" in change) setTypedDefault(undefined);
      setDraft({ ...draft, ...change });
    },
    copy(other) {
      setTypedDefault(undefined);
      setDraft({
        ...other,
        options: other.options?.map((option): OptionDraft => ({ ...option, id: `copied ${option.key}` })),
      });
    },
    setType(type, customType) {
      if (!sharesStorage(draft.type, type)) setTypedDefault(undefined);
      // Settings that were dropped while trying another type come back, if this type accepts them.
      const kept = { ...(saved && retyped(initial, type)), ...retyped(draft, type), customType };
      if (saved || type === draft.type) return setDraft(kept);
      // A new field's column, and the rules that it started with, were for its former type.
      setDraft({ ...kept, column: undefined, ...withoutStartingRules(draft.type), ...startingRules(type) });
    },
  };
}
