import { parseDate } from "@internationalized/date";
import { isDay } from "../../fields/date";
import { BOOLEAN, coerce, isTextLiteral } from "./conversions";
import { apply, type Expression, literal, type SqlFunction, partsOf, type ValueType } from "../expression";

/** A date beside a datetime is the whole of that day. */

type Compare = (sign: string, left: Expression, right: Expression) => Expression;

const DATETIME: ValueType = { kind: "datetime" };
const MIRRORED: Record<string, string> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

export const END_OF_DAY: SqlFunction = { sql: "(($1 + 1)::timestamp AT TIME ZONE $zone)" };

const isMoment = ({ type }: Expression): boolean => type.kind === "datetime";
const isDate = (value: Expression): boolean =>
  value.type.kind === "date" || (isTextLiteral(value) && isDay(value.value));

export function mixesDaysAndMoments(values: Expression[]): boolean {
  return values.some(isMoment) && values.some(isDate);
}

/** The first moment of the next day. A written day gives a literal, which an adopted table's index can use. */
function endOf(day: Expression, timeZone: string): Expression {
  if (!isTextLiteral(day)) return apply(END_OF_DAY, [day], DATETIME);
  const next = parseDate(day.value).add({ days: 1 }).toString();
  const end = next > day.value && coerce(literal(next, day.type), DATETIME, timeZone);
  return end ? { ...end, span: day.span } : endOf({ ...day, type: { kind: "date" } }, timeZone);
}

/** Gives undefined unless one side is a date and the other a datetime. `compare` takes two datetimes. */
export function compareByDay(
  sign: string,
  [left, right]: [Expression, Expression],
  timeZone: string,
  compare: Compare,
): Expression | undefined {
  if (!mixesDaysAndMoments([left, right])) return undefined;
  if (isDate(left)) return compareByDay(MIRRORED[sign] ?? sign, [right, left], timeZone, compare);
  const [start, end] = [coerce(right, DATETIME, timeZone) ?? right, endOf(right, timeZone)];
  if (sign === "<" || sign === ">=") return compare(sign, left, start);
  if (sign === "<=" || sign === ">") return compare(sign === ">" ? ">=" : "<", left, end);
  const bounds = [compare(">=", left, start), compare("<", left, end)];
  // As with any `=`, an empty side makes it false rather than unknown.
  const within = apply(
    { sql: "(($1 AND $2) IS TRUE)", condition: "($1 AND $2)", connective: true },
    bounds,
    BOOLEAN,
  );
  return sign === "=" ? within : apply("(NOT $1)", [within], BOOLEAN);
}

/** Makes an expression turn datetimes into days in the given zone. Computed fields inside it keep the site's zone. */
export function countDaysIn(timeZone: string, value: Expression): void {
  const parts = partsOf(value).map(({ part }) => part);
  if (!parts.some(isMoment)) return;
  for (const part of parts) if (part.node === "apply") part.timeZone = timeZone;
}
