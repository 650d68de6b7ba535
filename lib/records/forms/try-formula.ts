import { type Actor, requireAdministrator } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { sql } from "../../db/sql";
import { FormulaError } from "../../formula/error";
import { Formulas } from "../../formula/formulas";
import type { Locale } from "../../i18n/locale";
import { Catalog } from "../../models/catalog";
import type { Field } from "../../models/definitions";
import { type RecordLink, Refusal } from "../../problems";
import { readPage } from "../../query/page";
import { reading } from "../context";
import { type FieldView, viewField } from "../describe/field-view";
import { projectCurrency } from "../read/currencies";

export interface Trial {
  /** How the value is shown. */
  field: FieldView;
  /** Absent when the model has no records. */
  record?: RecordLink;
  value?: unknown;
  /** Where that differs from record to record. */
  currency?: string;
}

/** Evaluates a formula for a model's first record, as a computed field that is never saved. */
export async function tryFormula(
  actor: Actor,
  modelKey: string,
  formula: string,
  locale: Locale,
): Promise<Trial> {
  requireAdministrator(actor);
  const context = await reading(actor);
  const { definitions, version, timeZone } = context.catalog;
  const { id } = context.catalog.model(modelKey);
  const field: Field = {
    id: 0,
    slot: 0,
    key: "?",
    type: "computed",
    settings: {},
    formulas: { formula: [formula] },
  };
  const models = definitions.models.map((model) =>
    model.id === id ? { ...model, fields: [...model.fields, field] } : model,
  );
  const catalog = new Catalog({ ...definitions, models }, version, timeZone);
  const model = catalog.modelById(id);
  const formulas = Formulas.of(catalog);
  try {
    formulas.checkField(field, "formula");
  } catch (error) {
    throw error instanceof FormulaError ? new Refusal(422, [error.at("formula")]) : error;
  }
  const { items } = await readPage(
    { ...context, catalog },
    {
      model,
      where: () => sql`true`,
      sort: model.list?.sort ?? [],
      limit: 1,
      project(projection, select) {
        const [readLink, readValue] = [
          projection.link(model),
          projection.value(formulas.value(model, field), 5),
        ];
        const readCurrency = projectCurrency(projection, select, formulas.value(model, field));
        return (row) => ({
          record: readLink(row),
          value: readValue(row),
          currency: readCurrency?.(row) || undefined,
        });
      },
    },
  );
  return { field: viewField(rightsOf({ catalog, actor }), model, field, locale), ...items[0] };
}
