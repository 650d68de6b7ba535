import type { Db } from "../../db/client";
import { allOf, joined, quoted, type Sql, sql } from "../../db/sql";
import type { Field } from "../../models/definitions";
import {
  type AdoptedModel,
  type Column,
  idParts,
  keyColumns,
  keyNames,
  readOnlyCause,
  targetIdParts,
} from "../../models/tables";
import { column } from "../native/slots";
import { hasParts, isId, splitId } from "../ids";
import { LOCKS } from "../locks";
import type { Author, LockPurpose, Patch, Wanted, Written } from "../store";
import { assignments, checkTargetValues } from "./assignments";
import { type Assignments, attempt, type Fault, faultOf, type Outcome, RowRefused } from "./faults";
import { zoneOf } from "./cells";
import { insertRow } from "./insert-row";
import { identifier, tableSql } from "./names";
import { withoutSecrets } from "./redact";
import { hasId, refersTo } from "./relations";
import { restamping } from "./reused-keys";
import { creationColumn, firstWithKey, ownParts, ROW, rowId, rows, slotName } from "./rows";
import { forgetExtras, keepFound, keepWritten } from "./snapshots";
import { type Update, writeTrading } from "./trading";

/** Rows are written one at a time, so that an error can be reported on the fields of the row that caused it. */

const OWN = sql`own`;

const keyOf = ({ table }: AdoptedModel): Sql[] => ownParts(table).map(({ value }) => value);
const only = (field?: Field): Wanted => ({
  fields: new Set(field ? [field.id] : []),
  version: false,
});

type Found = { id: string }[];

/** Leaves out the rows that row security does not let us update. */
function lockRows(db: Db, model: AdoptedModel, ids: string[], purpose: LockPurpose): Promise<Found> {
  return db.$queryRaw`
    SELECT ${rowId(model.table)}::text AS id FROM ${tableSql(model.table)} ${ROW}
    WHERE ${hasParts(idParts(model), keyOf(model), ids)} ORDER BY ${joined(keyOf(model))} ${LOCKS[purpose]}`;
}

/** Locking needs the right to update, so a row that we may only read is only looked up. */
export async function lock(
  db: Db,
  model: AdoptedModel,
  ids: string[],
  purpose: LockPurpose,
): Promise<Map<string, number>> {
  // A row that was skipped would look like one that row security withholds.
  const taken = purpose === "updateIfFree" ? "update" : purpose;
  const locked = readOnlyCause(model) ? [] : await lockRows(db, model, ids, taken);
  const found =
    locked.length < new Set(ids).size
      ? await db.$queryRaw<Found>`
          SELECT id::text FROM ${rows(model, only())} own WHERE ${hasId(model, OWN, ids)} ORDER BY own.id`
      : locked;
  return new Map(found.map(({ id }) => [id, model.id]));
}

/** Row security drops a write without an error. It also covers a row's custom fields. */
async function refuseProtected(db: Db, model: AdoptedModel, patches: Patch[]): Promise<void> {
  const edits = patches.filter(({ values }) => values.size > 0);
  if (edits.length === 0 || readOnlyCause(model)) return;
  const ids = edits.map(({ id }) => String(id));
  const allowed = new Set((await lockRows(db, model, ids, "update")).map(({ id }) => id));
  const barred = edits.find(({ id }) => !allowed.has(String(id)));
  if (barred) throw new RowRefused(barred, { cause: "policy", columns: [] });
}

async function hasRowSecurity(db: Db, { table }: AdoptedModel): Promise<boolean> {
  const [{ isActive }] = await db.$queryRaw<[{ isActive: boolean }]>`
    SELECT row_security_active(${tableSql(table).text}::text) AS "isActive"`;
  return isActive;
}

export async function lockReferring(
  db: Db,
  model: AdoptedModel,
  field: Field,
  targets: string[],
  purpose: LockPurpose,
): Promise<string[]> {
  const refers = field.columns
    ? refersTo(field, OWN, targets)
    : isId(targetIdParts(field), column(field, OWN), targets);
  const found = await db.$queryRaw<
    { id: string }[]
  >`SELECT id::text FROM ${rows(model, only(field))} own WHERE ${refers}`;
  const ids = found.map(({ id }) => id);
  return ids.length > 0 ? [...(await lock(db, model, ids, purpose)).keys()] : [];
}

export async function lockAndFollow(
  db: Db,
  model: AdoptedModel,
  field: Field,
  ids: string[],
): Promise<string[]> {
  await lock(db, model, ids, "update");
  const target = field.columns ? sql`own.${identifier(slotName(field))}` : column(field, OWN);
  const found = await db.$queryRaw<{ target: string }[]>`
    SELECT DISTINCT ${target}::text AS target FROM ${rows(model, only(field))} own
    WHERE ${hasId(model, OWN, ids)} AND ${target} IS NOT NULL`;
  return found.map((row) => row.target);
}

function isRow(model: AdoptedModel, id: string): Sql {
  const hasKey = sql`(${joined(keyOf(model))}) = (${joined(splitId(idParts(model), id).map(quoted))})`;
  return allOf([hasKey, ...firstWithKey(model.table)]);
}

interface Write {
  run(): Promise<Outcome>;
  patch?: Patch;
  written?: Assignments;
  /** Of a row that exists already. */
  id?: string;
}

/** A default or a trigger that puts `now()` in a `timestamp` column uses the session's zone. */
async function inTableZone(db: Db, { table }: AdoptedModel, run: Write["run"]): Promise<Outcome> {
  // An id that holds a `timestamptz` is its text in UTC.
  if (!table.timeZone || keyColumns(table).some(({ type }) => type === "timestamptz")) return run();
  await db.$executeRaw`SELECT set_config('TimeZone', ${zoneOf(table)}, true)`;
  const outcome = await run();
  await db.$executeRaw`SELECT set_config('TimeZone', 'UTC', true)`;
  return outcome;
}

/** A column whose check forbids `{}`, and that can be emptied with NULL instead. */
function forbiddenEmptyList({ cause, columns }: Fault, written: Assignments = new Map()): Column | undefined {
  const failed = [...written.keys()].filter(({ name }) => cause === "check" && columns.includes(name));
  return failed.find(
    (column) => column.isArray && !column.notNull && written.get(column)?.text === quoted("{}").text,
  );
}

/** A declared key may no longer be unique, and a write to one row must not then change two. */
async function writeOne(db: Db, model: AdoptedModel, { run, patch, written, id }: Write): Promise<string> {
  const refused = (fault: Fault): RowRefused => new RowRefused(patch, fault);
  if (readOnlyCause(model)) throw refused({ cause: "rights", columns: [] });
  if (patch) await checkTargetValues(db, model, patch);
  const { error, rows: count, result } = await inTableZone(db, model, run);
  if (error) {
    const fault = await faultOf(db, model.table, error, written);
    const emptyList = forbiddenEmptyList(fault, written);
    if (emptyList) {
      return writeOne(db, model, { run, patch, id, written: written?.set(emptyList, sql`NULL`) });
    }
    throw refused(id === undefined ? fault : await withoutSecrets(db, model, isRow(model, id), fault));
  }
  if (count !== 1) throw refused({ cause: count === 0 ? "ignored" : "ambiguous", columns: [] });
  return result ?? "";
}

/** No constraint covers a declared key, or the keys in child tables. */
async function checkNewKey(db: Db, model: AdoptedModel, patch: Patch, id: string): Promise<void> {
  const { table } = model;
  if (!table.declaredKey && !table.hasChildTables) return;
  const columns = keyNames(table);
  if (id === "") throw new RowRefused(patch, { cause: "empty", columns });
  const [{ count }] = await db.$queryRaw<[{ count: number }]>`
    SELECT count(*)::int FROM ${tableSql(table)} ${ROW} WHERE ${hasParts(idParts(model), keyOf(model), [id])}`;
  if (count > 1) throw new RowRefused(patch, { cause: "duplicate", columns });
}

/** A write of custom fields or links alone reaches no row, so it would not notice that its id names two. */
async function refuseRepeated(
  db: Db,
  model: AdoptedModel,
  ids: string[],
  patches: Patch[] = [],
): Promise<void> {
  const { table } = model;
  if (!table.declaredKey && !table.isSplitByChecks) return;
  const [repeated] = await db.$queryRaw<Found>`
    SELECT ${rowId(table)}::text AS id FROM ${tableSql(table)} ${ROW}
    WHERE ${allOf([hasParts(idParts(model), keyOf(model), ids), ...firstWithKey(table)])}
    GROUP BY 1 HAVING count(*) > 1 LIMIT 1`;
  if (!repeated) return;
  const patch = patches.find(({ id }) => String(id) === repeated.id);
  throw new RowRefused(patch, { cause: "ambiguous", columns: [] });
}

export async function insert(author: Author, model: AdoptedModel, patches: Patch[]): Promise<Written[]> {
  const { db } = author;
  const ids: string[] = [];
  for (const patch of patches) {
    const written = assignments(model, patch);
    const id = await writeOne(db, model, { run: () => insertRow(db, model.table, written), patch, written });
    await checkNewKey(db, model, patch, id);
    ids.push(id);
  }
  const versions = await keepWritten(
    author,
    model,
    patches.map((patch, index) => ({ ...patch, id: String(ids[index]) })),
  );
  // A policy or a trigger may hide the new row from us, and it then has no version.
  return ids.map((id) => ({ id, version: versions.get(id) ?? 0 }));
}

/** Everything stored beside a row is found by its key, so the key cannot change. A reference may repeat part of it. */
function withoutKey(model: AdoptedModel, patch: Patch, written: Assignments): Assignments {
  const parts = splitId(idParts(model), String(patch.id));
  for (const [index, column] of keyColumns(model.table).entries()) {
    if (written.has(column) && written.get(column)?.text !== quoted(parts[index] ?? "").text) {
      throw new RowRefused(patch, { cause: "keyChanged", columns: [column.name] });
    }
    written.delete(column);
  }
  return written;
}

function updateRow(db: Db, model: AdoptedModel, id: string, written: Assignments): Promise<Outcome> {
  const changes = joined([...written].map(([{ name }, value]) => sql`${identifier(name)} = ${value}`));
  return attempt(db, sql`UPDATE ${tableSql(model.table)} AS ${ROW} SET ${changes} WHERE ${isRow(model, id)}`);
}

/** Only the columns that change are set, and a change of custom fields or links alone leaves the row untouched. */
export async function update(
  author: Author,
  model: AdoptedModel,
  patches: Patch[],
): Promise<Map<string, number>> {
  if (readOnlyCause(model) && patches.every(({ values }) => values.size === 0)) return new Map();
  const ids = patches.map(({ id }) => String(id));
  await refuseProtected(author.db, model, patches);
  await refuseRepeated(author.db, model, ids, patches);
  await keepFound(author, model, ids, { deleted: false });
  const updates = patches
    .map((patch): Update => [patch, withoutKey(model, patch, assignments(model, patch))])
    .filter(([, written]) => written.size > 0);
  const stamp = creationColumn(model.table);
  const restamped = updates.flatMap(([{ id }, written]) => (stamp && written.has(stamp) ? String(id) : []));
  await restamping(author.db, model, restamped, () =>
    writeTrading(model, updates, async (patch, written) => {
      const id = String(patch.id);
      const run = (): Promise<Outcome> => updateRow(author.db, model, id, written);
      await writeOne(author.db, model, { run, patch, written, id });
    }),
  );
  const versions = await keepWritten(author, model, patches);
  return new Map(ids.map((id) => [id, versions.get(id) ?? 0]));
}

/**
 * In reverse order, because later rows were found through earlier ones. The table's own cascade may have deleted some
 * already.
 */
export async function remove(author: Author, model: AdoptedModel, ids: string[]): Promise<void> {
  const { db } = author;
  const present = await lock(db, model, ids, "delete");
  const toDelete = ids.filter((id) => present.has(id));
  await refuseRepeated(db, model, toDelete);
  await keepFound(author, model, toDelete, { deleted: true });
  for (const id of toDelete.toReversed()) {
    const statement = sql`DELETE FROM ${tableSql(model.table)} AS ${ROW} WHERE ${isRow(model, id)}`;
    await writeOne(db, model, { run: () => attempt(db, statement), id }).catch(async (error) => {
      const wasIgnored = error instanceof RowRefused && error.fault.cause === "ignored";
      if (!wasIgnored) throw error;
      if ((await lock(db, model, [id], "delete")).size === 0) return;
      throw (await hasRowSecurity(db, model))
        ? new RowRefused(undefined, { cause: "policy", columns: [] })
        : error;
    });
  }
  await forgetExtras(db, model, ids);
}

/** Otherwise a deferred constraint would fail at commit, where its error could not be explained. */
export async function checkDeferred(
  db: Db,
  models: AdoptedModel[],
): Promise<{ model: AdoptedModel; fault: Fault } | undefined> {
  const { error } = await attempt(db, sql`SET CONSTRAINTS ALL IMMEDIATE`);
  if (!error) return undefined;
  const found = [];
  for (const model of models) found.push({ model, fault: await faultOf(db, model.table, error) });
  return found.find(({ fault }) => fault.columns.length > 0) ?? found[0];
}
