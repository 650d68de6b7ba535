import { type Sql, sql } from "../../db/sql";
import { localeFor } from "../../i18n/locale";
import { type Labelled, labelOf } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { settings } from "../../settings";

/** Which action or automation wrote a version. `workflows/actions/journal.ts` fills the tables. */

/** The key is today's, or the one that it had then if it has been removed. */
export type Via = ({ action: string } | { automation: string }) & { label: string };

interface Found {
  via: Via;
  root: Model;
  id: string;
  version: number;
  at: string;
}

/** `where` is about the columns of both tables. */
async function findActions({ db, catalog, actor }: Context, where: Sql): Promise<Found[]> {
  const rows = await db.$queryRaw<
    (Pick<Found, "id" | "version" | "at"> & {
      model: number;
      action: number;
      name: string;
      cause: string | null;
    })[]
  >`
    SELECT model, record AS id, version::float8, fieldhouse.datetime_text(at) AS at, action, name, cause::text
    FROM fieldhouse.action_change JOIN fieldhouse.action_run USING (operation) WHERE kind <> 'run' AND ${where}`;
  const locale = localeFor(actor.readsTextsIn ?? [], settings().language, "UTC");
  return rows.flatMap(({ model: modelId, action: actionId, name, cause, ...write }) => {
    const model = catalog.findModel(modelId);
    const current =
      catalog.allActions.find(({ action }) => action.id === actionId)?.action ??
      catalog.automationById(actionId)?.automation;
    const writer: Labelled = current ?? JSON.parse(name);
    const via = {
      ...(cause ? { automation: writer.key } : { action: writer.key }),
      label: labelOf(writer, locale),
    };
    return model ? { ...write, root: catalog.rootOf(model), via } : [];
  });
}

export async function actionsByVersion(
  context: Context,
  root: Model,
  id: string,
  versions: number[],
): Promise<(version: number) => Via | undefined> {
  const isWanted = sql`record = ${id} AND version = ANY (${versions.map(String)}::text[]::bigint[])`;
  const found = versions.length > 0 ? await findActions(context, isWanted) : [];
  return (version) => found.find((one) => one.root === root && one.version === version)?.via;
}

/** SQL: the action that wrote this version went on to write the next, so nobody ever saw this one. */
export function isPassingVersion({ catalog }: Context, root: Model, id: string, version: Sql): Sql {
  const models = catalog.models.filter((model) => catalog.isA(model, root)).map((model) => model.id);
  return sql`EXISTS (
    SELECT FROM fieldhouse.action_change own JOIN fieldhouse.action_change later USING (operation, model, record)
    WHERE record = ${id} AND model = ANY (${models}::int[]) AND own.version = ${version} AND later.version = ${version} + 1
      AND own.kind IN ('create', 'update') AND later.kind = 'update'
  )`;
}

/** A write that is known by its record, of a root model, and its time. */
interface Write {
  model: Model;
  id: string;
  at: string;
}

export async function actionsByTime(
  context: Context,
  writes: Write[],
): Promise<(write: Write) => Via | undefined> {
  // An automation's versions have the time of the write that set it off, and must not pass for that.
  const isWanted = sql`cause IS NULL AND record = ANY (${writes.map(({ id }) => id)}::text[])
    AND at = ANY (${writes.map(({ at }) => at)}::text[]::timestamptz[])`;
  const found = writes.length > 0 ? await findActions(context, isWanted) : [];
  return ({ model, id, at }) =>
    found.find((one) => one.root === model && one.id === id && one.at === at)?.via;
}

/** Whether an operation is that of an automation which `origin` set off. */
export function isCausedBy(operation: Sql, origin: string): Sql {
  return sql`(SELECT cause = ${origin}::uuid FROM fieldhouse.action_run run WHERE run.operation = ${operation})`;
}

/** By id, the last version that the automations of an operation gave to each of some records, if any did. */
export async function lastVersionsCausedBy(
  { db, catalog }: Context,
  model: Model,
  ids: string[],
  origin: string,
): Promise<Map<string, number>> {
  const family = catalog.family(catalog.rootOf(model)).map(({ id }) => id);
  const rows = await db.$queryRaw<{ id: string; version: number }[]>`
    SELECT record AS id, max(version)::float8 AS version FROM fieldhouse.action_change own
    WHERE record = ANY (${ids}::text[]) AND model = ANY (${family}::int[]) AND ${isCausedBy(sql`own.operation`, origin)}
    GROUP BY record`;
  return new Map(rows.map(({ id, version }) => [id, version]));
}
