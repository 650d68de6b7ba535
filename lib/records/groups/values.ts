import { rightsOf } from "../../access/rights";
import { plainRows } from "../../db/plain-rows";
import { allOf, type Sql, sql, trusted } from "../../db/sql";
import { type Expression, fieldOf, modelsOf, partsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { numberFrom } from "../../json";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import type { Period } from "../../models/views";
import { Refusal } from "../../problems";
import type { Context } from "../../query/context";
import { keyOf } from "../../query/groups";
import { Select, type Where } from "../../query/select";
import { orderOf } from "../../query/sort";
import { pageOfChoices } from "../forms/choices";

/** Which groups a list has, a page at a time. That of the empty value is not among them. */

export interface Grouping {
  model: Model;
  where: Where;
  by: Expression;
  period?: Period;
  isDescending: boolean;
  /** Also the values that no record of the list has, where those are known and few. */
  withEmpty: boolean;
}

export interface Paging {
  size: number;
  cursor?: string;
}

export interface GroupValues {
  values: { key: string; value: unknown }[];
  next: string | null;
}

export function optionsOf({ type }: Expression): string[] | undefined {
  return type.source?.settings.options?.map(({ key }) => key);
}

function offsetOf({ cursor = "0" }: Paging): number {
  if (!/^\d{1,9}$/.test(cursor)) {
    throw new Refusal(400, [{ path: "cursor", code: "bad_cursor", position: 0 }]);
  }
  return Number(cursor);
}

function valuesOf({ by }: Grouping, keysFromOffset: string[], paging: Paging): GroupValues {
  const { kind } = by.type;
  const read = (key: string): unknown =>
    kind === "boolean" ? key === "true" : kind === "integer" ? numberFrom(key) : key;
  return {
    values: keysFromOffset.slice(0, paging.size).map((key) => ({ key, value: read(key) })),
    next: keysFromOffset.length > paging.size ? String(offsetOf(paging) + paging.size) : null,
  };
}

/** This reads the whole list. */
async function foundKeys(context: Context, grouping: Grouping, paging: Paging): Promise<string[]> {
  const { model, by, period, isDescending } = grouping;
  const select = new Select(context, model);
  const [where, key] = [grouping.where(select), keyOf(select, { value: by, period })];
  const options = optionsOf(by);
  const isKnown = options ? sql`${key} = ANY (${options}::text[])` : sql`${key} IS NOT NULL`;
  const order = sql`min(${orderOf(select, by).value}) ${trusted(isDescending ? "DESC" : "ASC")}`;
  const rows = await plainRows<{ key: string }>(
    context.db,
    sql`SELECT ${key} AS key FROM ${select.from} WHERE ${where} AND ${isKnown}
      GROUP BY 1 ORDER BY ${order}, 1 LIMIT ${paging.size + 1} OFFSET ${offsetOf(paging)}`,
  );
  return rows.map((row) => row.key);
}

/** The records that the reference could point to, as far as that is the same for every record that has it. */
function offeredBy(context: Context, by: Expression): Where | undefined {
  const field = by.node === "field" ? fieldOf(by) : undefined;
  if (!field) return undefined;
  const choices = Formulas.of(context.catalog).find(field, "choices");
  if (!choices || partsOf(choices).some(({ part }) => part.node === "root" && part.root === "edited")) {
    return (select) => select.isFinished;
  }
  return (select) => allOf([select.isFinished, select.unrestricted.condition(choices)]);
}

async function areFew(context: Context, targets: Model[], isOffered: Where): Promise<boolean> {
  let count = 0;
  for (const target of targets) {
    const select = new Select(context, target);
    const test = isOffered(select);
    const found = sql`SELECT FROM ${select.from} WHERE ${test} LIMIT ${limits.emptyLanes + 1}`;
    count += (await plainRows(context.db, found)).length;
  }
  return count <= limits.emptyLanes;
}

/** They are found from the target's side, where an index has them by title. */
async function referenced(
  context: Context,
  grouping: Grouping,
  { size, cursor }: Paging,
): Promise<GroupValues> {
  const { model, by, withEmpty } = grouping;
  const targets = modelsOf(by.type).filter((target) => rightsOf(context).reaches(target));
  const isUsed = (target: Select): Sql => {
    const listed = target.nested(model);
    const isOwnField = by.node === "field" && by.of.node === "root";
    const refers = isOwnField ? listed.refersTo(by.field, target.id) : target.hasId(listed.value(by));
    const where = grouping.where(listed);
    return sql`EXISTS (SELECT FROM ${listed.from} WHERE ${refers} AND ${where})`;
  };
  const offered = withEmpty ? offeredBy(context, by) : undefined;
  const isOffered: Where =
    offered && (await areFew(context, targets, offered))
      ? (select) => sql`(${offered(select)} OR ${isUsed(select)})`
      : isUsed;
  const { items, next } = await pageOfChoices({ context, targets, isOffered }, { cursor }, size);
  return { values: items.map((link) => ({ key: link.id, value: link })), next };
}

export async function readGroupValues(
  context: Context,
  grouping: Grouping,
  paging: Paging,
): Promise<GroupValues> {
  const { by, withEmpty, isDescending } = grouping;
  if (by.type.kind === "reference") return referenced(context, grouping, paging);
  const options = optionsOf(by);
  const known = by.type.kind === "boolean" ? ["false", "true"] : options;
  if (!known || (options && !withEmpty && options.length > paging.size)) {
    return valuesOf(grouping, await foundKeys(context, grouping, paging), paging);
  }
  return valuesOf(grouping, (isDescending ? known.toReversed() : known).slice(offsetOf(paging)), paging);
}
