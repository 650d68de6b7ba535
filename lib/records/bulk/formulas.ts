import { visibleNames } from "../../access/names";
import { rightsOf } from "../../access/rights";
import { allOf, joined, sql, trusted } from "../../db/sql";
import { checkFormula } from "../../formula/check";
import { emptyAsNull } from "../../formula/functions/conversions";
import { FormulaError } from "../../formula/error";
import { apply, type Expression } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { requireKnownKeys } from "../../formula/saved";
import { named } from "../../i18n/text";
import type { Field, Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { type Problem, quotable, refusal, refuseIfAny } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { asText, Projection, type Row } from "../../query/projection";
import { sampleRecords } from "../../query/sample";
import { Select } from "../../query/select";
import { readsWithheld } from "../../query/withheld";
import { mayBeLong } from "../../store/sql-types";
import type { Values } from "../record";

/** The `formulas` of a bulk edit. They are the caller's own, so they see only what the caller sees. */

export interface Edit {
  values?: Values;
  formulas?: Record<string, string>;
}

export interface FieldFormula {
  field: Field;
  expression: Expression;
}

export interface Results {
  /** About how many bytes a record's results have. */
  sizeOf(id: string): number;
  /** The values for each of the next records. They must be asked for in the order of their ids. */
  next(ids: string[]): Promise<Values[]>;
}

/** Results smaller than this do not count towards the size of a batch. */
const SMALL_BYTES = 1_000;

/** A number is rounded to the places that its field has. */
function checkOne(context: Context, model: Model, field: Field, text: string): Expression {
  const formulas = Formulas.of(context.catalog);
  const { type } = formulas.value(model, field);
  if (type.kind === "set") throw new FormulaError("bulk_formula_links", 0, { field: named(field) });
  const places = type.kind === "integer" ? 0 : field.settings.scale;
  const checked = checkFormula(
    text,
    visibleNames(rightsOf(context)),
    { subject: model, allowsUser: true, allowsRandom: true },
    type.kind === "integer" ? { kind: "decimal" } : type,
  );
  requireKnownKeys(checked, context.catalog);
  const { expression } = checked;
  return places === undefined
    ? emptyAsNull(expression)
    : apply(`round($1, ${places})`, [expression], { kind: type.kind, scale: places });
}

export function checkFormulas(
  context: Context,
  model: Model,
  { values = {}, formulas = {} }: Edit,
): FieldFormula[] {
  const fields = rightsOf(context).visibleFields(model);
  const problems: Problem[] = [];
  const checked = Object.entries(formulas).flatMap(([key, text]) => {
    const path = `formulas.${quotable(key)}`;
    const field = fields.find((candidate) => candidate.key === key);
    try {
      if (!field) {
        const known = fields.map((other) => other.key);
        problems.push({ path, code: "unknown_field", params: unknownName(key, known) });
      } else if (Object.hasOwn(values, key)) {
        problems.push({ path, code: "bulk_value_and_formula", params: { field: named(field) } });
      } else return { field, expression: checkOne(context, model, field, text) };
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      problems.push(error.at(path));
    }
    return [];
  });
  refuseIfAny(400, problems);
  return checked;
}

async function refuseWithheld(
  context: Context,
  model: Model,
  ids: string[],
  formulas: FieldFormula[],
): Promise<void> {
  const problems: Problem[] = [];
  for (const { field, expression } of formulas) {
    if (!readsWithheld(new Select(context, model), expression)) continue;
    const { count, records } = await sampleRecords(context, model, (select) =>
      allOf([select.hasId(ids), readsWithheld(select, expression) ?? sql`false`]),
    );
    if (count === 0) continue;
    const params = { field: named(field), count };
    problems.push({ path: `formulas.${field.key}`, code: "bulk_formula_withheld", params, records });
  }
  refuseIfAny(403, problems);
}

async function resultSizes(
  context: Context,
  model: Model,
  ids: string[],
  formulas: FieldFormula[],
): Promise<Map<string, number>> {
  const long = formulas.filter(({ expression }) => mayBeLong(expression.type.kind));
  if (long.length === 0) return new Map();
  const select = new Select(context, model);
  const isWanted = select.expectAll(select.hasId(ids));
  const sizes = long.map(
    ({ expression }) => sql`coalesce(octet_length(${select.value(asText(expression))}), 0)`,
  );
  const rows = await context.db.$queryRaw<{ id: string; size: number }[]>`
    SELECT * FROM (
      SELECT ${select.id}::text AS id, ${joined(sizes, " + ")} AS size FROM ${select.from} WHERE ${isWanted}
    ) measured WHERE size > ${SMALL_BYTES}`;
  return new Map(rows.map(({ id, size }) => [id, size]));
}

/**
 * Gives `work` the results for some locked records. They come through a cursor, which sees nothing that is written after
 * it is opened. So the last batch reads the same records as the first, and only one batch is held in memory.
 */
export async function withResults<Result>(
  writer: Context,
  model: Model,
  ids: string[],
  formulas: FieldFormula[],
  work: (results: Results) => Promise<Result>,
): Promise<Result> {
  if (formulas.length === 0) return work({ sizeOf: () => 0, next: async () => [] });
  const context = asSeen(writer);
  const { db, catalog } = context;
  await refuseWithheld(context, model, ids, formulas);
  const sizes = await resultSizes(context, model, ids, formulas);

  const select = new Select(context, model);
  const isWanted = select.expectAll(select.hasId(ids));
  const projection = new Projection(catalog, select);
  const readId = projection.text(select.id);
  const readers = formulas.map(({ field, expression }) => ({ field, read: projection.bare(expression) }));
  await db.$executeRaw`
    DECLARE bulk_results NO SCROLL CURSOR FOR
    SELECT ${projection.columns} FROM ${select.from} WHERE ${isWanted} ORDER BY ${select.id}`;

  const next = async (batch: string[]): Promise<Values[]> => {
    const rows = await db.$queryRaw<Row[]>`FETCH ${trusted(String(batch.length))} FROM bulk_results`;
    return batch.map((id, index) => {
      const row = rows[index];
      // A change to another record has just taken this one out of the caller's sight.
      if (!row || readId(row) !== id) {
        throw refusal(404, "bulk_no_such_record", { model: named(model), id: quotable(id) }, "ids");
      }
      return Object.fromEntries(readers.map(({ field, read }) => [field.key, read(row)]));
    });
  };
  // After a failure it is the rollback that closes the cursor.
  const result = await work({ sizeOf: (id) => sizes.get(id) ?? 0, next });
  await db.$executeRaw`CLOSE bulk_results`;
  return result;
}
