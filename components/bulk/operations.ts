import { fieldTypes } from "@/lib/fields";
import { centPlaces } from "@/lib/i18n/numbers";
import { digitsOf } from "@/lib/json";
import type { FieldView } from "@/lib/records/describe/field-view";

/** The ways to change a field other than setting it to a value. Each is sent as a formula. */

const FORMULAS = {
  increase: (key: string, amount: string) => `${key} + (${amount})`,
  decrease: (key: string, amount: string) => `${key} - (${amount})`,
  increaseByPercent: (key: string, share: string) => `${key} * (1 + (${share}))`,
  decreaseByPercent: (key: string, share: string) => `${key} * (1 - (${share}))`,
  later: (key: string, days: string) => `add_days(${key}, ${days})`,
  earlier: (key: string, days: string) => `add_days(${key}, -(${days}))`,
};

export type Adjustment = keyof typeof FORMULAS;

export type Operation = "set" | "copy" | Adjustment;

const kindOf = ({ valueType }: FieldView) => fieldTypes[valueType].kind;

const isNumber = (field: FieldView): boolean => kindOf(field) === "integer" || kindOf(field) === "decimal";

/** Whether every value of `source` would mean the same in `target`. */
function fits(source: FieldView, target: FieldView): boolean {
  const [given, held] = [source.settings.options, target.settings.options];
  if (given || held) {
    const isHeld = (option: { key: string }) => held?.some(({ key }) => key === option.key);
    return source.valueType === target.valueType && (given ?? []).every(isHeld);
  }
  if (isNumber(target)) return isNumber(source);
  if (fieldTypes[target.valueType].freeText) return kindOf(source) === "text";
  if (source.valueType !== target.valueType || target.valueType === "references") return false;
  return source.targets.every(({ key, parent }) =>
    target.targets.some((to) => [key, parent].includes(to.key)),
  );
}

export function sourcesFor(field: FieldView, fields: FieldView[]): FieldView[] {
  return fields.filter((source) => source.id !== field.id && fits(source, field));
}

export function operationsFor(field: FieldView, fields: FieldView[]): Operation[] {
  const kind = kindOf(field);
  const adjustments: Adjustment[] =
    isNumber(field) || kind === "duration"
      ? ["increase", "decrease", "increaseByPercent", "decreaseByPercent"]
      : kind === "date" || kind === "datetime"
        ? ["later", "earlier"]
        : [];
  return ["set", ...adjustments, ...(sourcesFor(field, fields).length > 0 ? (["copy"] as const) : [])];
}

/** What is typed for an operation, as a field. An amount is not bound by the field's own limits. */
export function operandOf(field: FieldView, operation: Operation): FieldView {
  switch (operation) {
    case "increase":
    case "decrease":
      return { ...field, settings: { ...field.settings, min: undefined, max: undefined } };
    case "increaseByPercent":
    case "decreaseByPercent":
      return { ...field, valueType: "decimal", settings: { percent: true } };
    case "later":
    case "earlier":
      return { ...field, valueType: "integer", settings: {} };
    default:
      return field;
  }
}

const USUAL_CENT_PLACES = 2;

/** A percentage must not make fractions of a cent. The server rounds only a field that has its own decimal places. */
function inCents({ key, settings, currencyVaries }: FieldView, formula: string): string {
  const { scale, currency } = settings;
  if (scale !== undefined || !(currency || currencyVaries)) return formula;
  const places = currency ? centPlaces(currency) : USUAL_CENT_PLACES;
  // A price that is finer already, as that of one screw may be, stays so.
  return `if(${key} = round(${key}, ${places}), round(${formula}, ${places}), ${formula})`;
}

export function adjustmentFormula(field: FieldView, adjustment: Adjustment, operand: unknown): string {
  const formula = FORMULAS[adjustment](field.key, digitsOf(operand) ?? String(operand));
  return adjustment === "increaseByPercent" || adjustment === "decreaseByPercent"
    ? inCents(field, formula)
    : formula;
}
