import type { Actor } from "../../access/actor";
import { readableModel } from "../../access/rights";
import { parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import type { LinkEdit } from "../../fields/references";
import { Formulas } from "../../formula/formulas";
import { writeFormula } from "../../formula/saved";
import type { Catalog } from "../../models/catalog";
import { type Field } from "../../models/definitions";
import { crossings } from "../../models/relations";
import { isKeyField, readOnlyCause, siteWideId } from "../../models/tables";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import { withIds } from "../../query/sample";
import { answerWith } from "../write/answer";
import { Changeset } from "../write/stage/changeset";
import { writing } from "../context";
import { refreshDefaults } from "../write/defaults/refresh";
import { unlockedStarts } from "../locked/copies";
import { type Original, readOriginals, readRelated } from "./originals";
import type { PendingRecord } from "../write/pending";
import { noSuchRecord } from "../read";
import { type RecordInput, type RecordData, removedRows } from "../record";
import { saveChangeset } from "../write";

type Edits = Pick<RecordInput, "values" | "children" | "draft" | "refreshDefaults">;

/** A record, the children that it owns and the links of its own fields, to any depth, by site-wide id. */
async function ownedBy(
  context: Context,
  root: Original,
  leftOut: Set<string>,
): Promise<Map<string, Original>> {
  const owned = new Map([[siteWideId(root.model, root.id), root]]);
  for (let level = [root]; level.length > 0;) {
    const next: Original[] = [];
    for (const model of new Set(level.map((original) => original.model))) {
      const owners = level.filter((original) => original.model === model);
      for (const relation of context.catalog.relationsOf(model)) {
        const { field, target, link, isReverse } = relation;
        if (link ? isReverse : field.settings.onDelete !== "cascade") continue;
        if (readOnlyCause(link?.model ?? target)) continue;
        // Another application's cascade need not mean a part: a user's articles stay with the original.
        const isInline = model.form?.inlines?.some(({ reverse }) => reverse === field.id) ?? true;
        if (!link && field.columns && !isInline) continue;
        for (const by of link ? crossings(link).map(([near]) => near) : [field]) {
          const found = await readRelated(context, relation, by, owners);
          for (const child of found) {
            const id = siteWideId(child.model, child.id);
            if (owned.has(id) || leftOut.has(id)) continue;
            owned.set(id, child);
            next.push(child);
          }
        }
      }
    }
    level = next;
  }
  return owned;
}

/**
 * An edit of a many-to-many refers to the original's links. Drops the removed links, and returns the edit without the
 * kept ones.
 */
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
          else owned.delete(siteWideId(row.model, row.id));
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

async function idsOfCopies(
  changeset: Changeset,
  owned: Map<string, Original>,
): Promise<Map<string, string | undefined>> {
  const copies = new Map<string, string | undefined>();
  for (const model of new Set([...owned.values()].map((original) => original.model))) {
    const originals = [...owned].filter(([, original]) => original.model === model);
    const ids = await changeset.newIds(model, originals.length);
    originals.forEach(([id], index) => copies.set(id, ids[index]));
  }
  return copies;
}

/** A copy starts without a unique value, a random id or a stamp. */
function isOwnValue(catalog: Catalog, field: Field): boolean {
  const { defaultFormula = [], updateFormula } = field.formulas;
  const isCreationStamp = field.columns && /^(now|today)\(\)$/.test(writeFormula(defaultFormula, catalog));
  return Boolean(
    field.unique || updateFormula || isCreationStamp || Formulas.of(catalog).hasRandomDefault(field),
  );
}

/** `copyOf` gives a record's copy by its site-wide id: null for one that is left out, undefined for one that is shared. */
function copiedValues(
  { catalog }: Context,
  { model, values }: Original,
  edits: Edits["values"],
  copyOf: (id: string) => string | null | undefined,
): [Field, unknown][] {
  const inside = (field: Field): string | null | undefined =>
    field.type === "reference"
      ? copyOf(siteWideId(catalog.targetsOf(field)[0], values.get(field)))
      : undefined;
  const changing = model.fields.filter(
    (field) => inside(field) !== undefined || Object.hasOwn(edits, field.key),
  );
  // A composite foreign key and its parts hold the same value, so when one changes the other follows.
  const follows = ({ columns }: Field): boolean =>
    changing.some((other) => {
      const [part, whole] = [columns, other.columns].toSorted((a = [], b = []) => a.length - b.length);
      return part?.length === 1 && whole?.includes(part.join());
    });
  return [...values].flatMap(([field, value]): [Field, unknown][] => {
    if (inside(field) !== undefined) return [[field, inside(field)]];
    return isOwnValue(catalog, field) || follows(field) || (field.readOnly && isKeyField(model, field))
      ? []
      : [[field, value]];
  });
}

/**
 * Copies a record and everything it owns, then applies `edits`. References between the originals become references
 * between the copies.
 */
export function duplicateRecord(
  actor: Actor,
  modelKey: string,
  id: string,
  edits: Edits = { values: {} },
  shape?: { mostLinks?: number },
): Promise<RecordData> {
  return writing(
    actor,
    async (context) => {
      const model = readableModel(context, modelKey);
      const [root] = await readOriginals(context, model, withIds([id]));
      if (!root) throw noSuchRecord(model);
      const rootId = siteWideId(model, id);
      const lists = Object.entries(edits.children ?? {});
      const relations = context.catalog.relationsOf(root.model);
      const childId = (key: string, child: string): string =>
        siteWideId(relations.find((relation) => relation.key === key)?.target, child);
      const leftOut = new Set(
        lists.flatMap(([key, rows]) => removedRows(rows).map((row) => childId(key, row.id))),
      );
      const owned = await ownedBy(context, root, leftOut);

      const children = Object.fromEntries(lists.map(([key, { create }]) => [key, { create }]));
      const asked = new Map<string, Edits & { path: string }>([
        [
          rootId,
          {
            path: "",
            values: withLinksEdited(context, root, owned, edits.values),
            children,
            draft: edits.draft ?? root.draft,
          },
        ],
      ]);
      for (const [key, { update = [] }] of lists) {
        for (const [index, { id: sent = "", values }] of update.entries()) {
          const child = childId(key, sent);
          const path = `${key}.update.${index}.`;
          // Rows that are shown inline but not owned stay with the original, and are sent unchanged.
          if (!owned.has(child) && Object.keys(values).length > 0) {
            throw refusal(422, "row_not_copied", {}, `${path}id`);
          }
          if (child !== rootId) asked.set(child, { path, values });
        }
      }

      const changeset = new Changeset(context, "save");
      const copies = await idsOfCopies(changeset, owned);
      const startOf = await unlockedStarts(context, [...owned.values()]);
      const originals = new Map<PendingRecord, Original["values"]>();
      for (const [originalId, original] of owned) {
        const { path = `${original.model.key}.`, values = {}, ...rest } = asked.get(originalId) ?? {};
        const copied = copiedValues(context, startOf(original), values, (id) =>
          leftOut.has(id) ? null : copies.get(id),
        );
        const [copy] = await changeset.stage(
          original.model,
          [
            {
              draft: original.draft,
              ...rest,
              values,
              copy: { id: String(copies.get(originalId)), values: copied },
              texts: original.texts,
            },
          ],
          () => ({ path }),
        );
        if (copy) originals.set(copy, original.values);
      }
      if (edits.refreshDefaults) await refreshDefaults(changeset, originals);
      await saveChangeset(context, changeset);
      return answerWith(context, model, String(changeset.records[0]?.id), shape);
    },
    { model: modelKey },
  );
}
