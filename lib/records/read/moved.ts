import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { sql } from "../../db/sql";
import type { RecordLink } from "../../problems";
import { recordLinksById } from "../../query/sample";
import { store } from "../../store";
import { readingAsOf } from "../context";

/**
 * Finds a record that has changed subtype as of the requested time, such as a car that became a truck. Undefined unless
 * the actor may read it under that subtype.
 */
export async function findMoved(
  actor: Actor,
  modelKey: string,
  id: string,
  asOf?: string,
): Promise<RecordLink | undefined> {
  const context = await readingAsOf(actor, asOf);
  const { catalog, db } = context;
  const model = catalog.models.find(({ key }) => key === modelKey);
  if (!model?.ancestry) return undefined;
  const versions = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM ${store.versions(model)} version WHERE ${store.hasId(model, sql`version`, [id])} LIMIT 1`;
  if (versions.length === 0) return undefined;
  const link = (await recordLinksById(context, catalog.rootOf(model), [id])).get(id);
  const current = link && catalog.model(link.model);
  const hasMoved = current && !catalog.family(model).includes(current);
  return hasMoved && rightsOf(context).may("read", current) ? link : undefined;
}
