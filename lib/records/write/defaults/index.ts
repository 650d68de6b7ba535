import { fieldTypes } from "../../../fields";
import { inputsOf } from "../../../formula/expression";
import { Formulas } from "../../../formula/formulas";
import { asIn, type Field, isStored, type Model } from "../../../models/definitions";
import type { Context } from "../../../query/context";
import { takeAdvisoryLock } from "../../context";
import { evaluate } from "../evaluate";
import type { PendingRecord } from "../pending";
import { SlugMaker } from "./slug-maker";
import { applyWrites } from "../stage/typed-values";
import { derivations } from "./derivations";
import { dropSentStamps } from "./update-formulas";

/** The values that nobody typed: defaults and slugs. */

async function setSlugs(context: Context, field: Field, sources: [PendingRecord, unknown][]): Promise<void> {
  // The lock makes each save see the slugs that the previous one made. A preview releases it at once.
  if (field.unique) await takeAdvisoryLock(context, field.id);
  const slugs = await SlugMaker.for(context, field, {
    texts: sources.map(([, text]) => String(text)),
    ids: sources.flatMap(([{ id }]) => id ?? []),
  });
  for (const [record, text] of sources) record.set(field, slugs.make(String(text)));
}

async function fillDefaults(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  const lacks = (record: PendingRecord, field: Field): boolean =>
    !record.isRefused(field) &&
    (record.values.has(field)
      ? record.values.get(field) === null &&
        (field.settings.from !== undefined || (record.isNew && field.formulas.updateFormula !== undefined))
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
    for (const [record] of filled) if (record.gains(field)) record.derived.add(field);
    const isSlug = fieldTypes[field.type].autoFill === "slug";
    if (isSlug && filled.length > 0) await setSlugs(context, field, filled);
    else for (const [record, value] of filled) record.set(field, value);
  }
}

/** Works out again the defaults and slugs that read a field which has only now got its value. */
export async function refillDefaults(
  context: Context,
  model: Model,
  batch: PendingRecord[],
  late: Field,
): Promise<void> {
  const stale = new Set([late]);
  for (const [field, expression] of derivations(Formulas.of(context.catalog), model)) {
    if (![...inputsOf(expression)].some((input) => stale.has(input))) continue;
    stale.add(field);
    for (const record of batch) if (record.derived.has(field)) record.values.delete(field);
  }
  if (stale.size > 1) await fillDefaults(context, model, batch);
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
  batch.forEach(dropSentStamps);
}
