import { type Sql, sql } from "../../db/sql";
import { Formulas } from "../../formula/formulas";
import { sameJson } from "../../json";
import { type Field, isStored, type Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { Select, type Where } from "../../query/select";
import { store } from "../../store";
import type { ColumnText } from "../../store/store";

/** One version of a record, with its values as they are written. */
export interface Stored {
  id: string;
  /** Its own subtype. Undefined for an old version of one that has since been removed. */
  model: Model | undefined;
  version: number;
  draft: boolean;
  /** When this version began. */
  since: string;
  values: Map<Field, unknown>;
  /** For an adopted row, if they were asked for and are known. */
  texts?: Map<Field, ColumnText>;
}

export interface StoredQuery {
  where(select: Select): Sql;
  /** By default, the stored fields of each row's own subtype. */
  fields?: Field[];
  /** Whether to read an adopted row's own texts. By default, they come with the whole record. */
  withTexts?: boolean;
  /** Whether to look among the old versions too. */
  withOld?: boolean;
  /** The ids of all the records that `where` can match, if known. */
  ids?: string[];
}

/** In order of id. */
export async function readStored(
  context: Context,
  model: Model,
  { where, fields, withTexts = !fields, withOld = false, ids }: StoredQuery,
): Promise<Stored[]> {
  const { catalog, db } = context;
  const select = new Select(context, model, withOld ? store.versions(model, ids) : undefined);
  const { alias } = select.source;
  const projection = new Projection(catalog, select);
  const readStamps = [
    select.id,
    store.stamp("_subtype", alias),
    select.version,
    store.stamp("_draft", alias),
    sql`fieldhouse.datetime_text(${store.stamp("_updated_at", alias)})`,
  ].map((stamp) => projection.text(stamp));
  const readers = (fields ?? catalog.familyFields(model).filter(isStored)).map((field) => ({
    field,
    read: projection.bare(Formulas.of(catalog).value(model, field)),
  }));
  const condition = where(select);
  const rows = await db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${condition} ORDER BY ${select.id}`;
  const found = rows.map((row): Stored => {
    const [id = "", subtypeId, version, draft, since = ""] = readStamps.map((read) => String(read(row)));
    const subtype = catalog.findModel(Number(subtypeId));
    const own = fields ? readers : readers.filter(({ field }) => (subtype ?? model).fields.includes(field));
    const values = new Map(own.map(({ field, read }) => [field, read(row)]));
    return { id, model: subtype, version: Number(version), draft: draft === "true", since, values };
  });
  const texts = withTexts ? await store.columnTexts(db, model, found, { isOld: withOld }) : [];
  for (const [index, stored] of found.entries()) {
    const own = texts[index];
    if (own) {
      stored.texts = new Map(
        [...own].map(([field, text]) => [field, { text, value: stored.values.get(field) }]),
      );
    }
  }
  return found;
}

/** Two texts can be read as one value, as `1 mon` and `30 days` are. */
export function differsIn(field: Field, a: Stored, b: Stored): boolean {
  const [one, other] = [a.texts?.get(field), b.texts?.get(field)];
  if (one && other) return one.text !== other.text;
  return !b.values.has(field) || !sameJson(a.values.get(field), b.values.get(field));
}

export function atVersions(
  records: { id: string | null; version?: number }[],
): StoredQuery & { ids: string[] } {
  const ids = records.map(({ id }) => String(id));
  const versions = records.map(({ version }) => String(version));
  // `IS TRUE` makes it a hashed lookup, where a join could be a nested loop.
  const where = (select: Select): Sql => sql`${select.hasId(ids)}
    AND ((${select.id}::text, ${select.version}) IN (SELECT * FROM unnest(${ids}::text[], ${versions}::bigint[]))) IS TRUE`;
  return { where, ids, withOld: true };
}

export function referringTo(field: Field, ids: string[]): Where {
  return (select) => select.refersTo(field, ids);
}
