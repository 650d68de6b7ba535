import { joined, nothing, quoted, type Sql, sql } from "../db/sql";
import { idsIn } from "../formula/aggregates";
import { emptyAsNull } from "../formula/conversions";
import { countDaysIn } from "../formula/days";
import { apply, type Expression } from "../formula/expression";
import { comparedValue } from "../formula/text-equality";
import { limits } from "../limits";
import type { Model } from "../models/definitions";
import type { Period } from "../models/views";
import { type Context, readersZone } from "./context";
import { asText, Projection, type Row } from "./projection";
import { Select } from "./select";

export interface GroupRequest {
  model: Model;
  where(select: Select): Sql;
  /** A record is in a group for each member of a set or a list, and in the empty one if there is none. */
  by?: Expression;
  period?: Period;
  /** Each is one of SQL's aggregates, applied to a value of the record. */
  totals: Expression[];
  limit: number;
}

export interface GroupRow {
  /** The shared value as text: an id for a record, and the first day for a period. */
  key: string | null;
  count: number;
  totals: unknown[];
}

function firstDay({ context }: Select, value: Expression, period: Period): Expression {
  const moment = value.type.kind === "date" ? "$1::timestamp" : "$1 AT TIME ZONE $zone";
  const first = apply(`date_trunc(${quoted(period).text}, ${moment})::date`, [value], { kind: "date" });
  countDaysIn(readersZone(context), first);
  return first;
}

function keyOf(select: Select, by: Expression, period: Period | undefined): Sql {
  const { kind } = by.type;
  if (kind !== "set" && kind !== "list") {
    return select.value(asText(period ? firstDay(select, by, period) : emptyAsNull(comparedValue(by))));
  }
  const members =
    kind === "set"
      ? sql`${select.value(idsIn(by))}::text[]`
      : sql`ARRAY(SELECT DISTINCT jsonb_array_elements_text(${select.value(by)}))`;
  const each = sql`LATERAL (SELECT unnest(coalesce(nullif(${members}, '{}'), '{NULL}')) AS member)`;
  return sql`${select.beside(each).alias}.member`;
}

/** Periods come latest first, and other groups largest first. Without `by` there is always one group. */
export async function readGroups(context: Context, request: GroupRequest): Promise<GroupRow[]> {
  const { model, by, period, totals, limit } = request;
  const select = new Select(context, model);
  const where = request.where(select);
  const projection = new Projection(context.catalog, select);
  const readKey = projection.text(by ? sql`(${keyOf(select, by, period)})` : sql`NULL`);
  const readCount = projection.text(sql`count(*)`);
  const readTotals = totals.map((total) => projection.bare(total));
  const size = totals[0] ? select.value(totals[0]) : sql`count(*)`;
  const order = period ? [sql`1 DESC NULLS FIRST`] : [sql`${size} DESC NULLS LAST`, sql`1`];
  const grouping = by ? sql`GROUP BY 1 ORDER BY ${joined(order)} LIMIT ${limit}` : nothing;
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${where} ${grouping}`;
  return rows.map((row) => ({
    key: readKey(row),
    count: Number(readCount(row)),
    totals: readTotals.map((read) => read(row)),
  }));
}

export interface CurrencyRow {
  key: string | null;
  currency: string | null;
  total: unknown;
  areZero: boolean;
}

/** One total of the groups with these keys, for each currency in which they have amounts. No currency comes last. */
export async function readByCurrency(
  context: Context,
  { model, where, by, period }: Pick<GroupRequest, "model" | "where" | "by" | "period">,
  {
    amount,
    total,
    currency,
    keys,
  }: Record<"amount" | "total" | "currency", Expression> & { keys: (string | null)[] },
): Promise<CurrencyRow[]> {
  const select = new Select(context, model);
  const isListed = where(select);
  const projection = new Projection(context.catalog, select);
  const [key, value] = [by ? sql`(${keyOf(select, by, period)})` : sql`NULL::text`, select.value(amount)];
  const [readKey, readCurrency] = [projection.text(key), projection.text(select.value(currency))];
  const [readTotal, areZero] = [projection.bare(total), projection.isTrue(sql`bool_and(${value} = 0)`)];
  const isWanted = sql`(${key} IS NULL OR ${key} = ANY (${keys.filter((one) => one !== null)}::text[]))`;
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${isListed} AND ${value} IS NOT NULL AND ${isWanted}
    GROUP BY 1, 2 ORDER BY 2 NULLS LAST LIMIT ${keys.length * limits.currenciesPerTotal}`;
  return rows.map((row) => ({
    key: readKey(row),
    currency: readCurrency(row),
    total: readTotal(row),
    areZero: areZero(row),
  }));
}
