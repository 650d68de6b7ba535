import { type Sql, sql } from "../../db/sql";
import { localeFor } from "../../i18n/locale";
import { type Labelled, labelOf } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { settings } from "../../settings";

/** Which action wrote a version. `workflows/actions/journal.ts` fills the tables. */

export interface Via {
  /** The action's key: today's, or the one that it had then if it has been removed. */
  action: string;
  label: string;
}

interface Found extends Via {
  root: Model;
  id: string;
  version: number;
  at: string;
}

/** `where` is about the columns of both tables. */
async function findActions({ db, catalog, actor }: Context, where: Sql): Promise<Found[]> {
  const rows = await db.$queryRaw<
    (Pick<Found, "id" | "version" | "at"> & { model: number; action: number; name: string })[]
  >`
    SELECT model, record AS id, version::float8, fieldhouse.datetime_text(at) AS at, action, name
    FROM fieldhouse.action_change JOIN fieldhouse.action_run USING (operation) WHERE kind <> 'run' AND ${where}`;
  const locale = localeFor(actor.readsTextsIn ?? [], settings().language, "UTC");
  return rows.flatMap(({ model: modelId, action: actionId, name, ...write }) => {
    const model = catalog.findModel(modelId);
    const current = catalog.allActions.find(({ action }) => action.id === actionId)?.action;
    const action: Labelled = current ?? JSON.parse(name);
    return model
      ? { ...write, root: catalog.rootOf(model), action: action.key, label: labelOf(action, locale) }
      : [];
  });
}

const viaOf = (found: Found | undefined): Via | undefined =>
  found && { action: found.action, label: found.label };

export async function actionsByVersion(
  context: Context,
  root: Model,
  id: string,
  versions: number[],
): Promise<(version: number) => Via | undefined> {
  const isWanted = sql`record = ${id} AND version = ANY (${versions.map(String)}::text[]::bigint[])`;
  const found = versions.length > 0 ? await findActions(context, isWanted) : [];
  return (version) => viaOf(found.find((one) => one.root === root && one.version === version));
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
  const isWanted = sql`record = ANY (${writes.map(({ id }) => id)}::text[])
    AND at = ANY (${writes.map(({ at }) => at)}::text[]::timestamptz[])`;
  const found = writes.length > 0 ? await findActions(context, isWanted) : [];
  return ({ model, id, at }) =>
    viaOf(found.find((one) => one.root === model && one.id === id && one.at === at));
}
