import { Formulas } from "../../formula/formulas";
import type { Locale } from "../../i18n/locale";
import { fieldByKey } from "../../models/definitions";
import { named } from "../../i18n/text";
import { quotable, refusal } from "../../problems";
import { findRecords } from "../../records/read";
import { type RecordData, type RowVersion, valueOf } from "../../records/record";
import type { Column } from "../import/columns";
import type { ReadRow } from "../import/rows";
import { drop } from "../round-trip/edits";
import { textOf } from "../sheets/sheet";
import { copiedText } from "./copied-text";
import type { PastePlan } from "./plan";

/** The records that are pasted over. */

/** By the number of the row that lands on each, as the actor sees them now. */
export async function readCovered(
  { context, model, rows, columns }: PastePlan,
  records: RowVersion[],
): Promise<Map<number, RecordData>> {
  const landings = rows.flatMap(({ number, place }) =>
    records[place] ? { number, id: records[place].id } : [],
  );
  const ids = landings.map(({ id }) => id);
  if (new Set(ids).size < ids.length) throw refusal(422, "paste_repeated_record", {}, "records");
  const keys = columns.flatMap(({ field }) => field?.key ?? []);
  const found = await findRecords(context, model, ids, { keys });
  return new Map(
    landings.map(({ number, id }) => {
      const record = found.get(id);
      if (record) return [number, record];
      throw refusal(404, "bulk_no_such_record", { model: named(model), id: quotable(id) }, "records");
    }),
  );
}

/** What copying one of a record's cells gives. Undefined for a column of no field. */
function textNow(
  { context: { catalog } }: PastePlan,
  record: RecordData,
  column: Column,
  locale: Locale,
): string | undefined {
  if (!column.field) return undefined;
  const field = fieldByKey(catalog.model(record.model), column.field.key) ?? column.field;
  return copiedText(valueOf(record.values, field.key), Formulas.of(catalog).asTyped(field), locale);
}

/**
 * Reads the rows, less the cells that are as they were copied. So pasting a range back changes nothing, even where a
 * text cannot say it all: a title that two records share, or an hour that the clocks repeat.
 */
export async function readEdits(
  plan: PastePlan,
  covered: Map<number, RecordData>,
  locale: Locale,
): Promise<ReadRow[]> {
  const read = await plan.reader.read(plan.rows);
  for (const [index, row] of read.entries()) {
    const record = covered.get(row.number);
    for (const column of plan.columns) {
      const text = textOf(plan.rows[index]?.cells[column.index]);
      if (record && text === textNow(plan, record, column, locale)) drop(row, column);
    }
  }
  return read;
}
