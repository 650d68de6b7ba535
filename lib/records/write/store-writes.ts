import { type FieldValues, NO_VALUES } from "../../events/change";
import type { Field, Model } from "../../models/definitions";
import { withIds } from "../../query/sample";
import { store } from "../../store";
import type { Patch, Written } from "../../store/store";
import type { WriteContext } from "../context";
import { readStored, type Stored } from "../read/stored";
import { subscribersOf } from "./subscribers";

/** Every record is written through one of these functions, which note its change for the subscribers. */

const READ_AT_ONCE = 5_000;

export interface Edit extends Patch {
  /** What its fields hold now, if the caller has read that. */
  stored?: FieldValues;
  /** Its model before a change of subtype. */
  was?: Model;
}

export const isReclassified = ({ was, draft }: Edit): boolean => was !== undefined || draft !== undefined;

async function* readInBatches(
  context: WriteContext,
  model: Model,
  ids: string[],
  fields: Field[],
): AsyncGenerator<Stored> {
  for (let start = 0; start < ids.length; start += READ_AT_ONCE) {
    const where = withIds(ids.slice(start, start + READ_AT_ONCE));
    yield* await readStored(context, context.catalog.rootOf(model), { fields, where });
  }
}

function noteAdded(
  { changes }: WriteContext,
  action: "create" | "restore",
  patches: Patch[],
  written: Written[],
): void {
  for (const [index, { model, values }] of patches.entries()) {
    changes.push({ action, model, ...(written[index] as Written), old: NO_VALUES, new: values });
  }
}

/** Gives the new ids, in the order of the patches. */
export async function insertRecords(
  context: WriteContext,
  model: Model,
  patches: Patch[],
): Promise<string[]> {
  const written = await store.insert(context, model, patches);
  noteAdded(context, "create", patches, written);
  return written.map(({ id }) => id);
}

export async function restoreRecords(context: WriteContext, model: Model, patches: Patch[]): Promise<void> {
  noteAdded(context, "restore", patches, await store.revive(context, model, patches));
}

async function oldValues(context: WriteContext, model: Model, edits: Edit[]): Promise<FieldValues[]> {
  const unread = edits.filter(({ stored, values }) => !stored && values.size > 0);
  const fields = [...new Set(unread.flatMap(({ values }) => [...values.keys()]))];
  const ids = unread.map(({ id }) => String(id));
  const read = new Map<string | null, FieldValues>();
  for await (const { id, values } of readInBatches(context, model, ids, fields)) read.set(id, values);
  return edits.map(({ id, values, stored = read.get(id) }) =>
    values.size > 0 ? new Map([...values.keys()].map((field) => [field, stored?.get(field)])) : NO_VALUES,
  );
}

/** With `mayTrade`, the records can take unique values from each other. */
export async function updateRecords(
  context: WriteContext,
  model: Model,
  edits: Edit[],
  { mayTrade = false } = {},
): Promise<void> {
  const olds = await oldValues(context, model, edits);
  const versions = await store.update(context, model, edits, { mayTrade });
  for (const [index, edit] of edits.entries()) {
    const version = versions.get(String(edit.id));
    if (version === undefined) continue;
    context.changes.push({
      action: "update",
      model: edit.model,
      id: String(edit.id),
      version,
      old: olds[index] ?? NO_VALUES,
      new: edit.values,
      isReclassified: isReclassified(edit),
      ...(edit.draft === false && { finishesDraft: true }),
    });
  }
}

/** Gives records a new version with the same values, because something that belongs to them has changed. */
export function touchRecords(context: WriteContext, model: Model, ids: string[]): Promise<void> {
  const edits = ids.map((id) => ({ model, id, isNew: false, values: new Map() }));
  return updateRecords(context, model, edits);
}

/**
 * Notes the deletion of locked records, and gives the function that deletes them. It is two steps because an adopted
 * table's own cascade can take rows of another model, which could then no longer be read.
 */
export async function prepareDelete(
  context: WriteContext,
  model: Model,
  ids: string[],
): Promise<(asked: string[]) => Promise<void>> {
  const wanted = subscribersOf(context).flatMap(
    (subscriber) => subscriber.fieldsOnDelete?.(context.catalog, model) ?? [],
  );
  for await (const row of readInBatches(context, model, ids, [...new Set(wanted)])) {
    const { id, version, model: subtype = model, values } = row;
    const old = values.size > 0 ? values : NO_VALUES;
    context.changes.push({ action: "delete", model: subtype, id, version, old, new: NO_VALUES });
  }
  return (asked) => store.remove(context, model, ids, asked);
}
