import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { batchesOf } from "../../batches";
import { joined, type Sql, sql } from "../../db/sql";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import type { RecordLink, Reference } from "../../problems";
import type { Context } from "../../query/context";
import type { Count } from "../../query/count";
import { recordLinksById } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import { authorsAmong } from "../read/authors";
import { reading } from "../context";
import { actionsByTime, type Via } from "./via";

/**
 * The latest changes across all models. It reads a fixed number of writes from an index and then filters them by
 * permission, so that neither a large model nor a narrow grant makes it slow.
 */

/** What one operation did to one model's records. It names one of them, and counts them all. */
export interface Activity extends RecordLink {
  action: "create" | "update" | "delete";
  at: string;
  by: Reference | null;
  /** Present if an action made the change. */
  via?: Via;
  count: Count;
}

interface Batch extends Pick<Activity, "id" | "action" | "at"> {
  model: Model;
  by: string | null;
  count: number;
  /** It reaches the last write that was read, so its count may be too low. */
  isCut: boolean;
}

const SHOWN = 12;

const MODELS_AT_ONCE = 25;

function latestWritesOf(context: Context, model: Model): Sql {
  const select = new Select(context, model);
  const writes = sql`(
    SELECT *, count(*) OVER () = ${limits.recentWrites} AND updated_at = min(updated_at) OVER () AS is_cut
    FROM ${store.latestWrites(model, limits.recentWrites)} latest
  )`;
  const { alias } = select.beside(writes, (write) => select.hasId(sql`${write}.id`));
  return sql`(
    SELECT ${model.id}::int AS model, fieldhouse.datetime_text(${alias}.updated_at) AS at, ${alias}.updated_by::text AS by,
      CASE WHEN ${alias}.created_at = ${alias}.updated_at THEN 'create' ELSE 'update' END AS action,
      max(${alias}.id::text) AS id, count(*)::int AS count, bool_or(is_cut) AS "isCut"
    FROM ${select.from} GROUP BY 2, 3, 4 ORDER BY 2 DESC, 4 LIMIT ${SHOWN}
  )`;
}

async function latestWrites(context: Context, models: Model[]): Promise<Batch[]> {
  try {
    const selects = models.map((model) => latestWritesOf(context, model));
    const rows = await context.db.$queryRaw<
      (Omit<Batch, "model"> & { model: number })[]
    >`${joined(selects, " UNION ALL ")}`;
    return rows.map((row) => ({ ...row, model: context.catalog.modelById(row.model) }));
  } catch (error) {
    // A missing table must not break the home page, nor hide the changes of the other models.
    if (!models.some((model) => store.traits(model).mayFail)) throw error;
    if (models.length === 1) return [];
    return (await Promise.all(models.map((model) => latestWrites(context, [model])))).flat();
  }
}

/** As in the trash itself, a deletion is shown to those who could bring it back. */
async function latestDeletions(context: Context, roots: Model[]): Promise<Batch[]> {
  const { db, catalog } = context;
  const entries = await store.listTrash(db, {
    subtypes: catalog.models.map(({ id }) => id),
    where: () => sql`true`,
    limit: limits.recentWrites,
  });
  const edge = entries[limits.recentWrites - 1]?.at;
  const batches = new Map<string, Batch>();
  for (const model of roots) {
    const own = entries.filter(({ subtype }) => catalog.isA(catalog.modelById(subtype), model));
    const scope = rightsOf(context).rows("delete", model);
    if (own.length === 0 || scope === false) continue;
    const select = new Select({ ...context, withTrash: true }, model);
    const isShown = sql`${select.hasId(own.map(({ id }) => id))} AND ${select.test(scope) ?? sql`true`}`;
    const rows = await db.$queryRaw<
      { id: string }[]
    >`SELECT ${select.id}::text AS id FROM ${select.from} WHERE ${isShown}`;
    const shown = new Set(rows.map(({ id }) => id));
    for (const { id, at, by } of own.filter((entry) => shown.has(entry.id))) {
      const key = `${model.id} ${at} ${by}`;
      const batch = batches.get(key) ?? { id, at, by, model, action: "delete", count: 0, isCut: at === edge };
      batches.set(key, { ...batch, count: batch.count + 1 });
    }
  }
  return [...batches.values()];
}

/** Latest first. A record appears once, with the last thing that was done to it. */
export async function listActivity(actor: Actor): Promise<Activity[]> {
  const context = await reading(actor);
  const rights = rightsOf(context);
  const roots = context.catalog.models.filter(
    (model) => !model.ancestry && !model.builtIn && rights.reaches(model) && !store.traits(model).mayBeSlow,
  );
  const found = await Promise.all([
    ...batchesOf(roots, () => 0, MODELS_AT_ONCE).map((models) => latestWrites(context, models)),
    latestDeletions(context, roots),
  ]);
  const batches = found
    .flat()
    .sort((a, b) => Date.parse(b.at) - Date.parse(a.at))
    .slice(0, SHOWN);

  const links = new Map<Model, Map<string, RecordLink>>();
  for (const model of new Set(batches.map((batch) => batch.model))) {
    const own = batches.filter((batch) => batch.model === model);
    const withTrash = own.some(({ action }) => action === "delete");
    links.set(
      model,
      await recordLinksById(
        { ...context, withTrash },
        model,
        own.map(({ id }) => id),
      ),
    );
  }
  const authorOf = await authorsAmong(
    context,
    batches.map(({ by }) => by),
  );
  const viaOf = await actionsByTime(context, batches);
  return batches.flatMap(({ model, id, action, at, by, count, isCut }) => {
    const link = links.get(model)?.get(id);
    const via = viaOf({ model, id, at });
    return link
      ? { ...link, action, at, by: authorOf(by), ...(via && { via }), count: { value: count, exact: !isCut } }
      : [];
  });
}
