import { joined, quoted, type Sql, sql } from "../../db/sql";
import { checkAutomationAt } from "../../formula/defined/automations";
import { dependenciesOf, type Read } from "../../formula/dependencies";
import type { Expression } from "../../formula/expression";
import { Formulas, unlessBroken } from "../../formula/formulas";
import { limits } from "../../limits";
import { isEnabled } from "../../models/automations";
import type { Catalog, OwnedAutomation } from "../../models/catalog";
import type { Context } from "../../query/context";
import { asText } from "../../query/projection";
import { selectFew } from "../../query/sample";

/** When an `at` automation is due for a record. */

/** The time of day, in the site's zone, that a date stands for. */
const TIME_OF_DAY = "09:00";

export interface Timed extends OwnedAutomation {
  at: Expression;
  /** What a write must change to move a record's moment. */
  reads: Read[];
  /** A moment can also move with no write that leads to its record, so the records are read again now and then. */
  isPolled: boolean;
}

export interface Moment {
  record: string;
  /** The formula's value. Unlike its moment, a date stays the same when the site's zone changes. */
  value: string;
  moment: string;
  /** Whether it is to come, or recent enough to fire late. */
  isTimely: boolean;
}

export interface Timeliness {
  /** Nothing before this fires. */
  since: Date;
  /** When the records got their values. By default, when this transaction began. */
  writtenAt?: Date;
}

const cache = new WeakMap<Catalog, Timed[]>();

function trace(catalog: Catalog, owned: OwnedAutomation): Timed[] {
  const at = unlessBroken(() => checkAutomationAt(Formulas.of(catalog), owned))?.expression;
  if (!at) return [];
  const { reads, readsWholeModel, adopted } = dependenciesOf(catalog, at);
  const isPolled = readsWholeModel || Boolean(adopted ?? owned.model.table);
  return [{ ...owned, at, reads, isPolled }];
}

/** The enabled automations that have an `at`. */
export function timedAutomations(catalog: Catalog): Timed[] {
  const timed =
    cache.get(catalog) ??
    catalog.allAutomations
      .filter(({ automation }) => automation.at && isEnabled(automation))
      .flatMap((owned) => trace(catalog, owned));
  cache.set(catalog, timed);
  return timed;
}

/** The dates that a formula counts from, such as `due_at` in `due_at - hours(2)`. */
function anchorsOf(value: Expression): Expression[] {
  if (value.node === "literal" || !["date", "datetime"].includes(value.type.kind)) return [];
  if (value.node === "apply") return value.args.flatMap(anchorsOf);
  const isOwnFormula = value.node === "inline" && value.of.node === "root" && value.body.node === "apply";
  return isOwnFormula ? anchorsOf(value.body) : [value];
}

/** A query for `record`, `value`, `moment` and `anchor`: the last of the dates that the moment is counted from. */
export function momentsQuery(context: Context, { model, at }: Timed, ids: string[]): Sql {
  const select = selectFew(context, model, ids);
  const instant = (value: Expression, timeOfDay: string): Sql =>
    value.type.kind === "date"
      ? sql`((${select.value(value)} + ${quoted(timeOfDay)}::time) AT TIME ZONE ${quoted(context.catalog.timeZone)})`
      : select.value(value);
  const anchors = anchorsOf(at).map((anchor) => instant(anchor, "24:00"));
  const columns = sql`
    ${select.id}::text AS record, ${select.value(asText(at))} AS value, ${instant(at, TIME_OF_DAY)} AS moment,
    greatest(${joined([...anchors, sql`NULL::timestamptz`])}) AS anchor`;
  const where = sql`${select.hasId(ids)} AND ${select.isFinished}`;
  return sql`SELECT ${columns} FROM ${select.from} WHERE ${where}`;
}

/** Leaves out drafts, and records whose formula is empty. */
export async function readMoments(
  context: Context,
  timed: Timed,
  ids: string[],
  { since, writtenAt }: Timeliness,
): Promise<Map<string, Moment>> {
  const rows = await context.db.$queryRaw<Moment[]>`
    SELECT record, value, fieldhouse.datetime_text(moment) AS moment,
      moment >= ${since.toISOString()}::timestamptz AND (
        moment >= written_at - make_interval(hours => ${limits.lateMomentHours}::int) OR anchor > written_at
      ) IS TRUE AS "isTimely"
    FROM (${momentsQuery(context, timed, ids)} OFFSET 0) moments,
      coalesce(${writtenAt?.toISOString() ?? null}::timestamptz, now()) AS written_at
    WHERE value IS NOT NULL AND isfinite(moment)`;
  return new Map(rows.map((row) => [row.record, row]));
}
