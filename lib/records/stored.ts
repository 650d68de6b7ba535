import { type Sql, sql } from "../db/sql";
import { Formulas } from "../formula/formulas";
import { sameJson } from "../json";
import { type Field, type Model } from "../models/definitions";
import type { Context } from "../query/context";
import { Projection, type Row } from "../query/projection";
import { withIds } from "../query/sample";
import { Select } from "../query/select";
import { store } from "../store";
import type { PendingRecord } from "./pending";
import { noSuchRecord } from "./read";

interface Stored {
  version: number;
  values: Map<Field, unknown>;
}

async function readStored(
  context: Context,
  model: Model,
  fields: Field[],
  relation: Sql,
  where: (select: Select) => Sql,
): Promise<Map<string | null, Stored>> {
  const select = new Select(context, model, relation);
  const projection = new Projection(context.catalog, select);
  const readId = projection.text(select.id);
  const readVersion = projection.text(sql`${select.source.alias}.version`);
  const readers = fields.map((field) => ({
    field,
    read: projection.bare(Formulas.of(context.catalog).value(model, field)),
  }));
  const rows = await context.db.$queryRaw<
    Row[]
  >`SELECT ${projection.columns} FROM ${select.from} WHERE ${where(select)}`;
  return new Map(
    rows.map((row) => [
      String(readId(row)),
      {
        version: Number(readVersion(row)),
        values: new Map(readers.map(({ field, read }) => [field, read(row)])),
      },
    ]),
  );
}

function atVersions(records: PendingRecord[]): (select: Select) => Sql {
  const ids = records.map(({ id }) => id);
  const versions = records.map(({ version }) => String(version));
  return ({ id, source }) =>
    sql`(${id}, ${source.alias}.version) IN (SELECT * FROM unnest(${ids}::bigint[], ${versions}::bigint[]))`;
}

/**
 * Drops from each edit what is stored already. An edit that began at an older version goes through unless
 * someone has since changed a field that it changes too. Says whether any edit collides in that way.
 */
export async function reconcile(context: Context, subtype: Model, batch: PendingRecord[]): Promise<boolean> {
  const edits = batch.filter(({ isNew }) => !isNew);
  if (edits.length === 0) return false;
  const model = context.catalog.rootOf(subtype);
  const fields = [...new Set(edits.flatMap(({ values }) => [...values.keys()]))];
  const current = await readStored(
    context,
    model,
    fields,
    store.relation(model),
    withIds(edits.map(({ id }) => String(id))),
  );
  for (const { id, values } of edits) {
    const stored = current.get(id);
    if (!stored) throw noSuchRecord(subtype);
    for (const [field, value] of values) if (sameJson(value, stored.values.get(field))) values.delete(field);
  }

  const stale = edits.filter(
    ({ id, version }) => version !== undefined && version !== current.get(id)?.version,
  );
  if (stale.length === 0) return false;
  const bases = await readStored(context, model, fields, store.oldVersions(model), atVersions(stale));
  let hasCollided = false;
  for (const record of stale) {
    const base = bases.get(record.id);
    const changedByBoth = [...record.values.keys()].filter(
      (field) => !sameJson(base?.values.get(field), current.get(record.id)?.values.get(field)),
    );
    if (!base) record.report("version", "unknown_version");
    else for (const field of changedByBoth) record.refuse(field, "edit_conflict");
    hasCollided ||= !base || changedByBoth.length > 0;
  }
  return hasCollided;
}
