import type { Actor } from "../access/actor";
import { mirrorOf } from "../access/mirrors";
import type { Permit } from "../access/permit";
import { readableModel, rightsOf } from "../access/rights";
import { type Sql, sql } from "../db/sql";
import { Formulas } from "../formula/formulas";
import { sameJson } from "../json";
import { type Field, isStored, type Model } from "../models/definitions";
import type { Reference } from "../problems";
import type { Context } from "../query/context";
import { Projection, type Row } from "../query/projection";
import { linksTo } from "../query/sample";
import { Select } from "../query/select";
import { store } from "../store";
import { authorsAmong } from "./authors";
import { reading } from "./context";
import { type LinkChange, linkChanges, manyToManyOf } from "./link-events";
import { permitsFor, projectPermit } from "./permits";
import { DEFAULT_PAGE_SIZE, noSuchRecord } from "./read";

/** A value that could not follow its field to a new type is given as `{unconverted: text}`. */
export interface ValueChange {
  old: unknown;
  new: unknown;
}

export interface HistoryEntry {
  version: number;
  at: string;
  by: Reference | null;
  /** An adopted row is `found` as it was before its first edit here, and is `external` after another program's. */
  action: "create" | "update" | "revert" | "delete" | "restore" | "found" | "external";
  /** By the key of a field or a many-to-many, or by `_model` or `_draft`. */
  changes: Record<string, ValueChange | LinkChange>;
}

export interface History {
  items: HistoryEntry[];
  next: string | null;
}

interface Version {
  version: number;
  model: Model;
  draft: boolean;
  isFound: boolean;
  /** An adopted row's key may have been used before, by one that was deleted. */
  isFirst: boolean;
  values: Map<Field, unknown>;
  permit?: Permit;
  began: { at: string; by: string | null };
  ended: { at: string; by: string | null; isDeleted: boolean; isReverted: boolean };
}

/** Newest first. */
async function readVersions(
  context: Context,
  root: Model,
  id: string,
  before: number,
  limit: number,
): Promise<Version[]> {
  const { catalog } = context;
  const select = new Select({ ...context, withTrash: true }, root, store.versions(root, [id]));
  const { alias } = select.source;
  const projection = new Projection(catalog, select);
  const moment = (column: Sql) => projection.text(sql`fieldhouse.datetime_text(${column})`);
  const read = {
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
      const readValue = projection.value(Formulas.of(catalog).value(root, field));
      const readText = projection.text(store.unconverted(field, alias));
      return {
        field,
        read: (row: Row) => (readText(row) === null ? readValue(row) : { unconverted: readText(row) }),
      };
    });
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from}
    WHERE ${select.hasId([id])} AND ${alias}.version < ${String(before)}::bigint ORDER BY ${alias}.version DESC LIMIT ${limit}`;
  return rows.map((row) => {
    const model = catalog.findModel(Number(read.subtype(row))) ?? root;
    const own = readers.filter(({ field }) => model.fields.includes(field));
    return {
      version: Number(read.version(row)),
      model,
      draft: read.draft(row),
      isFound: read.isFound(row),
      isFirst: root.table !== undefined && read.isFirst(row),
      values: new Map(own.map((reader) => [reader.field, reader.read(row)])),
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
}

function shows({ permit }: Pick<Version, "permit">, field: Field): boolean {
  return !permit || (permit.may("read") && permit.shows(field));
}

/** A value is told of only where the record shows it today, and showed it then. An old one that is not is left out. */
function valueChanges(older: Version | undefined, newer: Version, today?: Permit): HistoryEntry["changes"] {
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
  const pairs = [...new Set([...now.keys(), ...old.keys()])].map(
    (key) => [key, { old: old.get(key) ?? null, new: now.get(key) ?? null }] as const,
  );
  return Object.fromEntries(pairs.filter(([, change]) => !sameJson(change.old, change.new)));
}

function actionOf({ isFound, isFirst }: Version, older: Version | undefined): HistoryEntry["action"] {
  if (isFound) return older && !older.ended.isDeleted ? "external" : "found";
  if (!older || isFirst) return "create";
  return older.ended.isDeleted ? "restore" : older.ended.isReverted ? "revert" : "update";
}

async function addLinkChanges(
  context: Context,
  id: string,
  versions: Version[],
  items: HistoryEntry[],
  today: Permit | undefined,
): Promise<void> {
  const rights = rightsOf(context);
  const relations = [...new Set(versions.map(({ model }) => model))].flatMap((model) =>
    manyToManyOf(context.catalog, model),
  );
  // Links go to the trash and come back with their record, which is no change to them.
  const edits = items.filter(({ action }) => ["create", "update", "revert"].includes(action));
  for (const relation of new Map(relations.map((one) => [one.key, one])).values()) {
    const { key, link, field, target, isReverse } = relation;
    const farField = isReverse ? field : mirrorOf(context.catalog, relation);
    if (farField && rights.showing(target, farField) !== true) continue;
    const isShown = (version: Pick<Version, "permit">): boolean =>
      isReverse ? version.permit?.may("read") !== false : shows(version, field);
    const told = edits.filter((edit) => versions.some((one) => one.version === edit.version && isShown(one)));
    if (!isShown({ permit: today })) continue;
    for (const [moment, change] of await linkChanges(
      context,
      link,
      id,
      told.map(({ at }) => at),
    )) {
      const entry = told.find(({ at }) => at === moment);
      if (entry) entry.changes[key] = change;
    }
  }
}

/** A table has no trash, so its deleted row is judged as it was last seen. */
async function latestPermit(context: Context, root: Model, id: string): Promise<Permit | undefined> {
  const permit = (await permitsFor({ ...context, withTrash: true }, root, [id])).get(id);
  if (permit || !root.table || rightsOf(context).areFull) return permit;
  const [last] = await readVersions(context, root, id, Number.MAX_SAFE_INTEGER, 1);
  return last?.permit;
}

/** Newest first. A record in the trash has its history still. `cursor` is the version before which to go on. */
export async function getHistory(
  actor: Actor,
  modelKey: string,
  id: string,
  { cursor = Number.MAX_SAFE_INTEGER, limit = DEFAULT_PAGE_SIZE }: { cursor?: number; limit?: number } = {},
): Promise<History> {
  const context = await reading(actor);
  const { catalog } = context;
  const model = readableModel(context, modelKey);
  const root = catalog.rootOf(model);
  const today = await latestPermit(context, root, id);
  if (!rightsOf(context).areFull && !today?.may("read")) throw noSuchRecord(model);
  const versions = await readVersions(context, root, id, cursor, limit + 1);
  // An adopted row has none until it is edited here.
  if (versions.length === 0 && (await linksTo({ ...context, withTrash: true }, root, [id])).size === 0) {
    throw noSuchRecord(model);
  }
  const authorOf = await authorsAmong(
    context,
    versions.flatMap(({ began, ended }) => [began.by, ended.by]),
  );
  const stamp = ({ at, by }: Version["began"]) => ({ at, by: authorOf(by) });
  const entries = versions.flatMap((version, index): HistoryEntry[] => {
    const older = versions[index + 1];
    const action = actionOf(version, older);
    const changes = valueChanges(
      action === "create" || action === "found" ? undefined : older,
      version,
      today,
    );
    const entry = { version: version.version, ...stamp(version.began), action, changes };
    return version.ended.isDeleted
      ? [{ version: version.version + 1, ...stamp(version.ended), action: "delete", changes: {} }, entry]
      : [entry];
  });
  const wanted = entries.filter(({ version }) => version < cursor);
  const items = wanted.slice(0, limit);
  await addLinkChanges(context, id, versions, items, today);
  return { items, next: wanted.length > limit ? String(items.at(-1)?.version) : null };
}
