import { type Actor, requireAdministrator, requireWriter } from "../access/actor";
import { readableModel, type Rights, rightsOf } from "../access/rights";
import { plainRows } from "../db/plain-rows";
import { sql } from "../db/sql";
import { transaction } from "../db/transaction";
import type { Locale } from "../i18n/locale";
import { translate } from "../i18n/text";
import { limits } from "../limits";
import type { Model } from "../models/definitions";
import { suggestKey } from "../models/keys";
import { quotable, refusal } from "../problems";
import type { Context } from "../query/context";
import { reading } from "../records/context";
import { changed, type Described, describePersonal } from "./personal";
import { applyShared, describeShared } from "./shared";

/** Saved views of both kinds, behind one set of operations. */

export interface SavedView extends Described {
  /** A shared view's key, or a personal one's number. No key starts with a digit. */
  id: string;
  shared: boolean;
}

export type ViewLink = Pick<SavedView, "id" | "model" | "name" | "shared">;

/** `label`, and the parts of a selection. */
type Input = Record<string, unknown>;

export interface NewView extends Input {
  shared?: boolean;
  /** Only for a shared view. Without one it is made from the label. */
  key?: string;
}

interface Place extends Context {
  rights: Rights;
  model: Model;
  /** Picks the actor's personal views of the model. */
  own: { userId: string; modelId: number };
}

async function locate(actor: Actor, modelKey: string): Promise<Place> {
  const context = await reading(actor);
  const [rights, model] = [rightsOf(context), readableModel(context, modelKey)];
  return { ...context, rights, model, own: { userId: actor.userId ?? "", modelId: model.id } };
}

/** The views of one model, or of all that the actor may read. A model's shared ones come first. */
export async function listViews(actor: Actor, locale: Locale, modelKey?: string): Promise<SavedView[]> {
  const place = modelKey === undefined ? undefined : await locate(actor, modelKey);
  const context = place ?? (await reading(actor));
  const rights = rightsOf(context);
  const models = place
    ? [place.model]
    : context.catalog.models.filter((model) => !model.singleton && rights.may("read", model));
  const rows = await plainRows<{ id: number; modelId: number; content: string }>(
    context.db,
    sql`SELECT id, model_id AS "modelId", content FROM fieldhouse.personal_view WHERE user_id = ${actor.userId} ORDER BY id`,
  );
  return models.flatMap((model) => [
    ...(model.views ?? []).flatMap((view) => {
      const described = describeShared(rights, model, view, locale);
      return described ? { id: view.key, shared: true, ...described } : [];
    }),
    ...rows
      .filter(({ modelId }) => modelId === model.id)
      .map(({ id, content }) => ({
        id: String(id),
        shared: false,
        ...describePersonal(rights, model, content, locale),
      })),
  ]);
}

export async function getView(
  actor: Actor,
  modelKey: string,
  id: string,
  locale: Locale,
): Promise<SavedView> {
  const view = (await listViews(actor, locale, modelKey)).find((candidate) => candidate.id === id);
  if (!view) throw refusal(404, "no_such_view");
  return view;
}

export async function createView(
  actor: Actor,
  modelKey: string,
  { shared, key, ...input }: NewView,
  locale: Locale,
): Promise<SavedView> {
  requireWriter(actor);
  if (shared) requireAdministrator(actor);
  const { db, rights, model, own } = await locate(actor, modelKey);
  if (key !== undefined && !shared) throw refusal(422, "personal_view_key", {}, "key");
  const personal = changed(rights, model, {}, input);
  if (shared) {
    const taken = (model.views ?? []).map((view) => view.key);
    if (key && taken.includes(key)) throw refusal(422, "key_taken", { name: quotable(key) }, "key");
    const id = key ?? suggestKey(translate(personal.label, locale) ?? "", taken, "view");
    await applyShared(actor, model, { ...input, key: id });
    return getView(actor, modelKey, id, locale);
  }
  if ((await db.personalView.count({ where: own })) >= limits.viewsPerModel) {
    throw refusal(422, "too_many_views", { max: limits.viewsPerModel });
  }
  const { id } = await transaction(({ personalView }) =>
    personalView.create({ data: { ...own, content: JSON.stringify(personal) } }),
  );
  return getView(actor, modelKey, String(id), locale);
}

/** Changes only what `input` mentions. */
export async function changeView(
  actor: Actor,
  modelKey: string,
  id: string,
  input: Input,
  locale: Locale,
): Promise<SavedView> {
  requireWriter(actor);
  const { shared } = await getView(actor, modelKey, id, locale);
  const { db, rights, model, own } = await locate(actor, modelKey);
  if (shared) {
    requireAdministrator(actor);
    // This also refuses `remove` and `renamedFrom`, which the blueprint would obey.
    changed(rights, model, { label: model.views?.find(({ key }) => key === id)?.label ?? id }, input);
    await applyShared(actor, model, { ...input, key: id });
  } else {
    const where = { ...own, id: Number(id) };
    const row = await db.personalView.findFirst({ where });
    const content = row && JSON.stringify(changed(rights, model, JSON.parse(row.content), input));
    if (content) {
      await transaction(({ personalView }) => personalView.updateMany({ where, data: { content } }));
    }
  }
  return getView(actor, modelKey, id, locale);
}

export async function deleteView(actor: Actor, modelKey: string, id: string, locale: Locale): Promise<void> {
  requireWriter(actor);
  const { shared } = await getView(actor, modelKey, id, locale);
  const { db, model, own } = await locate(actor, modelKey);
  if (shared) await applyShared(actor, model, { key: id, remove: true });
  else await db.personalView.deleteMany({ where: { ...own, id: Number(id) } });
}
