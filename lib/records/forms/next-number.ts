import { type Actor, requireAdministrator } from "../../access/actor";
import type { SequenceSettings } from "../../fields/sequence";
import { hasDate, kindOf } from "../../fields/traits";
import { FormulaError } from "../../formula/error";
import { inputsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { localDateAndTime } from "../../fields/datetime";
import { Catalog } from "../../models/catalog";
import { type Field, fieldByKey, type Model } from "../../models/definitions";
import { Refusal } from "../../problems";
import type { Context } from "../../query/context";
import { reading } from "../context";
import { completeValues } from "../write/defaults";
import { evaluate } from "../write/evaluate";
import { prefixOf } from "../write/numbers/due";
import { peekNumber } from "../write/numbers/next";
import { PendingRecord } from "../write/pending";

export interface NumberRequest extends SequenceSettings {
  /** The key of the sequence whose counters apply. Without one, counting begins at `start`. */
  field?: string;
  prefixFormula?: string;
}

/** The prefix of a new record that has its defaults, and today for any other date. */
async function prefixToday(context: Context, model: Model, field: Field): Promise<string | null> {
  const { catalog } = context;
  const record = new PendingRecord(catalog, model, null);
  await completeValues(context, model, [record]);
  const now = new Date().toISOString();
  for (const input of inputsOf(Formulas.of(catalog).checkField(field, "prefixFormula").expression)) {
    if (!hasDate(input.type) || record.values.get(input)) continue;
    record.values.set(
      input,
      kindOf(input.type) === "date" ? localDateAndTime(now, catalog.timeZone)[0] : now,
    );
  }
  const [result] = await evaluate(context, model, [record], (projection, select) =>
    projection.text(prefixOf(select, field)),
  );
  return result?.[1] ?? null;
}

/** The number that a sequence with these unsaved settings would give next. Null if that depends on what is typed. */
export async function previewNumber(
  actor: Actor,
  modelKey: string,
  { field: key = "", prefixFormula, ...settings }: NumberRequest,
): Promise<string | null> {
  requireAdministrator(actor);
  const stored = await reading(actor);
  const { definitions, version, timeZone } = stored.catalog;
  const addressed = stored.catalog.model(modelKey);
  const saved = fieldByKey(addressed, key);
  const { id = 0, slot = 0 } = saved?.type === "sequence" ? saved : {};
  const formulas = prefixFormula ? { prefixFormula: [prefixFormula] } : {};
  const field: Field = { id, slot, key: id ? key : "?", type: "sequence", settings, formulas };
  const ownerId = saved && id ? stored.catalog.ownerOf(saved).id : addressed.id;
  const models = definitions.models.map((model) =>
    model.id === ownerId
      ? { ...model, fields: [...model.fields.filter((other) => other.id !== id), field] }
      : model,
  );
  const context = { ...stored, catalog: new Catalog({ ...definitions, models }, version, timeZone) };
  try {
    const prefix = prefixFormula
      ? await prefixToday(context, context.catalog.modelById(addressed.id), field)
      : "";
    return prefix === null ? null : await peekNumber(context, field, prefix);
  } catch (error) {
    throw error instanceof FormulaError ? new Refusal(422, [error.at("prefixFormula")]) : error;
  }
}
