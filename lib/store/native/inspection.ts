import type { Db } from "../../db/client";
import { type SizedRow, withinBytes } from "../../db/size-limit";
import { sql } from "../../db/sql";
import { fieldTypes, parseValue } from "../../fields";
import { invalid } from "../../fields/field-type";
import { isTextList, kindOf } from "../../fields/traits";
import { isPlainObject, parseJson, sameJson, stringifyJson } from "../../json";
import type { Field, Model } from "../../models/definitions";
import { quotable } from "../../problems";
import { targetIdParts } from "../../models/tables";
import { fitsKey } from "../ids";
import { table } from "./relations";

/** Reads records without casting anything, so that a value of any shape can be looked at. */

export interface RawRecord {
  id: string;
  subtype: number;
  /** By slot. Undefined when what is stored is not an object at all. */
  data: Record<string, unknown> | undefined;
}

// A record can hold megabytes, so a batch ends at whichever of these comes first.
const BATCH = { records: 1_000, bytes: 4_000_000 };

/** The next batch of records in a model's table, of any subtype. An empty batch marks the end. */
export async function rawRecords(db: Db, model: Model, after: string | undefined): Promise<RawRecord[]> {
  const next = sql`
    SELECT json_build_array(id::text, subtype, data)::text AS content FROM (
      SELECT id, subtype, data FROM ${table(model)}
      WHERE id > ${after ?? "-1"}::bigint ORDER BY id LIMIT ${BATCH.records}
    ) next ORDER BY id`;
  const rows = await db.$queryRaw<SizedRow[]>(withinBytes(next, BATCH.bytes));
  return rows.map(({ content }) => {
    const [id, subtype, data] = parseJson(content) as [string, number, unknown];
    return { id, subtype, data: isPlainObject(data) ? data : undefined };
  });
}

function isPossibleId(field: Field, id: string): boolean {
  return fitsKey(targetIdParts(field), id) && (field.target !== undefined || /^[1-9]/.test(id));
}

/** Throws `InvalidValue` unless a record's value for a field is one that a save could have left there. */
export function checkStoredValue(field: Field, data: Record<string, unknown>, timeZone: string): void {
  const stored = field.slot in data ? data[field.slot] : (field.initial ?? null);
  if (stored === null) return;
  if (fieldTypes[field.type].autoFill === "counter") {
    if (typeof stored !== "string") invalid("not_text");
    return;
  }
  if (field.type === "reference" && !(typeof stored === "string" && isPossibleId(field, stored))) {
    invalid("not_reference");
  }

  const options = field.settings.options?.map(({ slot }) => ({ key: slot, slot }));
  const parsed = parseValue({ type: field.type, settings: { ...field.settings, options } }, stored, timeZone);
  // Parsing accepts more forms than SQL can read. A decimal has several, because its field's scale can change. Text
  // stored before saves trimmed and normalized it stays as it is, because comparisons allow for that.
  const isText = isTextList(field.type) || (fieldTypes[field.type].textForm !== undefined && stored !== "");
  if (kindOf(field.type) !== "decimal" && !isText && !sameJson(parsed, stored)) {
    invalid("stored_form", { value: quotable(stringifyJson(stored)) });
  }
}
