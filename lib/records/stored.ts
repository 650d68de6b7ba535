import { type Sql, sql } from "../db/sql";
import { Formulas } from "../formula/formulas";
import { sameJson } from "../json";
import type { Field, Model } from "../models/definitions";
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

export interface Edit {
  record: PendingRecord;
  id: string;
  /** The version that the editor started from. */
  version?: number;
}

async function readStored(
  context: Context,
  model: Model,
  fields: Field[],
  relation: Sql,
  where: (select: Select) => Sql,
): Promise<Map<string, Stored>> {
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

function atVersions(edits: Edit[]): (select: Select) => Sql {
  const ids = edits.map(({ id }) => id);
  const versions = edits.map(({ version }) => String(version));
  return ({ id, source }) =>
    sql`(${id}, ${source.alias}.version) IN (SELECT * FROM unnest(${ids}::bigint[], ${versions}::bigint[]))`;
}

/**
 * Locks the edited records, and drops from each edit what is stored already. An edit that began at an older
 * version goes through unless someone has since changed a field that it changes too. Gives those that collide.
 */
export async function reconcile(
  context: Context,
  model: Model,
  edits: Edit[],
): Promise<[PendingRecord, Field | undefined][]> {
  if (edits.length === 0) return [];
  const fields = [...new Set(edits.flatMap(({ record }) => [...record.values.keys()]))];
  const ids = await store.lock(
    context.db,
    model,
    edits.map(({ id }) => id),
    "update",
  );
  const current = await readStored(context, model, fields, store.relation(model), withIds(ids));
  for (const { id, record } of edits) {
    const stored = current.get(id);
    if (!stored) throw noSuchRecord(model);
    for (const [field, value] of record.values)
      if (sameJson(value, stored.values.get(field))) record.values.delete(field);
  }

  const stale = edits.filter(
    ({ id, version }) => version !== undefined && version !== current.get(id)?.version,
  );
  if (stale.length === 0) return [];
  const bases = await readStored(context, model, fields, store.oldVersions(model), atVersions(stale));
  return stale.flatMap(({ id, record }): [PendingRecord, Field | undefined][] => {
    const base = bases.get(id);
    if (!base) return [[record, undefined]];
    const changedByBoth = (field: Field): boolean =>
      !sameJson(base.values.get(field), current.get(id)?.values.get(field));
    return [...record.values.keys()].filter(changedByBoth).map((field) => [record, field]);
  });
}
