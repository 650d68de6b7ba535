import { fieldTypes, parseValue } from "@/lib/fields";
import { InvalidValue } from "@/lib/fields/field-type";
import { hasDate, isSingleChoice, kindOf } from "@/lib/fields/traits";
import type { Syntax } from "@/lib/formula/syntax";
import { numberFrom } from "@/lib/json";
import { sameJson } from "@/lib/json";
import {
  allOf,
  asGroup,
  type Comparison,
  type Condition,
  endOf,
  type Group,
  isAboutRelated,
  needsValue,
  type Operator,
  type Path,
  treeAt,
  valueField,
} from "./condition";
import { datePresets, writePreset } from "./date-presets";
import { parsed, readPath, textOf } from "./read-path";
import { isSet, type Scope, scopeInside } from "./scope";
import { comparisonSigns, writeAncestors, writePath } from "./write-condition";

/** The reverse of `writeCondition`. A list runs it on the server, so that its page does not carry the parser. */

export interface Source {
  formula: string;
  scope: Scope;
  /** The zone for a time that is written without an offset. */
  timeZone: string;
}

interface Shape {
  subject: Syntax | undefined;
  operator: Operator;
  operands: Syntax[];
}

type Row = Omit<Comparison, "kind">;

const OPPOSITES: Partial<Record<Operator, Operator>> = { contains: "lacks", anyOf: "noneOf", some: "none" };

const CALLS = new Map<string, Operator>([
  ["in", "anyOf"],
  ["any", "some"],
  ["starts_with", "startsWith"],
  ["matches", "matches"],
  ["contains", "contains"],
  ...Object.entries(comparisonSigns).map(([operator, sign]): [string, Operator] => [
    sign,
    operator as Operator,
  ]),
]);

const isOperator = (syntax: Syntax, name: string): syntax is Extract<Syntax, { node: "operator" }> =>
  syntax.node === "operator" && syntax.name.text === name;

function shapeOf(syntax: Syntax): Shape | undefined {
  if (syntax.node !== "operator" && syntax.node !== "call") return undefined;
  const [subject, ...operands] = syntax.args;
  if (syntax.name.text === "not") {
    const inner = subject && shapeOf(subject);
    const operator = inner && OPPOSITES[inner.operator];
    return operator && { ...inner, operator };
  }
  const operator = CALLS.get(syntax.name.text);
  if (operator === "contains" && subject?.node === "call" && subject.name.text === "text") {
    return { subject: subject.args[0], operator: "mentions", operands };
  }
  const [right] = operands;
  const isNothing = right?.node === "null" || (right?.node === "text" && right.value === "");
  if (isNothing && (operator === "is" || operator === "isNot")) {
    return { subject, operator: operator === "is" ? "empty" : "filled", operands: [] };
  }
  return operator && { subject, operator, operands };
}

function constantOf(syntax: Syntax | undefined, sign = ""): unknown {
  if (syntax && isOperator(syntax, "-") && syntax.args.length === 1 && !sign) {
    return constantOf(syntax.args[0], "-");
  }
  if (syntax?.node === "number") return numberFrom(sign + syntax.digits);
  return !sign && (syntax?.node === "text" || syntax?.node === "boolean") ? syntax.value : undefined;
}

function withValue({ timeZone }: Source, subject: Path, shape: Shape): Row | undefined {
  const constants = shape.operands.map((operand) => constantOf(operand));
  const asList: Partial<Record<Operator, Operator>> = { is: "anyOf", isNot: "noneOf" };
  const operator = (isSingleChoice(endOf(subject).valueType) && asList[shape.operator]) || shape.operator;
  const input = operator === "anyOf" || operator === "noneOf" ? constants : constants[0];
  const { valueType: type, settings } = valueField(subject, operator, input);
  // Parsing would trim the text, and the row would then say something other than its formula.
  if (fieldTypes[type].freeText && typeof input === "string" && input) {
    return { subject, operator, value: input };
  }
  try {
    const value = parseValue({ type, settings }, input, timeZone);
    return value === null ? undefined : { subject, operator, value };
  } catch (error) {
    if (error instanceof InvalidValue) return undefined;
    throw error;
  }
}

/** Related records, with the condition in their `[…]`. */
export function readSet(source: Source, syntax?: Syntax): { path: Path; where: Group } | undefined {
  const whole = readPath(source.formula, syntax, source.scope);
  if (whole || syntax?.node !== "subset") {
    return whole && isSet(endOf(whole)) ? { path: whole, where: allOf([]) } : undefined;
  }
  const path = readPath(source.formula, syntax.of, source.scope);
  if (!path || !isSet(endOf(path))) return undefined;
  const inside = { ...source, scope: scopeInside(source.scope, path) };
  return { path, where: asGroup(readPart(inside, syntax.condition)) };
}

function readComparison(source: Source, syntax: Syntax): Row | undefined {
  const pathOf = (part: Syntax | undefined): Path | undefined => readPath(source.formula, part, source.scope);
  const isDenied = isOperator(syntax, "not");
  const flag = pathOf(isDenied ? syntax.args[0] : syntax);
  if (flag && kindOf(endOf(flag).valueType) === "boolean") {
    return { subject: flag, operator: "is", value: !isDenied };
  }

  const shape = shapeOf(syntax);
  if (!shape) return undefined;
  const { operator, operands } = shape;
  if (isAboutRelated(operator)) {
    const set = operands.length === 0 ? readSet(source, shape.subject) : undefined;
    return set && { subject: set.path, operator, where: set.where };
  }
  const subject = pathOf(shape.subject);
  if (!subject || !needsValue(operator)) return subject && { subject, operator };
  if (operator === "anyOf" || operator === "noneOf") return withValue(source, subject, shape);
  if (operands.length !== 1) return undefined;
  const against = pathOf(operands[0]);
  const isOwnPast = against && writePath(against) === `$old.${writePath(subject)}` && !source.scope.edited;
  if (isOwnPast && operator === "isNot") return { subject, operator: "changed" };
  return against ? { subject, operator, against } : withValue(source, subject, shape);
}

function readPreset({ formula, scope }: Source, syntax: Syntax): Comparison | undefined {
  const bound = isOperator(syntax, "and") ? syntax.args[0] : syntax;
  const subject = bound?.node === "operator" ? readPath(formula, bound.args[0], scope) : undefined;
  if (!subject || !hasDate(endOf(subject).valueType)) return undefined;
  const bare = (text: string): string => text.replace(/^\((.*)\)$/s, "$1").replace(/\s/g, "");
  const written = bare(textOf(formula, syntax));
  const value = datePresets.find((preset) => bare(writePreset(writePath(subject), preset)) === written);
  return value && { kind: "comparison", subject, operator: "within", value };
}

/** `status != $old.status and status = "paid"` is one row. */
function readChangedTo(source: Source, syntax: Syntax): Comparison | undefined {
  const [first, second] = isOperator(syntax, "and") ? syntax.args : [];
  const change = first && readComparison(source, first);
  if (change?.operator !== "changed" || !change.subject || !second || !isOperator(second, "=")) {
    return undefined;
  }
  const [left, right] = second.args.map((arg) => readPath(source.formula, arg, source.scope));
  if (!left || writePath(left) !== writePath(change.subject)) return undefined;
  const operator = "changedTo";
  const row: Row | undefined = right
    ? { subject: left, operator, against: right }
    : withValue(source, left, { subject: second.args[0], operator, operands: second.args.slice(1) });
  return row && { kind: "comparison", ...row };
}

/** `category = "7" or contains(ancestors(category.parent), "7")` is one row. */
function readUnder(source: Source, syntax: Syntax): Comparison | undefined {
  const [first, second] = isOperator(syntax, "or") ? syntax.args : [];
  if (!first || !isOperator(first, "=") || second?.node !== "call") return undefined;
  const row = readComparison(source, first);
  if (row?.operator !== "is" || !row.subject || !treeAt(row.subject)) return undefined;
  const written = [
    writeAncestors(row.subject),
    ...first.args.slice(1).map((arg) => textOf(source.formula, arg)),
  ];
  const isSame = sameJson(
    second.args.map((arg) => textOf(source.formula, arg)),
    written,
  );
  return second.name.text === "contains" && isSame
    ? { ...row, kind: "comparison", operator: "under" }
    : undefined;
}

export function readPart(source: Source, syntax: Syntax): Condition {
  const preset = readPreset(source, syntax) ?? readChangedTo(source, syntax) ?? readUnder(source, syntax);
  if (preset) return preset;
  for (const joiner of ["and", "or"] as const) {
    if (!isOperator(syntax, joiner)) continue;
    const parts = syntax.args
      .map((arg) => readPart(source, arg))
      .flatMap((part) => (part.kind === "group" && part.joiner === joiner ? part.parts : part));
    return { kind: "group", joiner, parts };
  }
  const text = textOf(source.formula, syntax);
  const row = readComparison(source, syntax);
  return row ? { kind: "comparison", ...row, source: text } : { kind: "formula", text };
}

/** Accepts any text. Whatever no row can express stays a formula, and so does text that does not parse. */
export function readCondition(formula: string, scope: Scope, timeZone: string): Group {
  if (!formula.trim()) return allOf([]);
  const syntax = parsed(formula);
  return asGroup(
    syntax ? readPart({ formula, scope, timeZone }, syntax) : { kind: "formula", text: formula },
  );
}
