import { quoted, sql } from "../../db/sql";
import { fieldTypes } from "../../fields";
import type { Catalog } from "../../models/catalog";
import type { Context } from "../../query/context";
import { Select } from "../../query/select";
import { prefixOf } from "../../records/write/numbers/due";
import { store } from "../../store";
import { skipNumbers, skipPrefixedNumbers } from "../../store/counters";
import type { Conversion } from "./conversions";

/** `A11` may be number 1 with the prefix `A1`. After a change to the prefix `A`, counting must go on past it. */
export async function skipNumbersOfOldPrefixes(before: Catalog, after: Context): Promise<void> {
  for (const { model, field } of after.catalog.allFields) {
    const old = before.findField(field.id)?.field;
    const { prefix = "", pad = 0 } = field.settings;
    const isRenamed =
      old?.type === field.type && ((old.settings.prefix ?? "") !== prefix || old.formulas.prefixFormula);
    if (!isRenamed || fieldTypes[field.type].autoFill !== "counter" || field.formulas.prefixFormula) continue;
    const select = new Select(after, model, store.versions(model));
    const value = select.column(field);
    const digits = sql`substr(${value}, length(${quoted(prefix)}) + 1)`;
    const highest = await after.db.$queryRaw<{ value: string }[]>`
      SELECT ${value} AS value FROM ${select.from}
      WHERE starts_with(${value}, ${quoted(prefix)}) AND ${digits} ~ '^[0-9]{1,20}$'
        AND (${digits} !~ '^0.' OR length(${digits}) = ${pad}::int) AND length(ltrim(${digits}, '0')) <= 15
      ORDER BY length(${digits}) DESC, ${digits} COLLATE "C" DESC LIMIT 1`;
    await skipNumbers(
      after.db,
      field,
      highest.map((row) => row.value),
    );
  }
}

/** A field that gets a `prefixFormula`, or values from elsewhere, counts each prefix on from the numbers that it has. */
export async function skipNumbersOfNewPrefixes(
  before: Catalog,
  after: Context,
  conversions: Conversion[],
): Promise<void> {
  for (const { model, field } of after.catalog.allFields) {
    const old = before.findField(field.id)?.field;
    const hasUncounted =
      (old && !old.formulas.prefixFormula) || conversions.some(({ to }) => to.id === field.id);
    if (!field.formulas.prefixFormula || !hasUncounted) continue;
    const select = new Select(after, model, store.versions(model));
    const columns = sql`${select.column(field)} AS number, ${prefixOf(select, field)} AS prefix`;
    await skipPrefixedNumbers(after.db, field, sql`(SELECT ${columns} FROM ${select.from}) stored`);
  }
}
