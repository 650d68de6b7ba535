import { type Actor, authorize } from "../access/actor";
import { sql } from "../db/sql";
import { fieldTypes } from "../fields";
import { isStored, type Model } from "../models/definitions";
import type { Context } from "../query/context";
import { store } from "../store";
import type { StagedChange } from "./changeset";
import { writing } from "./context";
import { readRecord, readRecords } from "./read";
import { type Change, type ChildChanges, type RecordData, valueOf } from "./record";
import { saveAndRead } from "./write";

type Edits = Pick<Change, "values" | "children">;

/** A new record like the original, with `edits` on top, and with copies of the children that it owns. */
async function copyOf(
  context: Context,
  original: RecordData,
  edits: Edits,
  visited: Set<string>,
): Promise<StagedChange> {
  const { catalog } = context;
  const model: Model = catalog.model(original.model);
  visited.add(original.id);
  // A unique value cannot be had twice, so the copy starts without it. A child's may be its parent.
  const kept = model.fields.filter(
    (field) => isStored(field) && !fieldTypes[field.type].generated && !field.unique,
  );
  const copied = Object.fromEntries(kept.map(({ key }) => [key, original.values[key]]));
  const links = model.fields.filter(
    ({ type, settings, readOnly }) => type === "references" && !settings.through && !readOnly,
  );
  const values = {
    ...Object.fromEntries(links.map(({ key }) => [key, original.values[key]])),
    ...edits.values,
  };
  for (const { key } of links) values[key] = afterEdit(original.values[key], values[key]);

  const children: Record<string, ChildChanges> = {};
  for (const [key, { create }] of Object.entries(edits.children ?? {})) children[key] = { create };
  for (const { key, field, target, link } of catalog.relationsOf(model)) {
    if (link || field.settings.onDelete !== "cascade" || target.builtIn) continue;
    const { create = [], update = [], delete: removed = [] } = valueOf(edits.children ?? {}, key) ?? {};
    const owned = await readRecords(
      context,
      target,
      ({ source }) => sql`${store.column(field, source.alias)} = ${original.id}::bigint`,
    );
    const copies: StagedChange[] = [];
    for (const child of owned) {
      if (visited.has(child.id) || removed.includes(child.id)) continue;
      copies.push(
        await copyOf(context, child, update.find(({ id }) => id === child.id) ?? { values: {} }, visited),
      );
    }
    // The caller's new rows come first, so that their problems are reported at the places they were sent in.
    if (copies.length > 0) children[key] = { create: [...create, ...copies] };
  }
  return { model: model.key, copied, values, children };
}

/** `{add, remove}` is about the original's list, which the copy does not have yet. */
function afterEdit(original: unknown, edit: unknown): unknown {
  if (typeof edit !== "object" || edit === null || Array.isArray(edit)) return edit;
  const { add = [], remove = [] } = edit as { add?: unknown; remove?: unknown };
  if (!Array.isArray(add) || !Array.isArray(remove)) return edit;
  const gone = remove.map((item) => item?.id ?? item);
  return [...((original ?? []) as { id: string }[]).filter(({ id }) => !gone.includes(id)), ...add];
}

export function duplicateRecord(
  actor: Actor,
  modelKey: string,
  id: string,
  edits: Edits = { values: {} },
): Promise<RecordData> {
  return writing(actor, async (context) => {
    const model = context.catalog.model(modelKey);
    authorize(actor, "read", model);
    return saveAndRead(
      context,
      model,
      await copyOf(context, await readRecord(context, model, id), edits, new Set()),
    );
  });
}
