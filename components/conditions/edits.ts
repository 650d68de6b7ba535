import { kindOf } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import { fieldUi } from "../fields";
import { readDraft } from "../fields/drafts";
import {
  allOf,
  type Comparison,
  type Condition,
  endOf,
  isAboutRelated,
  needsValue,
  type Operator,
  type Path,
  rowsOf,
  treeAt,
  valueField,
} from "./condition";
import { datePresets } from "./date-presets";
import { fits, isSet, namesAfter, type Scope, variablesOf } from "./scope";
import { writePath } from "./write-condition";

/** What each control of a row does to its comparison. */

export type Row = Comparison & { subject: Path };

export const BLANK: Comparison = { kind: "comparison", operator: "is" };

/** Maps each operator that takes only a value to the one that compares with a field instead. */
const AGAINST_FIELD: Partial<Record<Operator, Operator>> = { anyOf: "is", noneOf: "isNot", within: "is" };

function offeredFor(subject: Path): Operator[] {
  const field = endOf(subject);
  const { filters } = fieldUi[field.valueType];
  if (!isSet(field)) return [...filters, ...(treeAt(subject) ? ["under" as const] : []), "empty", "filled"];
  // A reverse has the id 0. Its operators test the related records, whereas a field's test which records it holds.
  return field.id === 0 ? ["some", "none", ...filters] : [...filters, "some", "none", "empty", "filled"];
}

/** Only the edited record's own values have a past to compare with. */
function changesOf(subject: Path, { offersOld, edited }: Scope): Operator[] {
  if (!offersOld || edited || /^[$_@]/.test(subject[0].key) || isSet(endOf(subject))) return [];
  const hasEquality = offeredFor(subject).some((name) => name === "is" || name === "anyOf");
  return hasEquality ? ["changed", "changedTo"] : ["changed"];
}

export function operatorsOf({ subject, operator, against }: Row, scope?: Scope): Operator[] {
  const offered = offeredFor(subject).map((name) => (against && AGAINST_FIELD[name]) || name);
  return [...new Set([...offered, ...(scope ? changesOf(subject, scope) : []), operator])];
}

function started(subject: Path, operator: Operator): Row {
  const isFlag = kindOf(endOf(subject).valueType) === "boolean" && needsValue(operator);
  const value = operator === "within" ? datePresets[0] : isFlag || undefined;
  return {
    kind: "comparison",
    subject,
    operator,
    value,
    where: isAboutRelated(operator) ? allOf([]) : undefined,
  };
}

/** Whether a row can be compared with a path. */
export function canCompare(scope: Scope, { subject, operator }: Row, other: Path): boolean {
  const wanted = valueField(subject, AGAINST_FIELD[operator] ?? operator);
  return writePath(other) !== writePath(subject) && fits(scope, wanted, endOf(other));
}

/** A new row. A reference starts out compared with the signed-in user or the edited record, where one fits. */
export function rowAbout(subject: Path, scope: Scope): Row {
  const row = started(subject, offeredFor(subject)[0] ?? "empty");
  if (endOf(subject).valueType !== "reference") return row;
  const likely = variablesOf({ ...scope, offersOld: false })
    .flatMap((start): Path[] => [
      [start],
      ...(start.key === "$record" ? namesAfter(scope, start).fields : []).map((next): Path => [start, next]),
    ])
    .find((path) => path[0].key !== subject[0].key && canCompare(scope, row, path));
  return { ...row, against: likely };
}

/** The right side stays, if the new operator takes the same kind. */
export function withOperator(row: Row, operator: Operator): Row {
  const takes = (name: Operator): string => {
    if (isAboutRelated(name)) return "condition";
    return name === "within" || !needsValue(name) ? name : valueField(row.subject, name).valueType;
  };
  const keeps = takes(operator) === takes(row.operator);
  return keeps ? { ...row, operator, source: undefined } : started(row.subject, operator);
}

/** Compares with another field or, if none is given, with a value again. */
export function withAgainst(row: Row, against: Path | undefined): Row {
  const { subject, operator } = row;
  if (against) return { kind: "comparison", subject, operator: AGAINST_FIELD[operator] ?? operator, against };
  const offered = offeredFor(subject);
  const forValue = offered.includes(operator)
    ? operator
    : offered.find((name) => AGAINST_FIELD[name] === operator);
  return row.against ? started(subject, forValue ?? operator) : row;
}

export function withValue({ subject, operator }: Row, value: unknown): Row {
  return { kind: "comparison", subject, operator, value };
}

/** Takes what the value's input holds. For a datetime that is a day, or a day and a time. */
export function withTyped(row: Row, draft: unknown, locale: Locale): Row {
  const field = valueField(row.subject, row.operator);
  const plain = readDraft(field, draft, locale);
  const mayHaveTime = plain.problem && kindOf(endOf(row.subject).valueType) === "datetime";
  const timed = mayHaveTime ? readDraft({ ...field, valueType: "datetime" }, draft, locale) : undefined;
  const { value, problem } = timed?.value ? timed : plain;
  // A record keeps its title, which reading would drop.
  const kept = fieldUi[field.valueType].holdsValue && value ? draft : value;
  return { ...withValue(row, kept ?? undefined), typed: { draft, problem } };
}

export function lacksValue({ operator, against, value }: Comparison): boolean {
  return needsValue(operator) && !against && value === undefined;
}

export function isFinished(condition: Condition): boolean {
  return rowsOf(condition).every((row) =>
    row.kind === "formula" ? row.text.trim() : row.subject && !lacksValue(row),
  );
}
