import { type Actor, requireWriter } from "../access/actor";
import { readableModel, rightsOf } from "../access/rights";
import { transaction } from "../db/transaction";
import type { Locale } from "../i18n/locale";
import { limits } from "../limits";
import { refusal } from "../problems";
import { reading } from "../records/context";
import { pick } from "../schema/blueprint";
import { changed, type Described, describePersonal, PROPERTIES } from "./personal";

/** The charts on a user's home page. A pin holds what to draw, and the figures are read afresh each time. */

export interface Pin extends Omit<Described, "sort" | "columns" | "layout"> {
  id: string;
}

export interface NewPin extends Record<string, unknown> {
  model: string;
}

const PIN = pick(PROPERTIES, ["label", "filter", "search", "chart"]);

/** In the order in which they were pinned. Those of a model that is gone or closed to the actor wait unseen. */
export async function listPins(actor: Actor, locale: Locale): Promise<Pin[]> {
  const context = await reading(actor);
  const rights = rightsOf(context);
  const rows = await context.db.pin.findMany({
    where: { userId: actor.userId ?? "" },
    orderBy: { id: "asc" },
  });
  return rows.flatMap(({ id, modelId, content }) => {
    const model = context.catalog.findModel(modelId);
    if (!model || !rights.may("read", model)) return [];
    const pin = { id: String(id), ...describePersonal(rights, model, content, locale) };
    // Without its filter a chart would show other figures under the same name.
    return pin.problems.length > 0 ? { ...pin, chart: undefined } : pin;
  });
}

export async function createPin(
  actor: Actor,
  { model: key, ...input }: NewPin,
  locale: Locale,
): Promise<Pin> {
  requireWriter(actor);
  const context = await reading(actor);
  const [rights, model] = [rightsOf(context), readableModel(context, key)];
  const personal = changed(rights, model, {}, input, PIN);
  if (!personal.chart) throw refusal(422, "bad_parameter", { name: "chart" }, "chart");
  if ((await listPins(actor, locale)).length >= limits.pinnedCharts) {
    throw refusal(422, "too_many_pins", { max: limits.pinnedCharts });
  }
  const { id, content } = await transaction((db) =>
    db.pin.create({
      data: { userId: actor.userId ?? "", modelId: model.id, content: JSON.stringify(personal) },
    }),
  );
  return { id: String(id), ...describePersonal(rights, model, content, locale) };
}

export async function deletePin(actor: Actor, id: string): Promise<void> {
  requireWriter(actor);
  const { db } = await reading(actor);
  const where = { id: /^\d{1,9}$/.test(id) ? Number(id) : 0, userId: actor.userId ?? "" };
  const { count } = await db.pin.deleteMany({ where });
  if (count === 0) throw refusal(404, "no_such_pin");
}
