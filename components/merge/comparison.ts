import { isPlainObject, sameJson } from "@/lib/json";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { inCurrencyOf, type RecordData, valueOf, type Values } from "@/lib/records/record";
import { takesInput } from "../form/state/allowed";

/** The fields in which records differ, and whose value of each a merge keeps. */

export interface Difference {
  field: FieldView;
  /** A many-to-many gets the links of all. A field that takes no input stays as the kept record has it. */
  outcome: "chosen" | "joined" | "fixed";
  /** The record whose value is kept. */
  source: RecordData;
}

/** By field key, the id of the record whose value the user has picked. */
export type Picks = Map<string, string>;

const valueIn = (record: RecordData, { key }: FieldView): unknown => valueOf(record.values, key) ?? null;

const currencyIn = (record: RecordData, field: FieldView): string | undefined =>
  inCurrencyOf(record, field).settings.currency;

/** A reference to one of these records would point to the trash, or to the kept record itself. */
export function canTake(field: FieldView, record: RecordData, records: RecordData[]): boolean {
  const value = valueOf(record.values, field.key);
  const isAmongThem =
    isPlainObject(value) && records.some(({ id, model }) => id === value.id && model === value.model);
  return value !== undefined && !isAmongThem;
}

function isEmpty(value: unknown): boolean {
  return value === null || value === "" || (Array.isArray(value) && value.length === 0);
}

/** An empty value is filled from the others, but an amount never from one in another currency. */
function usualSource(field: FieldView, kept: RecordData, records: RecordData[]): RecordData {
  const fills = (record: RecordData): boolean =>
    canTake(field, record, records) &&
    !isEmpty(valueIn(record, field)) &&
    currencyIn(record, field) === currencyIn(kept, field);
  const all = [kept, ...records];
  return all.find(fills) ?? all.find((record) => canTake(field, record, records)) ?? kept;
}

export function differencesOf(
  { fields, subtypeFields }: ModelView,
  records: RecordData[],
  kept: RecordData,
  picks: Picks,
): Difference[] {
  const known = new Map([...fields, ...subtypeFields].map((field) => [field.key, field]));
  return [...known.values()].flatMap((field): Difference | [] => {
    const isSame = records.every((record) => sameJson(valueIn(record, field), valueIn(kept, field)));
    if (isSame || field.formula) return [];
    const isOwn = Object.hasOwn(kept.values, field.key);
    if (isOwn && field.type === "references") return { field, outcome: "joined", source: kept };
    if (!isOwn || !takesInput(field, kept)) return { field, outcome: "fixed", source: kept };
    const picked = records.find(({ id }) => id === picks.get(field.key));
    return { field, outcome: "chosen", source: picked ?? usualSource(field, kept, records) };
  });
}

export function valuesTaken(differences: Difference[], kept: RecordData): Values {
  return Object.fromEntries(
    differences.flatMap(({ field, source }) =>
      source === kept ? [] : [[field.key, valueIn(source, field)]],
    ),
  );
}
