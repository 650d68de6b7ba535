import type { Db } from "../../db/client";
import { joined, quoted, type Sql, sql } from "../../db/sql";
import type { Field } from "../../models/definitions";
import { type AdoptedModel, idParts, keyColumns, readOnlyCause, targetIdParts } from "../../models/tables";
import { column } from "../documents/slots";
import { hasParts, isId, splitId } from "../ids";
import { LOCKS } from "../locks";
import type { Author, LockPurpose, Patch, Wanted, Written } from "../store";
import { assignments } from "./assignments";
import { type Assignments, attempt, type Fault, faultOf, type Outcome, RowRefused } from "./faults";
import { insertRow } from "./insert-row";
import { identifier, tableSql } from "./names";
import { hasId, refersTo } from "./relations";
import { ownParts, ROW, rowId, rows, slotName } from "./rows";
import { forgetExtras, keepFound, keepWritten } from "./snapshots";

/** Rows are written one at a time, so that an error can be reported on the fields of the row that caused it. */

const OWN = sql`own`;

const keyOf = ({ table }: AdoptedModel): Sql[] => ownParts(table).map(({ value }) => value);
const only = (field?: Field): Wanted => ({
  fields: new Set(field ? [field.id] : []),
  version: false,
});

/** Locking needs the UPDATE privilege, so a read-only table's rows are only looked up. */
export async function lock(
  db: Db,
  model: AdoptedModel,
  ids: string[],
  purpose: LockPurpose,
): Promise<Map<string, number>> {
  type Found = { id: string }[];
  const lookFor = (): Promise<Found> =>
    db.$queryRaw`SELECT id::text FROM ${rows(model, only())} own WHERE ${hasId(model, OWN, ids)}`;
  const locked = readOnlyCause(model)
    ? undefined
    : await db.$queryRaw<Found>`
        SELECT ${rowId(model.table)}::text AS id FROM ${tableSql(model.table)} ${ROW}
        WHERE ${hasParts(idParts(model), keyOf(model), ids)} ORDER BY ${joined(keyOf(model))} ${LOCKS[purpose]}`;
  // A row that a policy lets us read and not update cannot be locked either, but can still be referred to.
  const found = !locked || (purpose === "refer" && locked.length < ids.length) ? await lookFor() : locked;
  return new Map(found.map(({ id }) => [id, model.id]));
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
  return sql`(${joined(keyOf(model))}) = (${joined(splitId(idParts(model), id).map(quoted))})`;
}

interface Write {
  run(): Promise<Outcome>;
  patch?: Patch;
  written?: Assignments;
}

/** A declared key may no longer be unique, and a write to one row must not then change two. */
async function writeOne(db: Db, model: AdoptedModel, { run, patch, written }: Write): Promise<string> {
  const refused = (fault: Fault): RowRefused => new RowRefused(patch, fault);
  if (readOnlyCause(model)) throw refused({ cause: "rights", columns: [] });
  const { error, rows: count, result } = await run();
  if (error) throw refused(await faultOf(db, model.table, error, written));
  if (count !== 1) throw refused({ cause: count === 0 ? "ignored" : "ambiguous", columns: [] });
  return result ?? "";
}

async function checkDeclaredKey(db: Db, model: AdoptedModel, patch: Patch, id: string): Promise<void> {
  const columns = model.table.declaredKey;
  if (!columns) return;
  if (id === "") throw new RowRefused(patch, { cause: "empty", columns });
  const [{ count }] = await db.$queryRaw<[{ count: number }]>`
    SELECT count(*)::int FROM ${rows(model, only())} own WHERE ${hasId(model, OWN, [id])}`;
  if (count > 1) throw new RowRefused(patch, { cause: "duplicate", columns });
}

export async function insert(author: Author, model: AdoptedModel, patches: Patch[]): Promise<Written[]> {
  const { db } = author;
  const ids: string[] = [];
  for (const patch of patches) {
    const written = assignments(model, patch);
    const id = await writeOne(db, model, { run: () => insertRow(db, model.table, written), patch, written });
    await checkDeclaredKey(db, model, patch, id);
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

/** Only the columns that change are set, and a change of custom fields or links alone leaves the row untouched. */
export async function update(
  author: Author,
  model: AdoptedModel,
  patches: Patch[],
): Promise<Map<string, number>> {
  if (readOnlyCause(model) && patches.every(({ values }) => values.size === 0)) return new Map();
  const ids = patches.map(({ id }) => String(id));
  await keepFound(author, model, ids, { deleted: false });
  for (const patch of patches) {
    const written = withoutKey(model, patch, assignments(model, patch));
    if (written.size === 0) continue;
    const changes = joined([...written].map(([{ name }, value]) => sql`${identifier(name)} = ${value}`));
    const statement = sql`UPDATE ${tableSql(model.table)} AS ${ROW} SET ${changes} WHERE ${isRow(model, String(patch.id))}`;
    await writeOne(author.db, model, { run: () => attempt(author.db, statement), patch, written });
  }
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
  await keepFound(author, model, toDelete, { deleted: true });
  for (const id of toDelete.toReversed()) {
    const statement = sql`DELETE FROM ${tableSql(model.table)} AS ${ROW} WHERE ${isRow(model, id)}`;
    await writeOne(db, model, { run: () => attempt(db, statement) }).catch(async (error) => {
      const wasIgnored = error instanceof RowRefused && error.fault.cause === "ignored";
      if (!wasIgnored || (await lock(db, model, [id], "delete")).size > 0) throw error;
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
