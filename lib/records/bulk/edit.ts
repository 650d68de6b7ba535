import { rightsOf } from "../../access/rights";
import { root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { stringifyJson } from "../../json";
import type { Model } from "../../models/definitions";
import type { RecordLink } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { selectFew } from "../../query/sample";
import type { WriteContext } from "../context";
import { recordSizes } from "../read/sizes";
import type { Values } from "../record";
import { dryRun } from "../write/savepoints";
import { type Batches, saveInBatches } from "./batches";
import { checkFormulas, type Edit, withResults } from "./formulas";

/** One record's edited fields, before and after a dry run. */
export interface EditSample extends RecordLink {
  before: Values;
  after: Values;
}

const SAMPLES = 5;

export function editedKeys({ values, formulas }: Edit): string[] {
  return Object.keys({ ...values, ...formulas });
}

/** Edits locked records, and returns how many changed. */
export async function editRecords(
  context: WriteContext,
  model: Model,
  ids: string[],
  edit: Edit,
  onProgress?: Batches["onProgress"],
): Promise<number> {
  const { values = {} } = edit;
  const [storedSize, sentSize] = [await recordSizes(context, model, ids), stringifyJson(values).length];
  return withResults(context, model, ids, checkFormulas(context, model, edit), (results) =>
    saveInBatches(context, {
      ...{ model, ids, keys: editedKeys(edit), onProgress },
      sizeOf: (id) => storedSize(id) + sentSize + results.sizeOf(id),
      async inputsFor(batch) {
        const worked = await results.next(batch);
        return batch.map((id, index) => ({ id, values: { ...values, ...worked[index] } }));
      },
    }),
  );
}

async function readEdited(
  context: Context,
  model: Model,
  ids: string[],
  keys: string[],
): Promise<{ link: RecordLink; values: Values }[]> {
  const { db, catalog } = context;
  const select = selectFew(asSeen(context), model, ids);
  const projection = new Projection(catalog, select);
  const readLink = projection.link(model);
  const readers = rightsOf(context)
    .visibleFields(model)
    .filter(({ key, type }) => keys.includes(key) && type !== "references")
    .flatMap((field) => {
      const value = Formulas.of(catalog).named(root("subject", model), field.key)?.expression;
      return value ? { key: field.key, read: projection.value(value) } : [];
    });
  const rows = await db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId(ids)} ORDER BY ${select.id}`;
  return rows.map((row) => ({
    link: readLink(row),
    values: Object.fromEntries(readers.map(({ key, read }) => [key, read(row)])),
  }));
}

/** Makes the edit and takes it back, throwing any refusal. Tells what it did to the first few records. */
export async function tryEdit(
  context: WriteContext,
  model: Model,
  ids: string[],
  edit: Edit,
): Promise<EditSample[]> {
  const read = () => readEdited(context, model, ids.slice(0, SAMPLES), editedKeys(edit));
  const before = await read();
  let after = before;
  await dryRun(context, async (trial) => {
    await editRecords(trial, model, ids, edit);
    after = await read();
  });
  return before.flatMap(({ link, values }) => {
    const edited = after.find((record) => record.link.id === link.id);
    return edited ? { ...link, before: values, after: edited.values } : [];
  });
}
