import type { Actor } from "../access/actor";
import type { Permit } from "../access/permit";
import { rightsOf } from "../access/rights";
import { sql } from "../db/sql";
import { named } from "../i18n/text";
import { asIn, type Field, isWritable, type Model } from "../models/definitions";
import type { Link, Relation } from "../models/relations";
import { type Problem, refusal, refuseIfAny } from "../problems";
import { Projection, type Row } from "../query/projection";
import { Select } from "../query/select";
import { store } from "../store";
import { holdRecord } from "./admit";
import { Changeset } from "./changeset";
import { type WriteContext, writing } from "./context";
import { linkChanges, manyToManyOf } from "./link-events";
import { editableOwners, seenLinks, storedLinks } from "./links";
import { projectPermit } from "./permits";
import { readRecord } from "./read";
import type { RecordData, Values } from "./record";
import { stageReturn } from "./restore";
import { atVersions, readStored, type Stored } from "./stored";
import { holdTrash, trashedWith } from "./trash";
import { saveChangeset } from "./write";

/** A revert is an ordinary edit that happens to bring back old values, so it is checked and logged as one. */

/**
 * The values that the version remembers. One that did not convert reads as empty, and writing that would pass for
 * having brought it back.
 */
async function valuesToReturn(context: WriteContext, model: Model, old: Stored): Promise<[Field, unknown][]> {
  const select = new Select(context, model, store.versions(model, [old.id]));
  const projection = new Projection(context.catalog, select);
  const readers = [...old.values.keys()].map((field) => ({
    field,
    read: projection.text(store.unconverted(field, select.source.alias)),
    isRemembered: projection.isTrue(store.remembers(field, select.source.alias)),
  }));
  projection.text(select.id);
  const [row = {}] = await context.db.$queryRaw<
    Row[]
  >`SELECT ${projection.columns} FROM ${select.from} WHERE ${atVersions([old]).where(select)}`;
  const lost = readers.filter(({ read }) => read(row) !== null);
  refuseIfAny(
    422,
    lost.map(({ field }): Problem => ({
      path: field.key,
      code: "old_value_does_not_fit",
      params: { field: named(field) },
    })),
  );
  return readers
    .filter(({ isRemembered }) => isRemembered(row))
    .map(({ field }) => [field, old.values.get(field)]);
}

/** What the actor's grants make of the record as it was in a version. */
async function permitThen(context: WriteContext, model: Model, old: Stored): Promise<Permit | undefined> {
  if (rightsOf(context).areFull) return undefined;
  const select = new Select({ ...context, withTrash: true }, model, store.versions(model, [old.id]));
  const projection = new Projection(context.catalog, select);
  const read = projectPermit(projection, select);
  const [row = {}] = await context.db.$queryRaw<
    Row[]
  >`SELECT ${projection.columns} FROM ${select.from} WHERE ${atVersions([old]).where(select)}`;
  return read(row);
}

/** From the reverse side, only the links that its own later edits changed are the record's to take back. */
async function editedSince(context: WriteContext, link: Link, model: Model, old: Stored): Promise<string[]> {
  const later = await readStored(context, context.catalog.rootOf(model), {
    fields: [],
    where: (select) => sql`${select.hasId([old.id])} AND ${select.version} > ${String(old.version)}::bigint`,
    withOld: true,
  });
  const changes = await linkChanges(
    context,
    link,
    old.id,
    later.map(({ since }) => since),
  );
  return [...changes.values()].flatMap(({ added, removed }) => [...added, ...removed].map(({ id }) => id));
}

/**
 * Gives the edit that brings a record's links back to how they were at a moment, or only those to the records `among`.
 * A link with fields of its own returns from the trash instead.
 */
export async function revertLinks(
  changeset: Changeset,
  context: WriteContext,
  relation: Relation & { link: Link },
  recordId: string,
  moment: string,
  among?: Set<string>,
): Promise<{ add: string[]; remove: string[] }> {
  const { key, link, target } = relation;
  const linksAt = async (asOf?: string): Promise<Map<string, string>> => {
    const links = await seenLinks(
      { ...context, withTrash: true },
      relation,
      await storedLinks({ ...context, asOf }, link, recordId),
    );
    return new Map(links.filter((row) => among?.has(row.target) ?? true).map((row) => [row.target, row.id]));
  };
  const [then, now] = [await linksAt(moment), await linksAt()];
  // A link to a record that has since been deleted went with that record.
  const missing = await store.lock(
    context.db,
    target,
    [...then.keys()].filter((id) => !now.has(id)),
    "refer",
  );
  const add: string[] = [];
  for (const id of missing.keys()) {
    const returning = link.model.isLink
      ? undefined
      : await trashedWith(context, link.model, [String(then.get(id))]);
    if (returning?.size) await stageReturn(changeset, context, returning, { path: `${key}.` });
    else add.push(id);
  }
  return { add, remove: [...now.keys()].filter((id) => !then.has(id)) };
}

export function revertRecord(
  actor: Actor,
  modelKey: string,
  id: string,
  version: number,
): Promise<RecordData> {
  return writing(actor, async (context) => {
    const { catalog } = context;
    const addressed = catalog.model(modelKey);
    const root = catalog.rootOf(addressed);
    await holdTrash(context);
    const permit = await holdRecord(context, "update", addressed, id);
    const [old] = await readStored(context, root, atVersions([{ id, version }]));
    const then = old && (await permitThen(context, root, old));
    if (!old || then?.may("read") === false) throw refusal(422, "unknown_version", {}, "version");
    const { model } = old;
    if (!model) throw refusal(422, "old_subtype_removed", {}, "version");
    const returns = (field: Field): boolean =>
      isWritable(asIn(model, field)) &&
      (then?.shows(field) ?? true) &&
      (permit?.as(model).maySet("update", field) ?? true);
    const returning = await valuesToReturn(context, root, {
      ...old,
      values: new Map([...old.values].filter(([field]) => returns(field))),
    });

    const changeset = new Changeset(context, "save");
    const values: Values = Object.fromEntries(returning.map(([{ key }, value]) => [key, value]));
    // What links a table had at some moment is not known.
    for (const relation of manyToManyOf(catalog, model).filter(
      (one) =>
        !one.link.model.table &&
        (one.isReverse ? isWritable(one.field) && (permit?.knows(one) ?? true) : returns(one.field)),
    )) {
      const edited = relation.isReverse
        ? await editableOwners(context, relation, await editedSince(context, relation.link, model, old))
        : undefined;
      values[relation.key] = await revertLinks(changeset, context, relation, id, old.since, edited);
    }
    const change = { id, model: model.key, values, draft: old.draft && model.drafts === true };
    await changeset.stage(root, [change], () => ({ path: "" }));
    context.operation.isRevert = true;
    await saveChangeset(context, changeset);
    return readRecord(context, root, id);
  });
}
