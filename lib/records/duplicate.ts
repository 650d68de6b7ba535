import { type Actor, authorize } from "../access/actor";
import { parseValue } from "../fields";
import { InvalidValue } from "../fields/field-type";
import type { LinkEdit } from "../fields/references";
import { type Field, isWritableType, type Model } from "../models/definitions";
import { crossings } from "../models/relations";
import { refusal } from "../problems";
import type { Context } from "../query/context";
import { withIds } from "../query/sample";
import { store } from "../store";
import { Changeset } from "./changeset";
import { writing } from "./context";
import { noSuchRecord, readRecord } from "./read";
import { type Change, type RecordData } from "./record";
import { readStored, referringTo, type Stored, type StoredQuery } from "./stored";
import { saveChangeset } from "./write";

type Edits = Pick<Change, "values" | "children" | "draft">;

type Original = Stored & { model: Model };

/** A copy takes its own number. */
async function readOriginals(
  context: Context,
  model: Model,
  where: StoredQuery["where"],
): Promise<Original[]> {
  return (await readStored(context, model, { where })).map((row) => ({
    ...row,
    model: row.model ?? model,
    values: new Map([...row.values].filter(([field]) => isWritableType(field))),
  }));
}

/** A record, the children that it owns and the links of its own fields, to any depth. */
async function ownedBy(
  context: Context,
  root: Original,
  leftOut: Set<string>,
): Promise<Map<string, Original>> {
  const owned = new Map([[root.id, root]]);
  for (let level = [root]; level.length > 0;) {
    const next: Original[] = [];
    for (const model of new Set(level.map((original) => original.model))) {
      const ids = level.filter((original) => original.model === model).map(({ id }) => id);
      for (const { field, target, link, isReverse } of context.catalog.relationsOf(model)) {
        if (link ? isReverse : field.settings.onDelete !== "cascade") continue;
        for (const by of link ? crossings(link).map(([near]) => near) : [field]) {
          const found = await readOriginals(context, link?.model ?? target, referringTo(by, ids));
          for (const child of found.filter(({ id }) => !owned.has(id) && !leftOut.has(id))) {
            owned.set(child.id, child);
            next.push(child);
          }
        }
      }
    }
    level = next;
  }
  return owned;
}

/** An edit of a list of references is about the original's links. Drops those that go, and gives the edit without those that stay. */
function withLinksEdited(
  context: Context,
  root: Original,
  owned: Map<string, Original>,
  values: Edits["values"],
): Edits["values"] {
  const rest = { ...values };
  for (const { key, field, link } of context.catalog.relationsOf(root.model)) {
    if (!link || !Object.hasOwn(values, key)) continue;
    try {
      const edit = parseValue(field, values[key] ?? [], context.catalog.timeZone) as LinkEdit;
      const kept = new Set<unknown>();
      for (const [near, far] of crossings(link)) {
        for (const row of [...owned.values()].filter((original) => original.values.get(near) === root.id)) {
          const target = String(row.values.get(far));
          if (edit.replace ? edit.add.includes(target) : !edit.remove.includes(target)) kept.add(target);
          else owned.delete(row.id);
        }
      }
      rest[key] = edit.add.filter((target) => !kept.has(target));
    } catch (error) {
      // The save reports it, along with everything else.
      if (!(error instanceof InvalidValue)) throw error;
    }
  }
  return rest;
}

/** Copies a record with all that it owns, and with `edits` on top. References among the copies stay among them. */
export function duplicateRecord(
  actor: Actor,
  modelKey: string,
  id: string,
  edits: Edits = { values: {} },
  shape?: { mostLinks?: number },
): Promise<RecordData> {
  return writing(actor, async (context) => {
    const model = context.catalog.model(modelKey);
    authorize(actor, "read", model);
    const [root] = await readOriginals(context, model, withIds([id].filter(store.isId)));
    if (!root) throw noSuchRecord(model);
    const lists = Object.entries(edits.children ?? {});
    const leftOut = new Set(lists.flatMap(([, changes]) => changes.delete ?? []));
    const owned = await ownedBy(context, root, leftOut);

    const children = Object.fromEntries(lists.map(([key, { create }]) => [key, { create }]));
    const asked = new Map<string, Edits & { path: string }>([
      [
        id,
        {
          path: "",
          values: withLinksEdited(context, root, owned, edits.values),
          children,
          draft: edits.draft ?? root.draft,
        },
      ],
    ]);
    for (const [key, { update = [] }] of lists) {
      for (const [index, { id: child = "", values }] of update.entries()) {
        const path = `${key}.update.${index}.`;
        // Rows that are shown inline but not owned stay with the original, and are sent unchanged.
        if (!owned.has(child) && Object.keys(values).length > 0) {
          throw refusal(422, "row_not_copied", {}, `${path}id`);
        }
        if (child !== id) asked.set(child, { path, values });
      }
    }

    const newIds = await store.reserveIds(context.db, owned.size);
    const copies = new Map<unknown, string | undefined>(
      [...owned.keys()].map((original, index) => [original, newIds[index]]),
    );
    const changeset = new Changeset(context, "save");
    for (const original of owned.values()) {
      const { path = `${original.model.key}.`, values = {}, ...rest } = asked.get(original.id) ?? {};
      const copied = [...original.values].flatMap(([field, value]): [Field, unknown][] => {
        const isInside = field.type === "reference" && (copies.has(value) || leftOut.has(String(value)));
        // A unique value cannot be had twice, so the copy starts without it.
        return isInside ? [[field, copies.get(value) ?? null]] : field.unique ? [] : [[field, value]];
      });
      await changeset.stage(
        original.model,
        [
          {
            draft: original.draft,
            ...rest,
            values,
            copy: { id: String(copies.get(original.id)), values: copied },
          },
        ],
        () => ({ path }),
      );
    }
    await saveChangeset(context, changeset);
    return readRecord(context, model, String(copies.get(id)), shape);
  });
}
