import { type Actor, requireAdministratorRole } from "../../access/actor";
import { isPlainObject, sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import type { Problem } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById, selectFew, withIds } from "../../query/sample";
import { reading } from "../../records/context";
import { store } from "../../store";
import type { Blueprint } from "../blueprint";
import { toBlueprint } from "../export";
import { shippedUser } from "../promotion/built-in";
import { addFormerKeys } from "../promotion/former-keys";
import { type Mention, mentionsIn } from "./mentions";
import { nameCustomTypes } from "../export-field";

/**
 * An id means another record on another site, and also on a copy, once both have added records. So an exported
 * blueprint says which record each of its ids means, and a site where that is not so refuses it.
 */

interface NamedRecord {
  model: string;
  id: string;
  /** Null if there was no such record. */
  title: string | null;
  /** With the id, this tells the record from any other. An adopted row has only its title for that. */
  createdAt: string | null;
}

async function creationTime(context: Context, model: Model, id: string): Promise<string | null> {
  const select = selectFew(context, model, [id]);
  const [row] = await context.db.$queryRaw<{ at: Date }[]>`
    SELECT ${store.stamp("_created_at", select.source.alias)} AS at FROM ${select.from} WHERE ${withIds([id])(select)}`;
  return row?.at.toISOString() ?? null;
}

async function findRecord(context: Context, { model, id }: Mention): Promise<NamedRecord | undefined> {
  const known = context.catalog.findModel(model.id);
  const link = known && (await recordLinksById(context, known, [id])).get(id);
  if (!link) return undefined;
  const createdAt = known.table ? null : await creationTime(context, known, id);
  return { model: model.key, id, title: link.title ?? "", createdAt };
}

export async function exportBlueprint(actor: Actor): Promise<Blueprint & { records?: NamedRecord[] }> {
  requireAdministratorRole(actor);
  const context = await reading(actor);
  const mentions = new Map(mentionsIn(context.catalog).map((one) => [`${one.model.id} ${one.id}`, one]));
  const all: NamedRecord[] = [];
  for (const mention of mentions.values()) {
    const { model, id } = mention;
    all.push((await findRecord(context, mention)) ?? { model: model.key, id, title: null, createdAt: null });
  }
  const blueprint = toBlueprint(context.catalog);
  addFormerKeys(blueprint, context.catalog);
  // Once changed back, the built-in model is left out again, as on a site where it was never changed.
  const user = await shippedUser(context.db);
  const models = blueprint.models.filter((model) => !sameJson(model, user));
  models.forEach(nameCustomTypes);
  return { ...blueprint, models, ...(all.length > 0 && { records: all }) };
}

/** An id that the site's definitions already hold in the same place is not this blueprint's doing. */
export async function checkRecordIds(
  before: Context,
  after: Catalog,
  blueprint: unknown,
): Promise<Problem[]> {
  const records =
    isPlainObject(blueprint) && Array.isArray(blueprint.records)
      ? blueprint.records.filter(isPlainObject)
      : [];
  if (records.length === 0) return [];
  const placeOf = ({ path, id }: Mention): string => `${path} ${id}`;
  const settled = new Set(mentionsIn(before.catalog).map(placeOf));
  const problems = new Map<string, Problem>();
  for (const mention of mentionsIn(after).filter((one) => !settled.has(placeOf(one)))) {
    const { path, model, id } = mention;
    // A model that the blueprint renames is listed under its old key.
    const keys = [model.key, before.catalog.findModel(model.id)?.key];
    const meant = records.find((record) => record.id === id && keys.some((key) => key === record.model));
    if (!meant) continue;
    const found = await findRecord(before, mention);
    const isSame =
      found && (found.createdAt ? found.createdAt === meant.createdAt : found.title === meant.title);
    // A reference to several models finds its record in just one of them.
    const isElsewhere =
      !found && meant.title === null && records.some((other) => other.id === id && other.title !== null);
    if (isSame || isElsewhere) continue;
    const params = { id, model: model.key, title: typeof meant.title === "string" ? meant.title : `#${id}` };
    problems.set(placeOf(mention), { path, code: "record_of_another_site", params });
  }
  return [...problems.values()];
}
