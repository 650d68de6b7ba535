import { Permit } from "../../access/permit";
import { rightsOf } from "../../access/rights";
import { named } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import { store } from "../../store";
import type { Staging, StagedInput } from "../write/stage/staging";
import { lockOwners } from "../owned/owners";
import type { PendingRecord } from "../write/pending";
import { permitsFor } from "./permits";
import { noSuchRecord } from "../read";

/** A form also sends its unchanged rows, and the unchanged parent of edited rows. */
function changesNothing(
  { was }: PendingRecord,
  { values, draft, copy, children }: StagedInput,
  isChild: boolean,
): boolean {
  const isEmpty = Object.keys(values).length === 0 && draft === undefined && !copy && !was;
  return isEmpty && (isChild || children !== undefined);
}

/** Refuses a write that no grant allows for the record as it is stored, and gives the record its permit. */
export function authorizeWrite(
  { context, purpose }: Staging,
  record: PendingRecord,
  input: StagedInput,
  stored: Permit | undefined,
  isChild: boolean,
): void {
  const rights = rightsOf(context);
  const { model, action, was, place } = record;
  const isWritten = purpose === "save" && (record.isNew || !changesNothing(record, input, isChild));
  if (input.copy && rights.isUngrantedLinkModel(model)) return rights.requirePossible(action, model);
  if (isWritten) rights.authorize(action, model);
  else if (!rights.may("create", model)) rights.authorize("read", model);
  if (rights.areFull) return;

  record.permit = stored?.as(model) ?? Permit.provisional(rights, model);
  const losesBarredValue = was?.fields.some(
    (field) => !field.formulas.formula && !model.fields.includes(field) && !stored?.maySet("update", field),
  );
  if (stored && (isWritten || was) && (!stored.may(action) || losesBarredValue)) {
    throw refusal(
      403,
      "not_allowed_here",
      { action, model: named(stored.model) },
      place.path.replace(/\.$/, ""),
    );
  }
}

/** Locks a record for an action on the whole record. If the actor may not read it, it is reported as not found. */
export async function lockRecord(
  context: Context,
  action: "read" | "update" | "delete",
  model: Model,
  id: string,
): Promise<Permit | undefined> {
  const rights = rightsOf(context);
  if (rights.reaches(model)) rights.requirePossible(action, model);
  else rights.authorize(action, model);
  await lockOwners(context, model, { ids: [id] });
  const isThere = (await store.lock(context.db, model, [id], "delete")).size > 0;
  const permit = (await permitsFor(context, model, [id])).get(id);
  if (!isThere || permit?.may("read") === false) throw noSuchRecord(model);
  if (!permit || permit.may(action)) return permit;
  rights.authorize(action, permit.model);
  throw refusal(403, "not_allowed_here", { action, model: named(permit.model) });
}
