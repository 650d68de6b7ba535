import { type Actor, authorize } from "../access/actor";
import { parseValue } from "../fields";
import { InvalidValue } from "../fields/field-type";
import type { LinkEdit } from "../fields/references";
import { Formulas } from "../formula/formulas";
import { type Field, isStored, isWritableType, type Model } from "../models/definitions";
import { crossings } from "../models/relations";
import { refusal } from "../problems";
import type { Context } from "../query/context";
import { Projection, type Row } from "../query/projection";
import { Select } from "../query/select";
import { store } from "../store";
import { Changeset } from "./changeset";
import { writing } from "./context";
import { noSuchRecord, readRecord } from "./read";
import { type Change, type RecordData } from "./record";
import { saveChangeset } from "./write";

type Edits = Pick<Change, "values" | "children">;

interface Original {
  id: string;
  model: Model;
  values: Map<Field, unknown>;
}

/** The records of a model whose reference `by`, or else whose own id, is among `ids`. */
async function readOriginals(context: Context, model: Model, ids: string[], by?: Field): Promise<Original[]> {
  const { catalog, db } = context;
  const select = new Select(context, model);
  const { alias } = select.source;
  const projection = new Projection(catalog, select);
  const [readId, readSubtype] = [projection.text(select.id), projection.text(store.stamp("_subtype", alias))];
  const fields = catalog.familyFields(model).filter((field) => isStored(field) && isWritableType(field));
  const readers = fields.map((field) => ({
    field,
    read: projection.bare(Formulas.of(catalog).value(model, field)),
  }));
  const rows = await db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from}
    WHERE ${by ? store.column(by, alias) : select.id} = ANY (${ids.filter(store.isId)}::bigint[]) ORDER BY ${select.id}`;
  return rows.map((row) => {
    const subtype = catalog.modelById(Number(readSubtype(row)));
    const own = readers.filter(({ field }) => subtype.fields.includes(field));
    return {
      id: String(readId(row)),
      model: subtype,
      values: new Map(own.map(({ field, read }) => [field, read(row)])),
    };
  });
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
          const found = await readOriginals(context, link?.model ?? target, ids, by);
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
): Promise<RecordData> {
  return writing(actor, async (context) => {
    const model = context.catalog.model(modelKey);
    authorize(actor, "read", model);
    const [root] = await readOriginals(context, model, [id]);
    if (!root) throw noSuchRecord(model);
    const lists = Object.entries(edits.children ?? {});
    const leftOut = new Set(lists.flatMap(([, changes]) => changes.delete ?? []));
    const owned = await ownedBy(context, root, leftOut);

    const children = Object.fromEntries(lists.map(([key, { create }]) => [key, { create }]));
    const asked = new Map<string, Edits & { path: string }>([
      [id, { path: "", values: withLinksEdited(context, root, owned, edits.values), children }],
    ]);
    for (const [key, { update = [] }] of lists) {
      for (const [index, { id: child = "", values }] of update.entries()) {
        const path = `${key}.update.${index}.`;
        // Rows that are shown inline but not owned stay with the original, and are sent unchanged.
        if (!owned.has(child) && Object.keys(values).length > 0) {
          throw refusal(422, "not_a_child", {}, `${path}id`);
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
        [{ ...rest, values, copy: { id: String(copies.get(original.id)), values: copied } }],
        () => ({ path }),
      );
    }
    await saveChangeset(context, changeset);
    return readRecord(context, model, String(copies.get(id)));
  });
}
