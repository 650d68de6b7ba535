import { parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import { sameJson } from "../../json";
import { withColumnLimits } from "../../models/tables/column-types";
import { type Field, isWritable } from "../../models/definitions";
import type { Context } from "../../query/context";
import { withIds } from "../../query/sample";
import { store } from "../../store";
import type { PendingRecord } from "../write/pending";
import { valueOf, type Values } from "../record";
import { readStored } from "../read/stored";

function isTakenAsItIs({ model, catalog }: PendingRecord, field: Field, input: unknown): boolean {
  if (typeof input === "string" && !input.trim()) return false;
  try {
    return sameJson(parseValue(withColumnLimits(model, field), input, catalog.timeZone), input);
  } catch (error) {
    if (error instanceof InvalidValue) return false;
    throw error;
  }
}

/**
 * Other programs can store values that a field would refuse or normalize, such as a list with a duplicate. When such a
 * value is sent back exactly as it was read, it is dropped from the edit.
 */
export async function withoutUnchanged(
  context: Context,
  record: PendingRecord,
  values: Values,
): Promise<Values> {
  const { model, id, isNew } = record;
  if (!store.traits(model).hasOtherWriters || isNew) return values;
  const fields = model.fields.filter((field) => {
    const input = valueOf(values, field.key);
    const isPlain = field.columns && field.type !== "reference" && isWritable(field) && record.maySet(field);
    return isPlain && input !== undefined && !isTakenAsItIs(record, field, input);
  });
  if (fields.length === 0) return values;
  const [stored] = await readStored(context, model, { fields, where: withIds([String(id)]) });
  const echoes = fields.filter((field) => sameJson(values[field.key], stored?.values.get(field)));
  return Object.fromEntries(
    Object.entries(values).filter(([key]) => !echoes.some((field) => field.key === key)),
  );
}
