import { fieldTypes } from "@/lib/fields";
import type { ModelNames, Vocabulary } from "@/lib/records/describe/vocabulary";
import type { FieldView } from "@/lib/records/describe/field-view";
import { endOf, type Path } from "./condition";

/** What the formula that is being built can name. Models are given by key. */
export interface Scope {
  vocabulary: Vocabulary;
  /** The model that bare names belong to. */
  subject: string;
  /** The model of `$record`, where that is not the subject. */
  edited?: string;
  offersUser?: boolean;
  /** Whether `$old`, the record before the edit, can be used. */
  offersOld?: boolean;
  /** Whether `uuid()` and `cuid()` can be used. */
  offersRandom?: boolean;
  /** Whether an id in quotes can be a reference's whole value. */
  offersRecords?: boolean;
  /** Further variables, such as `$value`. */
  variables?: FieldView[];
}

export type Names = Pick<ModelNames, "fields" | "related" | "system">;

export const isSet = ({ valueType }: FieldView): boolean => valueType === "references";

/** The scope inside `[…]`, where bare names belong to the members of a set. */
export function scopeInside(scope: Scope, set: Path): Scope {
  const subject = endOf(set).targets[0]?.key ?? "";
  const variables = scope.variables?.filter(({ key }) => key !== "$value");
  return { ...scope, subject, edited: scope.edited ?? scope.subject, variables };
}

/** Where a path can start, besides the subject's own fields. */
export function variablesOf(scope: Scope): FieldView[] {
  const { vocabulary, subject, edited, offersUser, offersRandom, variables = [] } = scope;
  const record = (key: string, model: string | undefined): FieldView[] => {
    const self = model && vocabulary(model)?.self;
    return self ? [{ ...self, key }] : [];
  };
  const call = (key: string, valueType: "date" | "datetime" | "text"): FieldView[] =>
    record(key, subject).map((field) => ({ ...field, type: valueType, valueType, targets: [] }));
  return [
    ...variables,
    ...record("$record", edited),
    ...record("$old", scope.offersOld ? (edited ?? subject) : undefined),
    ...record("$user", offersUser ? "$user" : undefined),
    ...call("today()", "date"),
    ...call("now()", "datetime"),
    ...(offersRandom ? [...call("uuid()", "text"), ...call("cuid()", "text")] : []),
  ];
}

/**
 * The names that can follow a step, or the subject's names if there is no step. For several targets, the shared ones.
 */
export function namesAfter({ vocabulary, subject, edited }: Scope, step?: FieldView): Names {
  const keys = !step ? [subject] : step.key === "$user" ? [step.key] : step.targets.map(({ key }) => key);
  const [first, ...others] = keys.map(vocabulary);
  const shared = (part: keyof Names): FieldView[] =>
    (first?.[part] ?? []).filter(({ key, valueType }) =>
      others.every((other) => other?.[part].some((one) => one.key === key && one.valueType === valueType)),
    );
  // An unnamed reverse is written with `$record`, so it is valid only where `$record` is the current record.
  const canBeWritten = ({ key }: FieldView): boolean => !key.startsWith("@") || (!step && !edited);
  const isKnown = ({ targets }: FieldView): boolean => targets.some(({ key }) => vocabulary(key));
  const names = {
    fields: shared("fields"),
    related: shared("related").filter((field) => canBeWritten(field) && isKnown(field)),
    system: shared("system"),
  };
  // From many records, a path can only lead on to more records.
  return step && isSet(step)
    ? { fields: names.fields.filter(isSet), related: names.related.filter(isSet), system: [] }
    : names;
}

export function setsOf(scope: Scope): FieldView[] {
  const { fields, related } = namesAfter(scope);
  return [...fields, ...related].filter(isSet);
}

/** Kinds that can be compared with each other have the same family. */
function familyOf({ valueType }: FieldView): string | undefined {
  const { kind } = fieldTypes[valueType];
  return kind === "integer" ? "decimal" : kind === "datetime" ? "date" : kind;
}

/** Whether it makes sense to compare two values. */
export function fits({ vocabulary }: Scope, one: FieldView, other: FieldView): boolean {
  if (familyOf(one) !== familyOf(other)) return false;
  const [options, otherOptions] = [one, other].map(({ settings }) => settings.options?.map(({ key }) => key));
  if (options || otherOptions) return options?.some((key) => otherOptions?.includes(key)) ?? false;
  const isA = (model: string, ancestor: string): boolean =>
    (vocabulary(model)?.lineage ?? [model]).includes(ancestor);
  return (
    one.targets.length === 0 ||
    one.targets.some(({ key: a }) => other.targets.some(({ key: b }) => isA(a, b) || isA(b, a)))
  );
}
