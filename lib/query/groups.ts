import { allOf, joined, nothing, quoted, type Sql, sql, trusted } from "../db/sql";
import { idsIn } from "../formula/functions/aggregates";
import { emptyAsNull } from "../formula/functions/conversions";
import { countDaysIn } from "../formula/functions/days";
import { apply, type Expression } from "../formula/expression";
import { comparedValue } from "../formula/functions/text-equality";
import { limits } from "../limits";
import type { Model } from "../models/definitions";
import type { Period } from "../models/views";
import { refusal } from "../problems";
import { type Context, readersZone } from "./context";
import { asText, Projection, type Row } from "./projection";
import { Select, type Where } from "./select";
import { partialsOf, type Total } from "./totals";

/**
 * Counts and totals in up to two dimensions, with their margins. The records are read once, into one partial result for
 * each combination of values. Every figure is made from those, so a record counts once in a margin however many cells
 * it is in, and an average is never one of averages.
 */

/** A shared value as text: an id for a record, and the first day for a period. Null for the records that have none. */
export type Key = string | null;

export interface Axis {
  /** A record is in a group for each member of a set or a list, and in the empty one if there is none. */
  value: Expression;
  period?: Period;
  /** How many values get a place of their own: the latest periods, or else the largest groups. */
  limit: number;
  /** These take the first places, whatever their size. */
  reserved?: Key[];
  /** Periods before this day get no place. */
  since?: string;
}

export interface GroupRequest {
  model: Model;
  where: Where;
  axes: Axis[];
  totals: Total[];
}

/** The place of the values that got none of their own. Those that did are numbered from 1. */
export const OTHER = 0;
/** The place of all values together. */
export const ALL = -1;
/** On both axes: the place of the records that are in `OTHER` on either. */
export const REST = -2;

export interface GroupRow {
  /** One for each of two axes. An axis that was not asked for has only `ALL`. */
  places: [number, number];
  keys: [Key, Key];
  /** Set in the further rows that hold a place's amounts in one currency, for the totals with these indexes. */
  money?: { currency: string | null; totals: number[] };
  count: number;
  totals: unknown[];
  /** For each total whose currency varies: whether all its amounts are zero, or null if there are none. */
  areZero: (boolean | null)[];
}

export const hasMany = ({ type }: Expression): boolean => type.kind === "set" || type.kind === "list";

function firstDay({ context }: Select, value: Expression, period: Period): Expression {
  const moment = value.type.kind === "date" ? "$1::timestamp" : "$1 AT TIME ZONE $zone";
  const first = apply(`date_trunc(${quoted(period).text}, ${moment})::date`, [value], { kind: "date" });
  countDaysIn(readersZone(context), first);
  return first;
}

/** A record's key, or the array of its keys. */
export function keyOf(select: Select, { value, period }: Pick<Axis, "value" | "period">): Sql {
  if (!hasMany(value)) {
    const grouped = period ? firstDay(select, value, period) : emptyAsNull(comparedValue(value));
    return sql`(${select.value(asText(grouped))})::text`;
  }
  const members =
    value.type.kind === "set"
      ? sql`${select.value(idsIn(value))}::text[]`
      : sql`ARRAY(SELECT DISTINCT jsonb_array_elements_text(${select.value(value)}))`;
  return sql`coalesce(nullif(${members}, '{}'), '{NULL}')`;
}

/** What the records are grouped by, and how a group's key follows from that. Formatting a date is too slow to do for each record. */
function groupingOf(select: Select, { value, period }: Axis, name: Sql): { by: Sql; key: Sql } {
  if (!period) return { by: keyOf(select, { value }), key: name };
  const isOwnDate = value.node === "field" && value.of.node === "root" && value.type.kind === "date";
  return {
    by: isOwnDate ? select.dayKey(value.field) : select.value(firstDay(select, value, period)),
    key: sql`fieldhouse.date_text(date_trunc(${quoted(period)}, ${name}::date::timestamp)::date)`,
  };
}

/** The keys that get a place, in order. */
function placedKeys({ value, period, limit, reserved = [], since }: Axis, column: Sql, size: Sql): Sql {
  const first = sql`ARRAY[${joined(reserved.map((key) => (key === null ? sql`NULL` : quoted(key))))}]::text[]`;
  const each = hasMany(value) ? sql`unnest(${column})` : sql`LATERAL (SELECT ${column})`;
  const conditions = [
    ...(reserved.length > 0 ? [sql`array_position(${first}, key) IS NULL`] : []),
    ...(since ? [sql`(key IS NULL OR key >= ${since})`] : []),
  ];
  return sql`${first} || ARRAY(
    SELECT key FROM partials, ${each} AS keys (key) WHERE ${allOf(conditions)} GROUP BY key
    ORDER BY ${period ? sql`key DESC NULLS FIRST` : sql`${size} DESC NULLS LAST, key`}
    LIMIT ${Math.max(0, limit - reserved.length)})`;
}

const constant = (place: number): Sql => trusted(String(place));

function groupedByFirst(columns: number): Sql {
  const numbers = Array.from({ length: columns }, (_, index) => constant(index + 1));
  return columns > 0 ? sql`GROUP BY ${joined(numbers)}` : nothing;
}

/** The places that a partial result counts in, each once. */
function placesOf(axis: Axis | undefined, column: Sql, keys: Sql): Sql {
  const placeOf = (key: Sql): Sql => sql`coalesce(array_position(${keys}, ${key}), ${constant(OTHER)})`;
  if (!axis) return sql`ARRAY[${constant(ALL)}]`;
  return hasMany(axis.value)
    ? sql`ARRAY(SELECT DISTINCT ${placeOf(sql`key`)} FROM unnest(${column}) key) || ${constant(ALL)}`
    : sql`ARRAY[${placeOf(column)}, ${constant(ALL)}]`;
}

/** An axis's parts of the query: the column of its placed keys, the way to read that, and a partial result's places. */
function placingOf(axes: Axis[], index: number, size: Sql): Record<"placed" | "keys" | "places", Sql> {
  const [axis, column, name] = [axes[index], trusted(`key${index}`), trusted(`keys${index}`)];
  const keys = sql`(SELECT ${name} FROM placed)`;
  const placed = sql`${axis ? placedKeys(axis, column, size) : sql`'{}'::text[]`} AS ${name}`;
  return { placed, keys, places: placesOf(axis, column, keys) };
}

/** The different currency columns that the totals need, each with the indexes of its totals. */
function currenciesOf(select: Select, totals: Total[]): { code: Sql; totals: number[] }[] {
  const found = new Map<string, { code: Sql; totals: number[] }>();
  for (const [index, { currency }] of totals.entries()) {
    if (!currency) continue;
    const code = select.value(currency);
    const text = JSON.stringify([code.text, code.values]);
    found.set(text, { code, totals: [...(found.get(text)?.totals ?? []), index] });
  }
  return [...found.values()];
}

/** A place with no records has no row, except that without axes there is always one. */
export async function readGroups(
  context: Context,
  request: GroupRequest,
  read: (query: Sql) => Promise<Row[]>,
): Promise<GroupRow[]> {
  const { model, axes, totals } = request;
  const select = new Select(context, model);
  const where = request.where(select);
  const currencies = currenciesOf(select, totals);
  const partials = totals.map((total, index) => partialsOf(total, `total${index}`));
  const groupings = axes.map((axis, index) => groupingOf(select, axis, trusted(`by${index}`)));
  const keyed = groupings.map(({ key }, index) => sql`${key} AS ${trusted(`key${index}`)}`);
  const grouped = [
    ...groupings.map(({ by }, index) => sql`${by} AS ${trusted(`by${index}`)}`),
    ...currencies.map(({ code }, index) => sql`(${code})::text COLLATE "C" AS ${trusted(`code${index}`)}`),
  ];
  const columns = partials.flatMap((one) => one.columns);
  const aggregated = columns.map(({ name, value }) => sql`${select.value(value)} AS ${trusted(name)}`);
  const combined = columns.map(({ name, combine }) => trusted(`${combine}(${name}) AS ${name}`));
  const codes = currencies.map((_, index) => trusted(`code${index}`));

  // Amounts in different currencies cannot be compared, so they do not order the groups.
  const ordering = partials.find((_, index) => !totals[index]?.currency);
  const size = ordering ? select.value(ordering.whole) : sql`sum(records)`;
  const [down, across] = [placingOf(axes, 0, size), placingOf(axes, 1, size)];

  const projection = new Projection(context.catalog, select);
  const text = (value: Sql): ((row: Row) => string | null) => projection.text(sql`(${value})`);
  const [readDown, readAcross] = [text(sql`down`), text(sql`across`)];
  const [readDownKey, readAcrossKey] = [text(sql`${down.keys}[down]`), text(sql`${across.keys}[across]`)];
  const [readMoney, readCurrency, readCount] = [text(sql`money`), text(sql`code`), text(sql`sum(records)`)];
  const readTotals = partials.map(({ whole }) => projection.bare(whole));
  const readZeros = partials.map(({ areZero }) => areZero && projection.bare(areZero));
  const moneys = currencies.map((_, index) => trusted(`, (${index}, code${index})`));
  const mostPlaces = axes.reduce((product, { limit }) => product * (limit + 3), 1);
  const mostRows = mostPlaces * (1 + currencies.length * limits.currenciesPerTotal);

  const rows = await read(sql`
    WITH partials AS MATERIALIZED (
      SELECT ${joined([sql`*`, ...keyed])} FROM (
        SELECT ${joined([...grouped, sql`count(*) AS records`, ...aggregated])} FROM ${select.from} WHERE ${where}
        ${groupedByFirst(grouped.length)}
      ) grouped
    ), placed AS MATERIALIZED (SELECT ${down.placed}, ${across.placed}),
    by_places AS (
      SELECT ${down.places} AS downs, ${across.places} AS acrosses,
        ${joined([...codes, sql`sum(records) AS records`, ...combined])}
      FROM partials ${groupedByFirst(2 + codes.length)}
    )
    SELECT ${projection.columns} FROM by_places,
      LATERAL (
        SELECT * FROM unnest(downs) down, unnest(acrosses) across
        UNION ALL SELECT ${constant(REST)}, ${constant(REST)} WHERE ${constant(OTHER)} = ANY (downs || acrosses)
      ) places,
      LATERAL (VALUES (NULL::int, NULL::text) ${joined(moneys, "")}) moneys (money, code)
    GROUP BY down, across, money, code ORDER BY money IS NOT NULL, code NULLS LAST
    LIMIT ${mostRows + 1}`);
  if (rows.length > mostRows) throw refusal(413, "too_many_currencies", { max: limits.currenciesPerTotal });
  return rows.map((row) => {
    const money = currencies[Number(readMoney(row) ?? -1)];
    return {
      places: [Number(readDown(row)), Number(readAcross(row))],
      keys: [readDownKey(row), readAcrossKey(row)],
      money: money && { currency: readCurrency(row), totals: money.totals },
      count: Number(readCount(row)),
      totals: readTotals.map((read) => read(row)),
      areZero: readZeros.map((read) => (read?.(row) ?? null) as boolean | null),
    };
  });
}
