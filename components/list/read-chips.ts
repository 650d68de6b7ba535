import { parseValue } from "@/lib/fields";
import { isDay } from "@/lib/fields/date";
import { InvalidValue } from "@/lib/fields/field-type";
import { FormulaError } from "@/lib/formula/error";
import { parseFormula } from "@/lib/formula/parse";
import type { Syntax } from "@/lib/formula/syntax";
import { numberFrom } from "@/lib/json";
import type { FieldView } from "@/lib/records/model-view";
import type { FilterOperator } from "../fields/field-ui";
import { type Chip, comparisonSigns, type Condition, needsValue, operandField, type Term } from "./chips";
import { datePresets, writePreset } from "./date-presets";

/** The reverse of `writeFilter`. It runs on the server, so that a list's page does not carry the parser. */

interface Shape {
  subject: Syntax | undefined;
  operator: FilterOperator;
  operands: Syntax[];
}

const OPPOSITES: Partial<Record<FilterOperator, FilterOperator>> = { contains: "lacks", anyOf: "noneOf" };

function shapeOf(syntax: Syntax): Shape | undefined {
  if (syntax.node !== "operator" && syntax.node !== "call") return undefined;
  const [subject, ...operands] = syntax.args;
  const name = syntax.name.text;
  if (name === "not") {
    const inner = subject && shapeOf(subject);
    const operator = inner && OPPOSITES[inner.operator];
    return operator && { ...inner, operator };
  }
  if (name === "in") return { subject, operator: "anyOf", operands };
  if (name === "starts_with") return { subject, operator: "startsWith", operands };
  if (name === "contains") {
    const isOfText = subject?.node === "call" && subject.name.text === "text";
    return isOfText
      ? { subject: subject.args[0], operator: "mentions", operands }
      : { subject, operator: "contains", operands };
  }
  if (operands[0]?.node === "null") {
    return name === "=" || name === "!="
      ? { subject, operator: name === "=" ? "empty" : "filled", operands }
      : undefined;
  }
  const [operator] = Object.entries(comparisonSigns).find(([, sign]) => sign === name) ?? [];
  return operator ? { subject, operator: operator as FilterOperator, operands } : undefined;
}

function constantOf(syntax: Syntax | undefined, sign = ""): unknown {
  if (syntax?.node === "operator" && syntax.name.text === "-" && syntax.args.length === 1 && !sign) {
    return constantOf(syntax.args[0], "-");
  }
  if (syntax?.node === "number") return numberFrom(sign + syntax.digits);
  return !sign && (syntax?.node === "text" || syntax?.node === "boolean") ? syntax.value : undefined;
}

function conditionOf(syntax: Syntax, fields: FieldView[], timeZone: string): Condition | undefined {
  const shape = shapeOf(syntax);
  const field = fields.find(({ key }) => shape?.subject?.node === "name" && key === shape.subject.name.text);
  if (!shape || !field) return undefined;
  if (!needsValue(shape.operator)) return { field: field.key, operator: shape.operator };
  const asList = field.valueType === "choice" && (shape.operator === "is" || shape.operator === "isNot");
  const operator = !asList ? shape.operator : shape.operator === "is" ? "anyOf" : "noneOf";
  const constants = shape.operands.map((operand) => constantOf(operand));
  const { valueType: type, settings } = operandField(field, operator);
  // A day beside a date and time is its midnight, which is how a chart names a period.
  const [first] = constants;
  const single = type === "datetime" && typeof first === "string" && isDay(first) ? `${first}T00:00` : first;
  try {
    const value = parseValue(
      { type, settings },
      operator === "anyOf" || operator === "noneOf" ? constants : single,
      timeZone,
    );
    return value === null ? undefined : { field: field.key, operator, value };
  } catch (error) {
    if (error instanceof InvalidValue) return undefined;
    throw error;
  }
}

/** Brackets that `writeFilter` added come off again, or each edit would add another pair. */
function unbracketed(formula: string): string {
  try {
    const inner = formula.slice(1, -1);
    return formula.startsWith("(") && formula.endsWith(")") && parseFormula(inner) ? inner : formula;
  } catch {
    return formula;
  }
}

function presetTerm(formula: string, fields: FieldView[]): Term | undefined {
  const bare = (text: string): string => text.replace(/^\((.*)\)$/s, "$1").replace(/\s/g, "");
  const written = bare(formula);
  const field = fields.find(({ key }) => key === /^\w+/.exec(written)?.[0]);
  if (field?.valueType !== "date" && field?.valueType !== "datetime") return undefined;
  const value = datePresets.find((preset) => bare(writePreset(field.key, preset)) === written);
  return (
    value && {
      formula: writePreset(field.key, value),
      condition: { field: field.key, operator: "within", value },
    }
  );
}

export function readChips(filter: string, fields: FieldView[], timeZone: string): Chip[] {
  const textOf = ({ start, end }: Syntax): string => filter.slice(start, end);
  const split = (syntax: Syntax, word: "and" | "or"): Syntax[] =>
    syntax.node === "operator" && syntax.name.text === word && !presetTerm(textOf(syntax), fields)
      ? syntax.args.flatMap((part) => split(part, word))
      : [syntax];
  const termOf = (syntax: Syntax): Term =>
    presetTerm(textOf(syntax), fields) ?? {
      formula: unbracketed(textOf(syntax)),
      condition: conditionOf(syntax, fields, timeZone),
    };
  const chipOf = (syntax: Syntax): Chip => {
    const alternatives = split(syntax, "or").map((part) => split(part, "and").map(termOf));
    const isGroup = alternatives.length > 1 && alternatives.flat().some(({ condition }) => condition);
    return { ...termOf(syntax), alternatives: isGroup ? alternatives : undefined };
  };

  if (!filter.trim()) return [];
  try {
    return split(parseFormula(filter), "and").map(chipOf);
  } catch (error) {
    if (error instanceof FormulaError) return [{ formula: filter }];
    throw error;
  }
}
