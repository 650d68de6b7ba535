import { rightsOf } from "../../access/rights";
import { named } from "../../i18n/text";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import { quotable, refusal } from "../../problems";
import { withIds } from "../../query/sample";
import { store } from "../../store";
import type { WriteContext } from "../context";
import { lockRecord } from "../grants/authorize";
import { permitsFor } from "../grants/permits";
import { lockOwners, type Owner } from "../owned/owners";
import { readStored } from "../read/stored";

/** The records of a merge. They may be of any subtypes of one model. */
export interface Parties {
  root: Model;
  kept: Owner;
  /** The ids of those that go to the trash. */
  from: string[];
}

function checkRequest(context: WriteContext, model: Model, id: string, from: string[]): void {
  const rights = rightsOf(context);
  if (!rights.reaches(model)) rights.authorize("read", model);
  for (const action of ["update", "delete"] as const) {
    const family = context.catalog.family(model);
    if (!family.some((member) => rights.may(action, member))) rights.authorize(action, model);
  }
  if (!store.traits(model).hasTrash) throw refusal(422, "merge_needs_trash", { model: named(model) });
  if (from.length === 0 || from.length > limits.mergedRecords) {
    throw refusal(422, "merge_count", { max: limits.mergedRecords }, "from");
  }
  if (from.includes(id)) throw refusal(422, "merge_into_itself", {}, "from");
}

/**
 * Locks them all at once, so that of two opposite merges the later finds its record gone. The locks also make every new
 * reference to them wait.
 */
export async function lockParties(
  context: WriteContext,
  model: Model,
  id: string,
  asked: string[],
): Promise<Parties> {
  const { db, catalog } = context;
  const [root, from] = [catalog.rootOf(model), [...new Set(asked)]];
  checkRequest(context, model, id, from);
  const ids = [id, ...from];
  await lockOwners(context, root, { ids });
  const subtypes = await store.lock(db, root, ids, "delete");
  await lockRecord(context, "update", model, id);

  const permits = await permitsFor(context, root, from);
  const missing = from.find((other) => !subtypes.has(other) || permits.get(other)?.may("read") === false);
  if (missing !== undefined) {
    throw refusal(404, "bulk_no_such_record", { model: named(model), id: quotable(missing) }, "from");
  }
  const barred = [...permits.values()].find((permit) => permit?.may("delete") === false);
  if (barred) {
    throw refusal(403, "not_allowed_here", { action: "delete", model: named(barred.model) }, "from");
  }

  const finished = (await readStored(context, root, { fields: [], where: withIds(ids) })).filter(
    ({ draft }) => !draft,
  );
  if (finished.length > 0 && !finished.some((row) => row.id === id)) throw refusal(422, "merge_into_draft");
  return { root, kept: { id, model: catalog.modelById(subtypes.get(id)) }, from };
}
