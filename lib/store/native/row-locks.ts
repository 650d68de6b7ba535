import type { Db } from "../../db/client";
import { type LockRequest, mayWait } from "../../db/locks/order";
import { type Sql, sql } from "../../db/sql";
import { type Field, type Model, rootId } from "../../models/definitions";
import { targetIdParts } from "../../models/tables";
import { fitsKey, isId } from "../ids";
import { LOCKS } from "../locks";
import type { LockPurpose } from "../store";
import { belongs, hasId, table } from "./relations";
import { column } from "./slots";

const OWN = sql`own`;

/** A model is usually defined after those that it refers to, and totals lock children before their parents. */
const lockGroup = (model: Model): number => -rootId(model);

function lockClause(db: Db, model: Model, ids: string[], purpose: LockPurpose): Sql {
  // Only a delete can be in the way of a reference, so its lock takes no part in the order.
  if (purpose === "refer" || purpose === "find" || purpose === "updateIfFree") return LOCKS[purpose];
  const request: LockRequest = {
    group: lockGroup(model),
    ids: ids.filter((id) => fitsKey(["integer"], id)),
    isStrong: purpose === "delete",
    retake: (next, all) => next.$executeRaw`
      SELECT FROM ${table(model)} own WHERE ${hasId(model, OWN, all)}
      ORDER BY own.id ${lockClause(next, model, all, purpose)}`,
  };
  return mayWait(db, request) ? LOCKS[purpose] : sql`${LOCKS[purpose]} NOWAIT`;
}

function lockRows<Row>(
  db: Db,
  model: Model,
  ids: string[],
  purpose: LockPurpose,
  { columns, where = sql`true` }: { columns: Sql; where?: Sql },
): Promise<Row[]> {
  return db.$queryRaw<Row[]>`
    SELECT ${columns} FROM ${table(model)} own WHERE ${hasId(model, OWN, ids)} AND ${belongs(model, OWN)} AND ${where}
    ORDER BY own.id ${lockClause(db, model, ids, purpose)}`;
}

export async function lock(
  db: Db,
  model: Model,
  ids: string[],
  purpose: LockPurpose,
): Promise<Map<string, number>> {
  const rows = await lockRows<{ id: string; subtype: number }>(db, model, ids, purpose, {
    columns: sql`own.id::text, subtype`,
  });
  return new Map(rows.map(({ id, subtype }) => [id, subtype]));
}

export async function lockReferring(
  db: Db,
  model: Model,
  field: Field,
  targets: string[],
  purpose: LockPurpose,
): Promise<string[]> {
  const where = isId(targetIdParts(field), column(field, OWN), targets);
  const columns = sql`own.id::text`;
  // They are found first, because locks are ordered by id.
  const found = await db.$queryRaw<{ id: string }[]>`
    SELECT ${columns} FROM ${table(model)} own WHERE ${where} AND ${belongs(model, OWN)}`;
  if (found.length === 0) return [];
  const rows = await lockRows<{ id: string }>(
    db,
    model,
    found.map(({ id }) => id),
    purpose,
    { columns, where },
  );
  return rows.map(({ id }) => id);
}

export async function lockAndFollow(db: Db, model: Model, field: Field, ids: string[]): Promise<string[]> {
  const rows = await lockRows<{ target: string | null }>(db, model, ids, "update", {
    columns: sql`${column(field, OWN)}::text AS target`,
  });
  return [...new Set(rows.flatMap(({ target }) => target ?? []))];
}
