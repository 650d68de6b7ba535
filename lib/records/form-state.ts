import { type Actor, authorize } from "../access/actor";
import { allOf, type Sql, sql } from "../db/sql";
import { Formulas } from "../formula/formulas";
import { fieldByKey, type Model } from "../models/definitions";
import { quotable, type RecordLink, refusal, refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { type Page, readPage } from "../query/page";
import { sampleRecords, withIds } from "../query/sample";
import { searchCondition } from "../query/search";
import type { Select } from "../query/select";
import { store } from "../store";
import { FieldConditions } from "./conditions";
import { reading } from "./context";
import { fillDefaults } from "./defaults";
import { evaluate } from "./evaluate";
import { PendingRecord, refuseProblems } from "./pending";
import { DEFAULT_PAGE_SIZE, noSuchRecord, projectValues } from "./read";
import type { FieldState, Preview, Values } from "./record";
import { holdTargets } from "./validate";

/** What a form asks about values that it has not saved. Nothing here stores anything. */

export interface FormState {
  id?: string;
  values: Values;
}

export interface ChoicesRequest extends FormState {
  search?: string;
  cursor?: string;
}

async function unsavedRecord(
  context: Context,
  model: Model,
  { id, values }: FormState,
): Promise<PendingRecord> {
  authorize(context.actor, "read", model);
  if (id !== undefined && !(store.isId(id) && (await sampleRecords(context, model, withIds([id]))).count)) {
    throw noSuchRecord(model);
  }
  const record = new PendingRecord(context.catalog, model, id ?? null).accept(values, { readOnly: "ignore" });
  refuseProblems(422, [record]);
  // An unusable default or a vanished target reads as empty here, and is for the save to refuse.
  await holdTargets(context, model, [record]);
  await fillDefaults(context, model, [record]);
  return record;
}

export async function previewRecord(actor: Actor, modelKey: string, state: FormState): Promise<Preview> {
  const context = await reading(actor);
  const model = context.catalog.model(modelKey);
  const record = await unsavedRecord(context, model, state);
  refuseIfAny(
    422,
    record.problems.filter(({ path }) => Object.hasOwn(state.values, path)),
  );
  if (model.fields.length === 0) return { values: {}, fields: {} };
  const conditional = model.fields.filter(
    ({ formulas }) => formulas.visibleWhen || formulas.requiredWhen || formulas.choices,
  );
  const results = await evaluate(context, model, [record], (projection, select) => {
    const readValues = projectValues(context, projection, model);
    const states = conditional.map((field) => {
      const { visible, required, fits } = new FieldConditions(context.catalog, select, model, field);
      return {
        key: field.key,
        visible: projection.isTrue(visible),
        required: projection.isTrue(required),
        fits: projection.isTrue(fits),
      };
    });
    return (row): Preview => ({
      values: readValues(row),
      fields: Object.fromEntries(
        states.map(({ key, visible, required, fits }): [string, FieldState] => [
          key,
          { visible: visible(row), required: required(row), fits: fits(row) },
        ]),
      ),
    });
  });
  return results.map(([, preview]) => preview)[0] as Preview;
}

/** The records that a reference may point to, for a form in the given state. */
export async function listChoices(
  actor: Actor,
  modelKey: string,
  fieldKey: string,
  request: ChoicesRequest,
): Promise<Page<RecordLink>> {
  const context = await reading(actor);
  const { catalog } = context;
  const model = catalog.model(modelKey);
  const record = await unsavedRecord(context, model, request);
  const field = fieldByKey(model, fieldKey);
  const target = catalog.findModel(field?.settings.to);
  if (!field || !target) throw refusal(404, "no_such_reference", { name: quotable(fieldKey) });
  authorize(actor, "read", target);

  const choices = Formulas.of(catalog).find(model, field, "choices");
  const isOffered = (select: Select): Sql => {
    if (!choices) return sql`true`;
    const edited = select.beside(store.unsaved(model, [record], actor.userId));
    return select.condition(choices, { subject: select.source, edited });
  };
  return readPage(context, {
    model: target,
    where: (select) =>
      allOf([
        isOffered(select),
        searchCondition(catalog, select, target, request.search ?? "", { withTitle: true }),
      ]),
    sort: [{ by: "_title", descending: false }],
    cursor: request.cursor,
    limit: DEFAULT_PAGE_SIZE,
    project: (projection) => projection.link(target),
  });
}
