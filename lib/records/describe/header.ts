import { canTotal, isComputed, isSingleChoice } from "../../fields/traits";
import { isWritable, type Model } from "../../models/definitions";
import type { FieldView } from "./model-view";

const MOST_FIGURES = 4;
const STATUS_KEY = /(^|_)(status|state|stage)$/;

/** A choice that nobody may edit is one that actions set, and so the state of a workflow. */
function usualStatus(model: Model, fields: FieldView[]): FieldView | undefined {
  const choices = fields.filter(({ valueType }) => isSingleChoice(valueType));
  const stored = choices.filter(({ type }) => !isComputed(type));
  const fixed = stored.filter(({ id }) =>
    model.fields.some((field) => field.id === id && !isWritable(field)),
  );
  const isNamed = ({ key }: FieldView): boolean => STATUS_KEY.test(key);
  return fixed.find(isNamed) ?? fixed[0] ?? choices.find(isNamed) ?? stored[0];
}

function usualFigures(fields: FieldView[]): FieldView[] {
  const figures = fields.filter(({ type, valueType }) => isComputed(type) && canTotal(valueType));
  const isMoney = ({ settings }: FieldView): number => Number(settings.currency !== undefined);
  return figures.toSorted((a, b) => isMoney(b) - isMoney(a)).slice(0, MOST_FIGURES);
}

/** The keys of the fields that stand beside a record's title, among those that the caller sees. */
export function viewHeader(model: Model, fields: FieldView[]): string[] {
  const chosen = model.form?.header?.map((id) => fields.find((field) => field.id === id));
  return (chosen ?? [usualStatus(model, fields), ...usualFigures(fields)]).flatMap(
    (field) => field?.key ?? [],
  );
}
