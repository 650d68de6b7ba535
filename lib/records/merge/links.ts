import { rightsOf } from "../../access/rights";
import { stringifyJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { type Field, isStored, isWritableType, type Model } from "../../models/definitions";
import { crossings, type Link } from "../../models/relations";
import { store } from "../../store";
import type { WriteContext } from "../context";
import { authorizeRelated } from "../grants/permits";
import { readStored, type Stored } from "../read/stored";
import { PendingRecord } from "../write/pending";
import type { Changeset } from "../write/stage/changeset";
import type { Parties } from "./parties";
import { type Edit, referencesInto, referringByAny, stageEdits } from "./referrers";

/** How the links of a many-to-many follow a merge. */

type Values = Map<Field, unknown>;

/** What someone has said about a link, such as an enrolment's grade. */
function detailsOf(catalog: Catalog, { model, near, far }: Link): Field[] {
  return catalog
    .familyFields(model)
    .filter((field) => field !== near && field !== far && isStored(field) && isWritableType(field))
    .filter(({ formulas }) => !formulas.updateFormula);
}

/** Two lines of an order for one product are two facts, unless a rule says that a pair is linked only once. */
function isOncePerPair(catalog: Catalog, link: Link): boolean {
  const { model, near, far } = link;
  if (!store.traits(model).hasTrash || catalog.referencesTo(model).length > 0) return false;
  const isOfPair = (id: number): boolean => id === near.id || id === far.id;
  return (
    detailsOf(catalog, link).length === 0 ||
    catalog.rulesOf(model).some(({ rule }) => rule.type === "unique" && rule.fields.every(isOfPair))
  );
}

/** Where no grant names the links, changing one takes the right to set the field of the record that has it. */
export async function authorizeLinks(context: WriteContext, model: Model, links: Values[]): Promise<void> {
  if (!rightsOf(context).isUngrantedLinkModel(model)) return;
  for (const { model: owner, field, link } of context.catalog.manyToManysIn(model)) {
    const ids = links.flatMap((values) => crossings(link).map(([near]) => values.get(near)));
    await authorizeRelated(
      context,
      owner,
      [...new Set(ids.filter((id) => typeof id === "string"))],
      (permit) => permit.may("update") && permit.maySet("update", field),
    );
  }
}

export async function stageNewLinks(changeset: Changeset, model: Model, links: Values[]): Promise<void> {
  const ids = await changeset.newIds(model, links.length);
  for (const [index, values] of links.entries()) {
    const record = new PendingRecord(changeset.context.catalog, model, null);
    Object.assign(record, { id: ids[index], place: { path: `${model.key}.` } });
    for (const [field, value] of values) record.values.set(field, value);
    changeset.records.push(record);
  }
}

/** Gives the edits that are needed. The other links would be made twice, or would link the kept record to itself. */
function withoutRepeats(
  catalog: Catalog,
  link: Link,
  rows: Stored[],
  edits: Edit[],
  after: (edit: Edit) => Values,
): Edit[] {
  if (!isOncePerPair(catalog, link)) return edits;
  const details = detailsOf(catalog, link);
  const endsOf = (values: Values): unknown[] => [values.get(link.near), values.get(link.far)];
  const keyOf = (values: Values): string =>
    stringifyJson([
      link.symmetrical ? endsOf(values).sort() : endsOf(values),
      details.map((field) => values.get(field) ?? null),
    ]);
  const moving = new Set(edits.map(({ id }) => id));
  const made = new Set(rows.filter(({ id }) => !moving.has(id)).map(({ values }) => keyOf(values)));
  return edits.filter((edit) => {
    const values = after(edit);
    const [[near, far], key] = [endsOf(values), keyOf(values)];
    if (made.has(key) || (near === far && details.length === 0)) return false;
    made.add(key);
    return true;
  });
}

/** Stages the moves of one model's links, and gives those that the kept record gains. */
export async function stageLinkMoves(
  context: WriteContext,
  changeset: Changeset,
  { root, kept, from }: Parties,
  link: Link,
  all: Edit[],
): Promise<Edit[]> {
  const { catalog, db } = context;
  const model = catalog.rootOf(link.model);
  const ends = referencesInto(context, root).get(model) ?? [];
  // The kept record's own links must outlast this transaction, since they stand in for their repeats.
  for (const end of ends) await store.lockReferring(db, model, end, [kept.id], "update");
  const rows = await readStored(context, model, { where: referringByAny(ends, [kept.id, ...from]) });
  const stored = new Map(rows.map(({ id, values }) => [id, values]));
  const after = ({ id, values }: Edit): Values => new Map([...(stored.get(id) ?? []), ...values]);
  // A many-to-many that the kept record's subtype lacks stays with its record, as any other such value does.
  const lacksField = ({ values }: Edit): boolean =>
    model.isLink === true && values.has(link.near) && !catalog.canPointTo(link.near, kept.model);
  const edits = all.filter((edit) => !lacksField(edit));
  await authorizeLinks(context, model, edits.map(after));
  const needed = withoutRepeats(catalog, link, rows, edits, after);
  if (model.isLink) {
    // Such a link is never edited. The old one goes to the trash with its record, and comes back with it.
    await stageNewLinks(changeset, model, needed.map(after));
  } else {
    await stageEdits(context, changeset, model, needed);
    const staying = new Set(needed);
    const ids = edits.flatMap((edit) => (staying.has(edit) ? [] : edit.id));
    if (ids.length > 0) changeset.removals.push({ model, ids });
  }
  return needed;
}
