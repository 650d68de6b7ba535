import { parseDate } from "@internationalized/date";
import { isDay } from "../../fields/date";
import { aggregates } from "../../formula/functions/aggregates";
import { parseFormula } from "../../formula/syntax/parse";
import { spliced } from "../../formula/saved";
import { quoteText, type Span, type Syntax } from "../../formula/syntax";
import type { Period } from "../../models/views";

/**
 * The year before a list is the records that would be in it if their dates were a year later. That holds for any filter,
 * also one that counts from today.
 */

/** Days and weeks go back 52 weeks. So a Monday meets a Monday, and a leap day has one counterpart like any other. */
const WEEKS = { length: { days: 364 }, later: (path: string) => `add_days(${path}, 364)` };
const MONTHS = { length: { years: 1 }, later: (path: string) => `add_months(${path}, 12)` };

const yearFor = (period?: Period) => (period === "day" || period === "week" ? WEEKS : MONTHS);

export function yearLater(day: string, period?: Period): string {
  return parseDate(day).add(yearFor(period).length).toString();
}

/** The first day that is `day` or after it a year later. For a leap day that is 1 March. */
export function yearEarlier(day: string, period?: Period): string {
  const earlier = parseDate(day).subtract(yearFor(period).length);
  return (yearLater(earlier.toString(), period) < day ? earlier.add({ days: 1 }) : earlier).toString();
}

type Edit = Span & { by: string };

const COMPARISONS = ["=", "!=", "<", "<=", ">", ">="];

/** Undefined for anything but a chain of the listed record's names. In a set, bare names are its members'. */
function pathOf(syntax: Syntax, inSet: boolean): string | undefined {
  if (syntax.node === "name") return inSet ? undefined : syntax.name.text;
  if (syntax.node !== "member") return undefined;
  if (syntax.of.node === "variable") return syntax.of.name.text === "$record" ? syntax.name.text : undefined;
  const start = pathOf(syntax.of, inSet);
  return start && `${start}.${syntax.name.text}`;
}

function partsIn(syntax: Syntax, inSet: boolean): [Syntax, boolean][] {
  if (syntax.node === "member") return [[syntax.of, inSet]];
  if (syntax.node === "subset") {
    return [syntax.of, syntax.condition].map((part, at) => [part, inSet || at > 0]);
  }
  if (!("args" in syntax)) return [];
  const opensSet = syntax.node === "call" && Object.hasOwn(aggregates, syntax.name.text);
  return syntax.args.map((part, at) => [part, inSet || (opensSet && at > 0)]);
}

/** A written day is moved itself, which leaves a filter that people can read and an index can serve. */
function movedBound(date: string, sign: string, day: string, period?: Period): string {
  const [start, end] = [day, parseDate(day).add({ days: 1 }).toString()].map((bound) =>
    quoteText(yearEarlier(bound, period)),
  );
  const within = `(${date} >= ${start} and ${date} < ${end})`;
  const bounded = { "<": `< ${start}`, ">=": `>= ${start}`, "<=": `< ${end}`, ">": `>= ${end}` }[sign];
  return bounded ? `(${date} ${bounded})` : within;
}

/** A checked filter, moved back by a year. Undefined if it limits no date. */
export function filterOfYearBefore(
  filter: string,
  isDate: (path: string) => boolean,
  period?: Period,
): string | undefined {
  const edits: Edit[] = [];
  const waiting: [Syntax, boolean][] = [[parseFormula(filter), false]];
  for (const [syntax, inSet] of waiting) {
    const isDated = (part?: Syntax): part is Syntax => {
      const path = part && pathOf(part, inSet);
      return path !== undefined && isDate(path);
    };
    const written = ({ start, end }: Span): string => filter.slice(start, end);
    const replace = (by: string): unknown => edits.push({ start: syntax.start, end: syntax.end, by });
    if (syntax.node === "operator" && COMPARISONS.includes(syntax.name.text)) {
      const [sign, [left, right]] = [syntax.name.text, syntax.args];
      // Whether a date is there, or is after another, is the same in any year.
      if (syntax.args.every((part) => part.node === "null" || isDated(part))) continue;
      if (sign !== "!=" && isDated(left) && right?.node === "text" && isDay(right.value)) {
        replace(movedBound(written(left), sign, right.value, period));
        continue;
      }
    }
    if (isDated(syntax)) replace(yearFor(period).later(written(syntax)));
    else waiting.push(...partsIn(syntax, inSet));
  }
  return edits.length > 0 ? spliced(filter, edits).join("") : undefined;
}
