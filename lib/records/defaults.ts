import { sql } from "../db/sql";
import { sequenceValue } from "../fields/sequence";
import { slugify } from "../fields/slug";
import { type Expression, inputsOf } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { limits } from "../limits";
import { asIn, type Field, fieldsByIds, isStored, type Model } from "../models/definitions";
import type { Context } from "../query/context";
import { Select } from "../query/select";
import { takeNumbers } from "../store/counters";
import { takeTurn } from "./context";
import { evaluate } from "./evaluate";
import type { PendingRecord } from "./pending";
import { applyWrites, fitted } from "./typed-values";

/** The values that nobody typed: numbers, defaults and slugs. */

export async function giveNumbers(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  for (const field of model.fields.filter(({ type }) => type === "sequence")) {
    const added = batch.filter((record) => record.gains(field) && !record.values.get(field));
    if (added.length === 0) continue;
    const first = await takeNumbers(context.db, field, added.length);
    added.forEach((record, index) =>
      record.values.set(field, sequenceValue(first + BigInt(index), field.settings)),
    );
  }
}

function derivation(formulas: Formulas, model: Model, field: Field): Expression | undefined {
  const formula = formulas.find(field, "defaultFormula");
  const { from } = field.settings;
  // A subtype's own default outranks the formula that it inherits.
  if (formula && model.overrides?.[field.id]?.default === undefined) return fitted(formula, field);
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
    // Saves take turns from here, so that each sees the slugs that the last one made. A preview holds it for no time.
    await takeTurn(context, field.id);
    const select = new Select(context, context.catalog.findField(field.id)?.model ?? model);
    const slug = select.value(Formulas.of(context.catalog).value(model, field));
    const stems = sources
      .map(([, text]) => slugify(String(text), Math.max(maxLength - 8, 1)))
      .filter(Boolean);
    const others = sql`NOT ${select.hasId(sources.flatMap(([{ id }]) => id ?? []))}`;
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

async function fillDefaults(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  const lacks = (record: PendingRecord, field: Field): boolean =>
    !record.isRefused(field) &&
    (record.values.has(field)
      ? field.settings.from !== undefined && record.values.get(field) === null
      : record.gains(field));
  const derived = [...derivations(Formulas.of(context.catalog), model)].map(([field, expression]) => ({
    field,
    expression,
    waiting: batch.filter((record) => lacks(record, field)),
  }));

  for (const field of model.fields.filter(isStored)) {
    const { default: given = null } = asIn(model, field);
    // A record that changes its subtype must not read as the default that the field was added with.
    const needsValue = (record: PendingRecord): boolean =>
      record.gains(field) && (given !== null || !record.isNew);
    for (const record of batch) {
      if (needsValue(record) && lacks(record, field)) record.values.set(field, given);
    }
  }
  for (const { field, expression, waiting } of derived) {
    const results = await evaluate(context, model, waiting, (projection) => projection.bare(expression));
    const filled = results.filter(([, value]) => value !== null);
    if (field.type === "slug" && filled.length > 0) await setSlugs(context, model, field, filled);
    else for (const [record, value] of filled) record.set(field, value);
  }
}

/** Fills in what follows from the values that were sent: defaults, slugs, and what computed fields write. */
export async function completeValues(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  const typing = batch.filter(({ typed }) => typed.size > 0);
  const sent = new Map(
    typing.map((record) => [
      record,
      new Set([...record.values.keys()].filter((field) => !record.copied.has(field))),
    ]),
  );
  await fillDefaults(context, model, batch);
  await applyWrites(context, model, sent);
}
