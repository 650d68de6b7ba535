import { rightsOf } from "../../../access/rights";
import { unknownName } from "../../../models/nearest";
import { quotable, refusal } from "../../../problems";
import type { Staging } from "./staging";
import { departedRows, reportDeparted, reportEdited } from "../../owned/stale-rows";
import type { PendingRecord } from "../pending";
import { authorizeRelated } from "../../grants/permits";
import { type RecordInput, type ChildInputs, removedRows } from "../../record";

function isEdit({ values, model, draft, children }: RecordInput): boolean {
  const hasRows = Object.values(children ?? {}).some(
    (rows) => rows.create?.length || rows.delete?.length || rows.update?.some(isEdit),
  );
  return Object.keys(values).length > 0 || model !== undefined || draft !== undefined || hasRows;
}

/** Adds the rows that are created, edited and deleted along with a record, under one of its relations. */
export async function stageChildren(
  changeset: Staging,
  record: PendingRecord,
  key: string,
  inputs: ChildInputs,
): Promise<void> {
  const { context, purpose } = changeset;
  const rights = rightsOf(context);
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
  const pathOf = (verb: string, index: number): string => `${key}.${verb}.${index}`;
  const placeAt = (path: string) => ({ ...record.place, path: `${record.place.path}${path}.` });
  const removed = removedRows(inputs).map((row, index) => ({ ...row, path: pathOf("delete", index) }));
  const updated = (inputs.update ?? []).map((input, index) => ({
    ...input,
    id: input.id ?? "",
    path: pathOf("update", index),
  }));
  const named = [...removed.map((row) => ({ ...row, values: {} })), ...updated];

  const found = await changeset.find(relation.target, named, { record, relation });
  const isFound = ({ id }: { id: string }): boolean => found.has(id);
  const departed = await departedRows(
    context,
    record,
    relation,
    named.filter((row) => !isFound(row)),
  );
  const stranger = removed.find((row) => !isFound(row) && !departed.has(row.id));
  if (stranger) throw refusal(422, "not_a_child", {}, record.place.path + stranger.path);
  const repeated = updated.find(
    ({ id }, index) => named.findIndex((other) => other.id === id) < removed.length + index,
  );
  if (repeated) throw refusal(422, "repeated_key", { name: repeated.id }, `${placeAt(repeated.path).path}id`);

  const going = removed.filter(isFound);
  const ids = going.map(({ id }) => id);
  if (purpose === "save") {
    await reportEdited(context, record, relation, going);
    for (const { id, path } of updated.filter((row) => departed.has(row.id) && isEdit(row))) {
      await reportDeparted(context, record, relation, id, path);
    }
  } else {
    // A total that the actor can see would reveal what a row adds to it.
    await authorizeRelated(context, relation.target, ids, (permit) => permit.may("delete"));
  }
  if (ids.length > 0) changeset.removals.push({ model: relation.target, ids });

  const parent = { record, relation, found };
  const staying = updated.filter(({ id }) => !departed.has(id));
  await changeset.stage(relation.target, staying, (index) => placeAt(staying[index]?.path ?? ""), parent);
  const atCreate = (index: number) => placeAt(pathOf("create", index));
  for (const child of await changeset.stage(relation.target, inputs.create ?? [], atCreate, parent)) {
    await changeset.idOf(child);
  }
}
