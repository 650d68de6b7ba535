import { sql } from "../db/sql";
import { sequenceValue } from "../fields/sequence";
import { slugify } from "../fields/slug";
import { apply, type Expression, inputsOf } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { limits } from "../limits";
import { type Field, fieldsByIds, type Model } from "../models/definitions";
import type { Context } from "../query/context";
import { Select } from "../query/select";
import { takeNumbers } from "../store/counters";
import { evaluate } from "./evaluate";
import type { PendingRecord } from "./pending";

/** The values that nobody typed: numbers, defaults and slugs. */

export async function giveNumbers(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  const added = batch.filter(({ id }) => id === null);
  if (added.length === 0) return;
  for (const field of model.fields.filter(({ type }) => type === "sequence")) {
    const first = await takeNumbers(context.db, field, added.length);
    added.forEach((record, index) =>
      record.values.set(field, sequenceValue(first + BigInt(index), field.settings)),
    );
  }
}

function derivation(formulas: Formulas, model: Model, field: Field): Expression | undefined {
  const formula = formulas.find(model, field, "defaultFormula");
  const { scale, from } = field.settings;
  if (formula)
    return scale === undefined
      ? formula
      : apply(`round($1, ${scale})`, [formula], { kind: "decimal", scale });
  const [source] = fieldsByIds(model, from === undefined ? [] : [from]);
  return source && formulas.value(model, source);
}

/** The fields whose first value comes from others, each after those that it reads. */
function derivations(formulas: Formulas, model: Model): Map<Field, Expression> {
  const ordered = new Map<Field, Expression>();
  const visited = new Set<Field>();
  const visit = (field: Field): void => {
    const expression = visited.has(field) ? undefined : derivation(formulas, model, field);
    visited.add(field);
    if (!expression) return;
    inputsOf(expression).forEach(visit);
    ordered.set(field, expression);
  };
  model.fields.forEach(visit);
  return ordered;
}

/** Makes slugs, and for a unique field numbers those that are taken: `hello`, `hello-2`. */
async function setSlugs(
  context: Context,
  model: Model,
  field: Field,
  sources: [PendingRecord, unknown][],
): Promise<void> {
  const { maxLength = limits.lineLength } = field.settings;
  const taken = new Set<string>();
  if (field.unique) {
    const select = new Select(context, model);
    const slug = select.value(Formulas.of(context.catalog).value(model, field));
    const stems = sources
      .map(([, text]) => slugify(String(text), Math.max(maxLength - 8, 1)))
      .filter(Boolean);
    const others = sql`${select.id} <> ALL (${sources.flatMap(([{ id }]) => id ?? [])}::bigint[])`;
    const rows = await context.db.$queryRaw<{ slug: string }[]>`
      SELECT ${slug} AS slug FROM ${select.from} WHERE ${slug} ^@ ANY (${stems}::text[]) AND ${others}`;
    for (const row of rows) taken.add(row.slug);
  }
  for (const [record, text] of sources) {
    let slug = slugify(String(text), maxLength);
    for (let number = 2; slug && taken.has(slug); number += 1) {
      slug = `${slugify(String(text), maxLength - `-${number}`.length)}-${number}`;
    }
    if (field.unique) taken.add(slug);
    record.set(field, slug);
  }
}

export async function fillDefaults(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  const lacks = (record: PendingRecord, field: Field): boolean =>
    !record.isRefused(field) &&
    (record.values.has(field)
      ? field.settings.from !== undefined && record.values.get(field) === null
      : record.id === null);
  const derived = [...derivations(Formulas.of(context.catalog), model)].map(([field, expression]) => ({
    field,
    expression,
    waiting: batch.filter((record) => lacks(record, field)),
  }));

  for (const field of model.fields.filter((candidate) => candidate.default !== undefined)) {
    for (const record of batch)
      if (record.id === null && lacks(record, field)) record.values.set(field, field.default);
  }
  for (const { field, expression, waiting } of derived) {
    const results = await evaluate(context, model, waiting, (projection) => projection.bare(expression));
    const filled = results.filter(([, value]) => value !== null);
    if (field.type === "slug" && filled.length > 0) await setSlugs(context, model, field, filled);
    else for (const [record, value] of filled) record.set(field, value);
  }
}
