import { fieldTypes } from "../../../fields";
import { type Expression, inputsOf, partsOf } from "../../../formula/expression";
import { Formulas } from "../../../formula/formulas";
import { sameJson } from "../../../json";
import { asIn, type Field, type Model, writtenFields } from "../../../models/definitions";
import { isKeyField, siteWideId } from "../../../models/tables";
import type { Context } from "../../../query/context";
import { withIds } from "../../../query/sample";
import type { Changeset } from "../stage/changeset";
import { evaluate } from "../evaluate";
import { byModel, type PendingRecord } from "../pending";
import { Holds, leavesFree } from "../../locked/holds";
import { readStored } from "../../read/stored";
import { derivations } from "./derivations";

/**
 * Refreshes defaults in a form. For example, a line that gets another product takes its price, unless one was typed.
 */

type Values = Map<Field, unknown>;

/** An edit's starting values, and which of the values that defaults read have changed since. */
interface Edit {
  before: Values;
  changed: Set<Field>;
}

/** A slug and a table's key name their record, so they stay as they are. */
function refreshable({ context }: Changeset, model: Model): [Field, Expression][] {
  return [...derivations(Formulas.of(context.catalog), model)].filter(
    ([field]) => fieldTypes[field.type].autoFill !== "slug" && !isKeyField(model, field),
  );
}

function isTyped(record: PendingRecord, field: Field): boolean {
  return (
    (record.values.has(field) && !record.copied.has(field)) ||
    record.isRefused(field) ||
    [...record.typed.keys()].some((computed) => writtenFields(record.model, computed).includes(field))
  );
}

/** The fields that a formula reads from the record behind one of its own references: `customer` in `order.customer.rate`. */
function inputsBehind(expression: Expression): [reference: Field, inputs: Set<Field>][] {
  return partsOf(expression).flatMap(({ part }): [Field, Set<Field>][] => {
    if (!("of" in part) || part.of.node !== "field" || part.of.of.node !== "root") return [];
    return [[part.of.field, inputsOf({ ...part, of: { ...part.of.of, type: part.of.type } })]];
  });
}

async function readEdits(
  { context, records }: Changeset,
  originals: Map<PendingRecord, Values>,
): Promise<Map<PendingRecord, Edit>> {
  const found = new Map(originals);
  for (const [model, batch] of byModel(records.filter(({ isNew }) => !isNew))) {
    const fields = model.fields.filter(
      ({ type, formulas }) => type === "reference" || formulas.defaultFormula,
    );
    const where = withIds(batch.map(({ id }) => String(id)));
    const rows = await readStored(context, context.catalog.rootOf(model), { fields, where });
    const stored = new Map<string | null, Values>(rows.map(({ id, values }) => [id, values]));
    for (const record of batch) found.set(record, stored.get(record.id) ?? new Map());
  }
  return new Map(
    [...found].map(([record, before]) => {
      const changed = [...record.values.keys()].filter(
        (field) =>
          field.type === "reference" &&
          isTyped(record, field) &&
          !sameJson(record.values.get(field), before.get(field) ?? null),
      );
      return [record, { before, changed: new Set(changed) }];
    }),
  );
}

/** A locked field keeps its value when an excepted reference changes. The records are of one model. */
async function withoutLocked(
  context: Context,
  field: Field,
  records: PendingRecord[],
): Promise<PendingRecord[]> {
  const stored = records.filter(({ isNew }) => !isNew);
  if (!stored[0]) return records;
  const holds = new Holds(context);
  await holds.load(
    stored[0].model,
    stored.map(({ id }) => String(id)),
  );
  return records.filter(({ model, id }) =>
    holds.on(model, String(id)).every((hold) => leavesFree(hold, field)),
  );
}

/**
 * Recomputes each default that reads a changed reference, directly or through another such default or the row's parent.
 * `originals` has the values that copies started from.
 */
export async function refreshDefaults(
  changeset: Changeset,
  originals = new Map<PendingRecord, Values>(),
): Promise<void> {
  const { records, context } = changeset;
  const batches = [...byModel(records)].map(([model, batch]) => ({
    model,
    batch,
    defaults: refreshable(changeset, model),
  }));
  if (batches.every(({ defaults }) => defaults.length === 0)) return;
  const edits = await readEdits(changeset, originals);
  const editsById = new Map([...edits].map(([{ model, id }, edit]) => [siteWideId(model, id), edit]));
  const reads = (edit: Edit | undefined, inputs: Set<Field>): boolean =>
    [...inputs].some((input) => edit?.changed.has(input));
  const editBehind = ({ values }: PendingRecord, reference: Field): Edit | undefined =>
    editsById.get(siteWideId(context.catalog.targetsOf(reference)[0], values.get(reference)));

  for (const { model, batch, defaults } of batches) {
    for (const [field, expression] of defaults) {
      const [inputs, behind] = [inputsOf(expression), inputsBehind(expression)];
      const isStale = (record: PendingRecord): boolean =>
        reads(edits.get(record), inputs) ||
        behind.some(([reference, far]) => reads(editBehind(record, reference), far));
      const stale = await withoutLocked(
        context,
        field,
        batch.filter((record) => edits.has(record) && !isTyped(record, field) && isStale(record)),
      );
      const results = await evaluate(changeset.view, model, stale, (projection) =>
        projection.bare(expression),
      );
      for (const [record, value] of results) {
        if (value === null) record.values.set(field, asIn(model, field).default ?? null);
        else record.set(field, value);
        if (!record.maySet(field) || asIn(model, field).readOnly) record.automatic.add(field);
        const edit = edits.get(record);
        if (!sameJson(record.values.get(field), edit?.before.get(field))) edit?.changed.add(field);
      }
    }
  }
}
