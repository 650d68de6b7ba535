import { type Actor, requireAdministrator } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { anyOf, type Sql, sql } from "../../db/sql";
import { eraseDeliveries } from "../../events/outbox";
import { toInstant } from "../../fields/datetime";
import { clearFiles } from "../../files/clear";
import { type Field, type Model, rootId } from "../../models/definitions";
import { type RecordLink, type Reference, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { relatedModels } from "../../formula/related-models";
import { recordLinksById, withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import { fitsKey } from "../../store/ids";
import type { TrashQuery } from "../../store/store";
import { authorsAmong } from "../read/authors";
import { reading, takeAdvisoryLock, type WriteContext, writing } from "../context";
import { eraseTimers } from "../timers/erase";
import { DEFAULT_PAGE_SIZE } from "../read";
import { readStored, referringTo, type Stored, type StoredQuery } from "../read/stored";

export interface TrashItem extends RecordLink {
  at: string;
  by: Reference | null;
}

export interface Trash {
  items: TrashItem[];
  next: string | null;
}

export type Trashed = Stored & { model: Model };

/**
 * Without this lock, two concurrent restores that share a link could each leave it for the other to restore. Models that
 * are related share one.
 */
export function lockTrash(context: WriteContext, model: Model): Promise<void> {
  const related = relatedModels([context.catalog], [model.id]);
  // No field, rule or model has a negative id.
  return takeAdvisoryLock(context, -Math.min(...related));
}

/** `references` leaves out all other values, which may be too large to hold at once. */
type Wanted = "values" | "references";

export async function readTrashed(
  context: Context,
  model: Model,
  where: StoredQuery["where"],
  wanted: Wanted = "values",
): Promise<Trashed[]> {
  const isWanted = (select: Select): Sql =>
    sql`${select.source.alias}.trashed_with IS NOT NULL AND ${where(select)}`;
  const isReference = ({ type }: Field): boolean => type === "reference";
  const fields =
    wanted === "references" ? context.catalog.familyFields(model).filter(isReference) : undefined;
  const rows = await readStored(context, model, { where: isWanted, withOld: true, fields });
  for (const { model: subtype, values } of rows) {
    for (const field of fields ?? []) if (!subtype?.fields.includes(field)) values.delete(field);
  }
  return rows.filter((row): row is Trashed => row.model !== undefined);
}

/**
 * Returns records that were deleted together, then everything that cascaded from them, by id. Empty if they are not in
 * the trash.
 */
export async function trashedWith(
  context: Context,
  model: Model,
  asked: string[],
  wanted?: Wanted,
): Promise<Map<string, Trashed>> {
  const { catalog, db } = context;
  const [deletion] = (await store.findInTrash(db, model, asked)).values();
  const found = new Map<string, Trashed>();
  for (
    let level = deletion ? await readTrashed(context, model, withIds(asked), wanted) : [];
    level.length > 0;
  ) {
    for (const row of level) found.set(row.id, row);
    const next: Trashed[][] = [];
    for (const root of new Set(level.map((row) => catalog.rootOf(row.model)))) {
      const ids = level.filter((row) => catalog.isA(row.model, root)).map((row) => row.id);
      for (const { model: child, field } of catalog
        .referencesTo(root)
        .filter((owned) => store.traits(owned.model).hasTrash)) {
        const wentAlong = (select: Select): Sql => sql`${referringTo(field, ids)(select)}
          AND ${select.source.alias}.trashed_with = ${deletion}::uuid AND NOT ${select.source.alias}.asked`;
        next.push(await readTrashed(context, child, wentAlong, wanted));
      }
    }
    level = next.flat().filter((row) => !found.has(row.id));
  }
  return found;
}

function positionOf(cursor: string): TrashQuery["after"] {
  const [moment = "", id = ""] = cursor.split("_");
  const at = toInstant(moment, "UTC");
  if (!at || !fitsKey(["integer"], id)) throw refusal(400, "bad_cursor", {}, "cursor");
  return { at, id };
}

function mayRestore(context: Context, models: Model[], id: Sql): Sql {
  return anyOf(
    [...new Set(models.map((model) => context.catalog.rootOf(model)))].map((root) => {
      const select = new Select({ ...context, withTrash: true }, root);
      const mayDelete = select.test(rightsOf(context).rows("delete", root)) ?? sql`true`;
      return sql`EXISTS (SELECT FROM ${select.from} WHERE ${select.hasId(id)} AND ${mayDelete})`;
    }),
  );
}

/** The records that someone deleted, latest first. Records deleted by cascade are not listed. */
export async function listTrash(
  actor: Actor,
  { model: key, cursor, limit = DEFAULT_PAGE_SIZE }: { model?: string; cursor?: string; limit?: number } = {},
): Promise<Trash> {
  const context = await reading(actor);
  const { catalog, db } = context;
  const rights = rightsOf(context);
  const models = (key ? catalog.family(catalog.model(key)) : catalog.models).filter(
    (model) => rights.may("delete", model) && store.traits(model).hasTrash,
  );
  const after = cursor ? positionOf(cursor) : undefined;
  const where = (id: Sql): Sql => (rights.areFull ? sql`true` : mayRestore(context, models, id));
  const found = await store.listTrash(db, {
    subtypes: models.map(({ id }) => id),
    where,
    after,
    limit: limit + 1,
  });
  const entries = found.slice(0, limit);

  const links = new Map<string, RecordLink>();
  for (const subtype of new Set(entries.map((entry) => entry.subtype))) {
    const ids = entries.filter((entry) => entry.subtype === subtype).map(({ id }) => id);
    for (const [id, link] of await recordLinksById(
      { ...context, withTrash: true },
      catalog.modelById(subtype),
      ids,
    )) {
      links.set(id, link);
    }
  }
  const authorOf = await authorsAmong(
    context,
    entries.map(({ by }) => by),
  );
  const last = found.length > limit ? entries.at(-1) : undefined;
  return {
    items: entries.flatMap(({ id, at, by }) => {
      const link = links.get(id);
      return link ? { ...link, at, by: authorOf(by) } : [];
    }),
    next: last ? `${last.at}_${last.id}` : null,
  };
}

async function eraseOldLinks({ db, catalog }: Context): Promise<void> {
  for (const model of catalog.storedModels.filter(({ isLink }) => isLink)) {
    for (const end of model.fields) {
      for (const target of catalog.targetsOf(end).filter((other) => store.traits(other).hasTrash)) {
        await store.eraseStranded(db, model, end, catalog.rootOf(target));
      }
    }
  }
}

/** Erases everything in the trash, history and all, and gives the number of records that it listed. */
export function emptyTrash(actor: Actor): Promise<number> {
  requireAdministrator(actor);
  return writing(actor, async (context) => {
    for (const model of context.catalog.models) await lockTrash(context, model);
    for (const model of new Set(context.catalog.models.map((one) => context.catalog.rootOf(one)))) {
      if (!store.traits(model).hasTrash) continue;
      const trashed = sql`SELECT id::text FROM ${store.oldVersions(model)} old WHERE trashed_with IS NOT NULL`;
      await eraseDeliveries(context.db, model.id, trashed);
      await eraseTimers(context, model, trashed);
    }
    const count = await store.erase(context.db, undefined);
    await eraseOldLinks(context);
    return count;
  }).finally(clearFiles);
}

/** Erases one record in the trash, and what went with it. */
export function eraseRecord(actor: Actor, modelKey: string, id: string): Promise<void> {
  requireAdministrator(actor);
  return writing(
    actor,
    async (context) => {
      await lockTrash(context, context.catalog.model(modelKey));
      const rows = [
        ...(await trashedWith(context, context.catalog.model(modelKey), [id], "references")).values(),
      ];
      if (rows.length === 0) throw refusal(404, "not_in_trash");
      for (const model of new Set(rows.map((row) => row.model))) {
        const ids = rows.filter((row) => row.model === model).map((row) => row.id);
        await store.erase(context.db, model, ids);
        if (model) await eraseDeliveries(context.db, rootId(model), sql`SELECT unnest(${ids}::text[])`);
        if (model) await eraseTimers(context, model, sql`SELECT unnest(${ids}::text[])`);
      }
      await eraseOldLinks(context);
    },
    { model: modelKey },
  ).finally(clearFiles);
}
