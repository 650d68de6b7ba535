import { isDay } from "../../fields/date";
import { toInstant } from "../../fields/datetime";
import { fullTime } from "../../fields/time";
import { rootId } from "../../models/definitions";
import {
  apply,
  type Expression,
  type Kind,
  literal,
  modelsOf,
  type SqlFunction,
  referenceTo,
  type ValueType,
} from "../expression";
import { isNumber, numberFrom } from "./signatures";

export const TEXT: ValueType = { kind: "text" };
export const BOOLEAN: ValueType = { kind: "boolean" };

export const MIDNIGHT = "($1::timestamp AT TIME ZONE $zone)";

export const COALESCE: SqlFunction = { sql: "coalesce($*)", keys: "picks" };

const TEXT_OF: Record<Kind, string> = {
  text: "$1",
  null: "$1",
  integer: "round($1)::text",
  decimal: "trim_scale($1)::text",
  duration: "trim_scale($1)::text",
  boolean: "$1::text",
  date: "fieldhouse.date_text($1)",
  time: "$1::text",
  datetime: "fieldhouse.datetime_text($1)",
  list: "fieldhouse.join_items($1)",
  json: "($1 #>> '{}')",
  file: "fieldhouse.file_names($1)",
  reference: "$1::text",
  id: "$1::text",
  set: "$1",
};

/** A value as the API writes it. A reference gives its id, and a file its name. */
export function plainText(value: Expression): Expression {
  const { kind, scale } = value.type;
  if (kind === "text") return value;
  return apply(
    kind === "decimal" && scale !== undefined ? `round($1, ${scale})::text` : TEXT_OF[kind],
    [value],
    TEXT,
  );
}

/** Fields never hold "", but a formula can make it, and it is empty too. */
export function emptyAsNull(value: Expression): Expression {
  const canBeBlank = value.type.kind === "text" && (value.node === "apply" || value.node === "literal");
  return canBeBlank ? apply({ sql: "nullif($1, '')", keys: "picks" }, [value], value.type) : value;
}

const ISO_READERS: Partial<Record<Kind, (text: string, timeZone: string) => string | undefined>> = {
  date: (text) => (isDay(text) ? text : undefined),
  time: fullTime,
  datetime: (text, timeZone) => toInstant(isDay(text) ? `${text}T00:00` : text, timeZone),
};

export function isTemporal({ kind }: ValueType): boolean {
  return kind in ISO_READERS;
}

export function isTextLiteral(value: Expression): value is Expression & { node: "literal"; value: string } {
  return value.node === "literal" && value.type.kind === "text";
}

/** Whether one record could be of both types. Values that are no records always could. */
function canBeSame(a: ValueType, b: ValueType): boolean {
  const roots = modelsOf(a).map(rootId);
  return roots.length === 0 || modelsOf(b).some((model) => roots.includes(rootId(model)));
}

function isConstant(value: Expression): boolean {
  return (
    value.node === "literal" ||
    (value.node === "apply" && value.size < 10 && value.args.length > 0 && value.args.every(isConstant))
  );
}

/** The value as the given type, where the language converts by itself. */
export function coerce(value: Expression, type: ValueType, timeZone: string): Expression | undefined {
  const from = value.type;
  if (from.kind === "null") return literal(null, type);
  if (from.kind === type.kind) return from.kind !== "set" && canBeSame(from, type) ? value : undefined;
  if (from.kind === "integer" && type.kind === "decimal") return value;
  // Durations have no literal of their own, so a number written beside one is seconds.
  if (isNumber(from) && type.kind === "duration" && isConstant(value)) {
    return { ...value, type: { kind: "duration" } };
  }
  if (from.kind === "id" && type.kind === "text") return plainText(value);
  if (from.kind === "id" && type.kind === "reference" && canBeSame(from, type)) {
    return { ...value, type: { ...from, kind: "reference" } };
  }
  if (from.kind === "date" && type.kind === "datetime") {
    return apply(MIDNIGHT, [value], type);
  }
  if (!isTextLiteral(value)) return undefined;
  const iso = ISO_READERS[type.kind]?.(value.value, timeZone);
  if (iso === undefined) return undefined;
  const isLocal = type.kind === "datetime" && !/:[\d.]+[Z+-]/.test(value.value);
  return { ...literal(iso, { kind: type.kind }), ...(isLocal && { isLocal }) };
}

// Where values of several kinds meet, the earliest of these is the one that the others may convert to.
const PRECEDENCE: Kind[] = ["reference", "datetime", "date", "time", "duration", "text"];

/** The one type that all the values should take. They may still not convert to it. */
export function commonType(values: Expression[]): ValueType {
  const typed = values.filter(({ type }) => type.kind !== "null");
  const sources = new Set(typed.filter(({ node }) => node !== "literal").map(({ type }) => type.source));
  const source = sources.size === 1 ? [...sources][0] : undefined;
  if (typed.length > 0 && typed.every(({ type }) => isNumber(type))) {
    return { ...numberFrom(typed, Math.max), source };
  }
  const leader =
    PRECEDENCE.map((kind) => typed.find(({ type }) => type.kind === kind)).find(Boolean) ?? typed[0];
  if (leader?.type.kind === "reference") {
    const alike = typed.filter(({ type }) => canBeSame(leader.type, type));
    return { ...referenceTo([...new Set(alike.flatMap(({ type }) => modelsOf(type)))]), source };
  }
  if (leader?.type.kind === "file") {
    return { kind: "file", multiple: typed.some(({ type }) => type.multiple), source };
  }
  // If a choice is mixed with other text, that text must not be shown as an option.
  const isOption = (text: string): boolean =>
    source?.settings.options?.some(({ key }) => key === text) ?? false;
  const keepsSource = typed.filter(isTextLiteral).every(({ value }) => isOption(value));
  return { kind: "null", ...leader?.type, source: keepsSource ? source : undefined };
}
