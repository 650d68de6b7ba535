import { lockDefinition } from "../../../db/advisory-locks";
import { sql } from "../../../db/sql";
import { fieldTypes } from "../../../fields";
import { inputsOf } from "../../../formula/expression";
import { Formulas } from "../../../formula/formulas";
import { waitsForValues } from "../../../formula/defined/numbering";
import { limits } from "../../../limits";
import type { Field, Model } from "../../../models/definitions";
import type { MessageParams } from "../../../problems";
import type { Context } from "../../../query/context";
import { selectIds } from "../../../query/sample";
import { Select } from "../../../query/select";
import { skipPrefixedNumbers } from "../../../store/counters";
import { fieldLabels } from "../../checks/rules";
import type { WriteContext } from "../../context";
import { refillDefaults } from "../defaults";
import { applyUpdateFormulas, dropSentStamps } from "../defaults/update-formulas";
import { evaluate } from "../evaluate";
import { byModel, type PendingRecord } from "../pending";
import { isDue, prefixOf } from "./due";
import { nextNumbers } from "./next";

/** Gives records their sequence numbers. A number that a record has is never touched. */

interface Standing {
  record: PendingRecord;
  number: string | null;
  isDue: boolean;
  prefix: string | null;
}

const sequencesOf = (model: Model): Field[] =>
  model.fields.filter(({ type }) => fieldTypes[type].autoFill === "counter");

/** Leaves out the new records that long work numbers at its end. Gives the others. */
async function give(
  context: WriteContext,
  field: Field,
  lacking: Pick<Standing, "record" | "prefix">[],
  unsaved?: string[],
): Promise<PendingRecord[]> {
  const isLate = lacking.some(({ record }) => record.isNew) && context.postponed?.takesNumbersOf(field);
  const now = lacking.filter(({ record }) => !(record.isNew && isLate));
  const prefixes = now.map(({ prefix }) => prefix ?? "");
  const numbers = await nextNumbers(context, field, prefixes, unsaved);
  now.forEach(({ record }, index) => record.values.set(field, numbers[index]));
  return now.map(({ record }) => record);
}

/** For the sequences that wait for nothing. It comes before the defaults, which may read the number. */
export async function numberNewRecords(
  context: WriteContext,
  model: Model,
  batch: PendingRecord[],
): Promise<void> {
  for (const field of sequencesOf(model).filter((sequence) => !waitsForValues(sequence))) {
    const lacking = batch.filter((record) => record.gains(field) && !record.values.get(field));
    await give(
      context,
      field,
      lacking.map((record) => ({ record, prefix: "" })),
    );
  }
}

async function standingsOf(view: Context, field: Field, records: PendingRecord[]): Promise<Standing[]> {
  const standings = new Map<PendingRecord, Standing>();
  for (const [model, batch] of byModel(records)) {
    const results = await evaluate(view, model, batch, (projection, select) => {
      const readNumber = projection.text(select.unrestricted.column(field));
      const readDue = projection.isTrue(isDue(select, field));
      const readPrefix = projection.text(prefixOf(select, field));
      return (row) => ({ number: readNumber(row), isDue: readDue(row), prefix: readPrefix(row) });
    });
    for (const [record, standing] of results) standings.set(record, { record, ...standing });
  }
  return records.flatMap((record) => standings.get(record) ?? []);
}

/** With `skipExisting`, a record that was due before this save and has no number is one that was skipped. */
async function withoutSkipped(context: Context, field: Field, lacking: Standing[]): Promise<Standing[]> {
  const ids = lacking.flatMap(({ record }) => (record.gains(field) ? [] : String(record.id)));
  if (!field.settings.skipExisting || ids.length === 0) return lacking;
  const select = new Select(context, context.catalog.ownerOf(field));
  const skipped = new Set(await selectIds(select, sql`${select.hasId(ids)} AND ${isDue(select, field)}`));
  return lacking.filter(({ record }) => record.gains(field) || !skipped.has(String(record.id)));
}

/** Moves the counters past the numbers that an import's new records bring along, and gives those. */
async function skipImported({ db }: Context, field: Field, standings: Standing[]): Promise<string[]> {
  const imported = standings.filter(({ record, number }) => record.action === "create" && number !== null);
  if (!field.formulas.prefixFormula || imported.length === 0) return [];
  const [numbers, prefixes] = [
    imported.map(({ number }) => String(number)),
    imported.map((one) => one.prefix ?? ""),
  ];
  await lockDefinition(db, field.id);
  await skipPrefixedNumbers(
    db,
    field,
    sql`unnest(${numbers}::text[], ${prefixes}::text[]) AS imported (number, prefix)`,
  );
  return numbers;
}

export function noPrefixParams({ catalog }: Context, field: Field): MessageParams {
  const formula = Formulas.of(catalog).find(field, "prefixFormula");
  const inputs = formula ? [...inputsOf(formula)] : [];
  return {
    inputs: fieldLabels(catalog.ownerOf(field), inputs),
    count: inputs.length,
    max: limits.prefixLength,
  };
}

/** Works out again the defaults and update formulas, which have not seen the number. */
async function followNumbers(view: Context, field: Field, numbered: PendingRecord[]): Promise<void> {
  for (const [model, batch] of byModel(numbered)) {
    await refillDefaults(view, model, batch, field);
    const edits = batch.filter(({ isNew }) => !isNew);
    edits.forEach(dropSentStamps);
    await applyUpdateFormulas(view, model, edits);
  }
}

/** For the sequences with a `when` or a `prefixFormula`, which see each record as it will be saved. */
export async function numberDueRecords(
  context: WriteContext,
  { records, view }: { records: PendingRecord[]; view: Context },
): Promise<void> {
  const fields = new Set([...byModel(records).keys()].flatMap(sequencesOf).filter(waitsForValues));
  for (const field of fields) {
    const holders = records.filter(({ model, problems }) => model.fields.includes(field) && !problems.length);
    const standings = await standingsOf(view, field, holders);
    const imported = await skipImported(context, field, standings);
    const due = standings.filter((standing) => standing.isDue && standing.number === null);
    const lacking = await withoutSkipped(context, field, due);
    for (const { record, prefix } of lacking) {
      if (prefix === null) record.refuse(field, "no_prefix", noPrefixParams(context, field));
    }
    const ready = lacking.filter(({ prefix }) => prefix !== null);
    await followNumbers(view, field, await give(context, field, ready, imported));
  }
}
