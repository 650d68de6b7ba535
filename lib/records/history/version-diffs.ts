import { mirrorOf } from "../../access/mirrors";
import type { Permit } from "../../access/permit";
import { rightsOf } from "../../access/rights";
import { type Sql, sql } from "../../db/sql";
import { inputsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { sameJson } from "../../json";
import { type Field, isStored, isWritable, type Model } from "../../models/definitions";
import type { RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { Select, type Where } from "../../query/select";
import { readSized } from "../../query/sized-rows";
import { store } from "../../store";
import { type LinkChange, linkChanges, manyToManyOf } from "./link-events";
import { projectPermit } from "../grants/permits";
import { projectCurrency } from "../read/currencies";

/** Versions as a reader sees them, and what changed from one to the next. */

/** A value that could not follow its field to a new type is given as `{unconverted: text}`. */
export interface ValueChange {
  old: unknown;
  new: unknown;
  /** For an amount whose currency can differ from record to record. */
  currencies?: { old?: string; new?: string };
}

export interface RowChange extends RecordLink {
  changes: Changes;
}

/** What one save did to the children that a record owns. */
export interface RowChanges {
  added: RowChange[];
  changed: RowChange[];
  removed: RowChange[];
  /** How many further rows it wrote. */
  more?: number;
}

/** By the key of a field or a relation, or by `_model` or `_draft`. */
export type Changes = Record<string, ValueChange | LinkChange | RowChanges>;

export interface Version {
  link: RecordLink;
  version: number;
  model: Model;
  /** Its subtype has been removed since, or it holds a value that did not convert. */
  isLost: boolean;
  draft: boolean;
  isFound: boolean;
  /** An adopted row's key may have been used before, by one that was deleted. */
  isFirst: boolean;
  values: Map<Field, unknown>;
  /** By the key of the amount. `inputs` are the record's fields that give it away. */
  currencies: Map<string, { code?: string; inputs: Field[] }>;
  permit?: Permit;
  began: { at: string; by: string | null };
  ended: { at: string; by: string | null; isDeleted: boolean; isReverted: boolean };
}

/** An entry of history needs the version before it, and a page needs to know whether another entry follows. */
const SPARE_VERSIONS = 2;

/** Newest first. With a `limit`, it gives spare ones too, and only the first `fitting` are within a page's bytes. */
export async function readVersions(
  context: Context,
  root: Model,
  { ids, where, limit }: { ids: string[]; where: Where; limit?: number },
): Promise<{ versions: Version[]; fitting: number }> {
  const { catalog } = context;
  const select = new Select({ ...context, withTrash: true }, root, store.versions(root, ids));
  const { alias } = select.source;
  const projection = new Projection(catalog, select);
  const moment = (column: Sql) => projection.text(sql`fieldhouse.datetime_text(${column})`);
  const read = {
    link: projection.link(root),
    version: projection.text(sql`${alias}.version`),
    subtype: projection.text(store.stamp("_subtype", alias)),
    draft: projection.isTrue(store.stamp("_draft", alias)),
    isFound: projection.isTrue(sql`${alias}.found`),
    isFirst: projection.isTrue(
      sql`${store.stamp("_created_at", alias)} = ${store.stamp("_updated_at", alias)}`,
    ),
    beganAt: moment(store.stamp("_updated_at", alias)),
    beganBy: projection.text(store.stamp("_updated_by", alias)),
    endedAt: moment(sql`${alias}.ended_at`),
    endedBy: projection.text(sql`${alias}.ended_by`),
    isDeleted: projection.isTrue(sql`${alias}.deleted`),
    isReverted: projection.isTrue(sql`${alias}.reverted`),
    permit: projectPermit(projection, select),
  };
  const readers = rightsOf(context)
    .visibleFields(root)
    .filter(isStored)
    .map((field) => {
      const value = Formulas.of(catalog).value(root, field);
      const readValue = projection.value(value);
      const currency = Formulas.of(catalog).currency(field);
      const readText = projection.text(store.unconverted(field, alias));
      return {
        field,
        readCurrency: projectCurrency(projection, select, value),
        inputs: currency ? [...inputsOf(currency)] : [],
        isLost: (row: Row) => readText(row) !== null && isWritable(field),
        read: (row: Row) => (readText(row) === null ? readValue(row) : { unconverted: readText(row) }),
      };
    });
  const condition = where(select);
  const newest = sql`FROM ${select.from} WHERE ${condition} ORDER BY ${alias}.version DESC`;
  const { rows, fitting } =
    limit === undefined
      ? { rows: await context.db.$queryRaw<Row[]>`SELECT ${projection.columns} ${newest}`, fitting: Infinity }
      : await readSized(
          context.db,
          sql`SELECT ${projection.packed} AS content ${newest} LIMIT ${limit + SPARE_VERSIONS}`,
          SPARE_VERSIONS,
        );
  const versions = rows.map((row): Version => {
    const subtype = catalog.findModel(Number(read.subtype(row)));
    const model = subtype ?? root;
    const own = readers.filter(({ field }) => model.fields.includes(field));
    return {
      version: Number(read.version(row)),
      link: read.link(row),
      model,
      isLost: !subtype || own.some(({ isLost }) => isLost(row)),
      draft: read.draft(row),
      isFound: read.isFound(row),
      isFirst: store.traits(root).hasOtherWriters && read.isFirst(row),
      values: new Map(own.map((reader) => [reader.field, reader.read(row)])),
      currencies: new Map(
        own.flatMap(({ field, readCurrency, inputs }) =>
          readCurrency ? [[field.key, { code: readCurrency(row) || undefined, inputs }]] : [],
        ),
      ),
      permit: read.permit(row),
      began: { at: String(read.beganAt(row)), by: read.beganBy(row) },
      ended: {
        at: String(read.endedAt(row)),
        by: read.endedBy(row),
        isDeleted: read.isDeleted(row),
        isReverted: read.isReverted(row),
      },
    };
  });
  return { versions, fitting: fitting < rows.length ? fitting : Infinity };
}

function shows({ permit }: Pick<Version, "permit">, field: Field): boolean {
  return !permit || (permit.may("read") && permit.shows(field));
}

/** A value is reported only if the reader may see it both today and in that version. A hidden old value is left out. */
export function valueChanges(
  older: Version | undefined,
  newer: Version,
  today?: Permit,
): Record<string, ValueChange> {
  if (newer.permit?.may("read") === false) return {};
  const isTold = (field: Field): boolean => shows({ permit: today }, field) && shows(newer, field);
  const valuesOf = (version: Version | undefined): Map<string, unknown> =>
    new Map<string, unknown>([
      ["_model", (version ?? newer).model.key],
      ["_draft", version?.draft ?? false],
      ...[...(version?.values ?? [])]
        .filter(([field]) => version && isTold(field) && shows(version, field))
        .map(([{ key }, value]) => [key, value] as const),
    ]);
  const [old, now] = [valuesOf(older?.permit?.may("read") === false ? undefined : older), valuesOf(newer)];
  const changeOf = (key: string): ValueChange => {
    const change = { old: old.get(key) ?? null, new: now.get(key) ?? null };
    if (!newer.currencies.get(key)?.inputs.every(isTold)) return change;
    const codeIn = (version?: Version): string | undefined => version?.currencies.get(key)?.code;
    return { ...change, currencies: { old: old.has(key) ? codeIn(older) : undefined, new: codeIn(newer) } };
  };
  const pairs = [...new Set([...now.keys(), ...old.keys()])].map((key) => [key, changeOf(key)] as const);
  return Object.fromEntries(pairs.filter(([, change]) => !sameJson(change.old, change.new)));
}

interface Edit {
  version: Version;
  changes: Changes;
  /** What the actor's grants allow for the record today. */
  today?: Permit;
}

/** Adds to each version's changes the links that it added and removed. */
export async function addLinkChanges(context: Context, edits: Edit[]): Promise<void> {
  const rights = rightsOf(context);
  const relations = [...new Set(edits.map(({ version }) => version.model))].flatMap((model) =>
    manyToManyOf(context.catalog, model),
  );
  for (const relation of new Map(relations.map((one) => [one.key, one])).values()) {
    const { key, link, field, target, isReverse } = relation;
    const farField = isReverse ? field : mirrorOf(context.catalog, relation);
    if (farField && rights.showing(target, farField) !== true) continue;
    const isShown = (version: Pick<Version, "permit">): boolean =>
      isReverse ? version.permit?.may("read") !== false : shows(version, field);
    const told = edits.filter(({ version, today }) => isShown(version) && isShown({ permit: today }));
    if (told.length === 0) continue;
    const changeAt = await linkChanges(
      context,
      link,
      [...new Set(told.map(({ version }) => version.link.id))],
      [...new Set(told.map(({ version }) => version.began.at))],
    );
    for (const { version, changes } of told) {
      const change = changeAt(version.link.id, version.began.at);
      if (change) changes[key] = change;
    }
  }
}
