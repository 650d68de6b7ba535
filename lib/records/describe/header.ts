import { canTotal, isComputed, isSingleChoice } from "../../fields/traits";
import type { Formulas } from "../../formula/formulas";
import { type Field, fieldsByIds, isWritable, type Model } from "../../models/definitions";
import { holdsMoney } from "./row-totals";

const MOST_FIGURES = 4;
const STATUS_KEY = /(^|_)(status|state|stage)$/;

/** A choice that nobody may edit is one that actions set, and so the state of a workflow. */
function usualStatus(formulas: Formulas, fields: Field[]): Field | undefined {
  const choices = fields.filter((field) => isSingleChoice(formulas.asTyped(field).type));
  const stored = choices.filter(({ type }) => !isComputed(type));
  const fixed = stored.filter((field) => !isWritable(field));
  const isNamed = ({ key }: Field): boolean => STATUS_KEY.test(key);
  return fixed.find(isNamed) ?? fixed[0] ?? choices.find(isNamed) ?? stored[0];
}

function usualFigures(formulas: Formulas, fields: Field[]): Field[] {
  const figures = fields.filter((field) => {
    const { type, settings } = formulas.asTyped(field);
    return isComputed(field.type) && canTotal(type) && !settings.ungrouped;
  });
  const rank = (field: Field): number => Number(!holdsMoney(formulas, field));
  return figures.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_FIGURES);
}

/** The keys of the fields that stand beside a record's title, among those that the caller sees. */
export function viewHeader(formulas: Formulas, model: Model, visible: Field[]): string[] {
  const shown = model.form?.header
    ? fieldsByIds(model, model.form.header).filter((field) => visible.includes(field))
    : [usualStatus(formulas, visible), ...usualFigures(formulas, visible)];
  return shown.flatMap((field) => field?.key ?? []);
}
