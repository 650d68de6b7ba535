import { rightsOf } from "../access/rights";
import { unknownName } from "../models/nearest";
import { quotable, refusal } from "../problems";
import type { Changeset } from "./changeset";
import type { PendingRecord } from "./pending";
import { authorizeAlong } from "./permits";
import type { ChildChanges } from "./record";

/** Adds the rows that are created, edited and deleted along with a record, under one of its relations. */
export async function stageChildren(
  changeset: Changeset,
  record: PendingRecord,
  key: string,
  { create = [], update = [], delete: removed = [] }: ChildChanges,
): Promise<void> {
  const rights = rightsOf(changeset.context);
  const relations = [record.model, record.was ?? record.model]
    .flatMap((model) => record.catalog.relationsOf(model))
    .filter(
      ({ link, target, field }) =>
        !link &&
        (rights.showing(target, field) !== false || rights.writing("create", target, field) !== false),
    );
  const relation = relations.find((candidate) => candidate.key === key);
  if (!relation) {
    // Rows of a model with no grant are refused as any other write to it is.
    const barred = record.catalog.relationsOf(record.model).find((other) => other.key === key && !other.link);
    if (barred && !rights.reaches(barred.target)) rights.authorize("create", barred.target);
    return record.report(
      quotable(key),
      "unknown_relation",
      unknownName(
        key,
        relations.map((known) => known.key),
      ),
    );
  }
  await changeset.idOf(record);
  if (!record.isNew) changeset.parents.add(record);
  const parent = { record, relation };
  const at = (verb: string) => (index: number) => ({
    ...record.place,
    path: `${record.place.path}${key}.${verb}.${index}.`,
  });

  const found = await changeset.find(
    relation.target,
    removed.map((id) => ({ id, values: {} })),
    parent,
  );
  const stranger = removed.findIndex((id) => !found.has(id));
  if (stranger >= 0) throw refusal(422, "not_a_child", {}, at("delete")(stranger).path.slice(0, -1));
  const repeated = update.findIndex(
    ({ id = "" }, index) => found.has(id) || update.findIndex((other) => other.id === id) < index,
  );
  if (repeated >= 0) {
    throw refusal(
      422,
      "repeated_key",
      { name: update[repeated]?.id ?? "" },
      `${at("update")(repeated).path}id`,
    );
  }
  // A revealed total would tell what a row adds to it.
  if (changeset.purpose === "preview") {
    await authorizeAlong(changeset.context, relation.target, removed, (permit) => permit.may("delete"));
  }
  if (removed.length > 0) changeset.removals.push({ model: relation.target, ids: removed });
  await changeset.stage(relation.target, update, at("update"), parent);
  for (const child of await changeset.stage(relation.target, create, at("create"), parent)) {
    await changeset.idOf(child);
  }
}
