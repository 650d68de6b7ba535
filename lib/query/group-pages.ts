import { plainRows } from "../db/plain-rows";
import { allOf, joined, nothing, type Sql, sql, trusted } from "../db/sql";
import { type Expression, literal } from "../formula/expression";
import { idParts } from "../models/tables";
import { store } from "../store";
import { idType } from "../store/ids";
import type { Context } from "./context";
import { encodeCursor } from "./cursor";
import { keyName, Keyset } from "./keyset";
import { candidates, orderName, type PageRequest } from "./page";
import { Projection, type Row } from "./projection";
import { allowsValue } from "./scopes";
import { Select, type Where } from "./select";
import { readSized } from "./sized-rows";
import { orderKeys } from "./sort";

/** The first page of each of several groups of a list, in one query. */

export interface GroupPagesRequest<Item> extends Omit<PageRequest<Item>, "cursor"> {
  /** Each group's value as `keyOf` gives it. */
  keys: (string | null)[];
  keyOf(select: Select): Sql;
  /** For each group, the condition that picks its records, if an index may serve it. */
  conditions?: Where[];
  /** An index is known to serve those conditions. */
  isIndexed: boolean;
  /** The grouped value, if that index has it followed by the id. */
  lead?: Expression;
  /** The filter that `where` has. */
  filter?: Expression;
}

export interface GroupPage<Item> {
  items: Item[];
  /** A cursor of the list that is narrowed to the group. */
  next: string | null;
}

/** So many of the list's first rows usually fill the pages of its large groups. */
const HEAD_ROWS = 1_000;

const number = (value: number): Sql => trusted(String(value));

/**
 * Without an index, a search for each group would read the table once for each. So the groups that the head of the list
 * does not fill are found together, in one pass.
 */
function inOnePass(head: Sql, all: Sql, groups: number, size: number): Sql {
  return sql`
    WITH head AS MATERIALIZED (${head}),
    filled AS MATERIALIZED (SELECT grp FROM head GROUP BY 1 HAVING count(*) >= ${number(size)}),
    needs AS MATERIALIZED (
      SELECT (SELECT count(*) FROM head) = ${number(HEAD_ROWS)} AND (SELECT count(*) FROM filled) < ${number(groups)} AS pass
    )
    SELECT * FROM head WHERE grp IN (SELECT grp FROM filled) OR NOT (SELECT pass FROM needs)
    UNION ALL
    SELECT * FROM (${all}) rest WHERE (SELECT pass FROM needs) AND grp <> ALL (ARRAY(SELECT grp FROM filled))`;
}

/**
 * Given `=`, PostgreSQL expects a large group's records early among the ids, and reads past all the others if they come
 * last. It does not take `= ANY` for a constant, so only the group's own index has this order.
 */
function firstById(
  finder: Select,
  lead: Expression,
  key: string | null,
  falls: boolean,
): { test: Sql; order: Sql } {
  const [value, direction] = [sql`(${finder.value(lead)})`, trusted(falls ? "DESC" : "ASC")];
  return {
    test:
      key === null
        ? sql`${value} IS NULL`
        : sql`${value} = ANY (ARRAY[${finder.value(literal(key, lead.type))}])`,
    order: sql`${value} ${direction}, ${finder.id} ${direction}`,
  };
}

export async function readGroupPages<Item>(
  context: Context,
  request: GroupPagesRequest<Item>,
): Promise<GroupPage<Item>[]> {
  const { model, sort, limit, keys: groupKeys } = request;
  if (groupKeys.length === 0) return [];
  const finder = new Select(context, model);
  const where = request.where(finder);
  const keys = orderKeys(context.catalog, finder, model, sort);
  const keyset = new Keyset(keys, { backwards: false }, idType(idParts(model)));
  const conditions = request.conditions?.map((condition) => condition(finder));
  const columns = joined([finder.id, ...keys.map(({ value }, index) => sql`${value} AS ${keyName(index)}`)]);
  const rowsOf = (group: Sql, test: Sql): Sql =>
    sql`SELECT ${columns}, ${group} AS grp FROM ${finder.from} WHERE ${test}`;
  const firstRows = (test: Sql, group: Sql, most: number): Sql =>
    keyset.page(candidates(finder, test, keys, sort, [sql`${group} AS grp`]), most);

  const firstOfGroup = (condition: Sql, index: number): Sql => {
    const [{ lead, filter }, key] = [request, groupKeys[index] ?? null];
    const isListed = lead ? allOf([allowsValue(finder, lead, key, filter), where]) : where;
    if (!lead || sort.some(({ by }) => by !== "_id")) {
      return firstRows(allOf([isListed, condition]), number(index + 1), limit + 1);
    }
    const { test, order } = firstById(finder, lead, key, sort[0]?.descending ?? false);
    return sql`${rowsOf(number(index + 1), allOf([isListed, test]))} ORDER BY ${order} LIMIT ${limit + 1}`;
  };
  const find = (): Sql => {
    if (conditions && request.isIndexed) {
      const each = conditions.map(firstOfGroup);
      return joined(
        each.map((rows) => sql`(${rows})`),
        " UNION ALL ",
      );
    }
    const group = sql`array_position(${groupKeys}::text[], ${request.keyOf(finder)})`;
    const inAny = allOf([
      where,
      conditions ? sql`(${joined(conditions, " OR ")})` : sql`${group} IS NOT NULL`,
    ]);
    const head = firstRows(inAny, group, HEAD_ROWS);
    return inOnePass(head, rowsOf(group, inAny), groupKeys.length, limit + 1);
  };
  const placed = sql`
    SELECT *, row_number() OVER (PARTITION BY grp ORDER BY ${keyset.orderBy()}) AS place FROM (${find()}) found`;
  // A table that inherits from an adopted one may repeat an id, and the join below would multiply such rows.
  const distinct = model.table ? sql`DISTINCT ON (id)` : nothing;

  const select = new Select(context, model).expectFew(sql`SELECT id FROM page`);
  const { alias } = select.beside(sql`page`, (page) => select.hasId(sql`${page}.id`));
  select.expectAll();
  const projection = new Projection(context.catalog, select);
  const readItem = request.project(projection, select);
  const [readId, readGroup] = [projection.text(select.id), projection.text(sql`${alias}.grp`)];
  const readKeys = keys.map((_, index) => projection.text(sql`${alias}.${keyName(index)}`));
  const content = model.table
    ? projection.packed
    : store.readingWhole(projection.packed, select.source.alias);
  const most = groupKeys.length * (limit + 1);
  const { rows, fitting } = await readSized(
    context.db,
    sql`WITH page AS (
      SELECT ${distinct} * FROM (${placed}) placed WHERE place <= ${number(limit + 1)} LIMIT ${number(most)}
    )
    SELECT ${content} AS content FROM ${select.from} ORDER BY ${alias}.place, ${alias}.grp LIMIT ${most}`,
    1,
  );

  const order = orderName(model, sort, keys);
  const after = (row: Row | undefined): string => {
    const from = row && { id: String(readId(row)), keys: readKeys.map((read) => read(row)) };
    return encodeCursor({ backwards: false, from }, order);
  };
  // Large records use up a batch's bytes, and then any group may have more.
  const isCutShort = rows.length > fitting;
  return groupKeys.map((_, index) => {
    const own = rows.slice(0, fitting).filter((row) => Number(readGroup(row)) === index + 1);
    const shown = own.slice(0, limit);
    return {
      items: shown.map(readItem),
      next: own.length > limit || isCutShort ? after(shown.at(-1)) : null,
    };
  });
}

/** The keys of the groups that have more than `cap` records. It reads no more of any group than that. */
export async function largeGroups(
  context: Context,
  {
    model,
    where,
    lead,
    keys,
  }: Pick<GroupPagesRequest<never>, "model" | "where" | "keys"> & { lead: Expression },
  cap: number,
): Promise<Set<string | null>> {
  if (keys.length === 0) return new Set();
  const select = new Select(context, model);
  const isListed = where(select);
  const each = keys
    .map((key) => ({ key, ...firstById(select, lead, key, false) }))
    .map(
      ({
        key,
        test,
        order,
      }) => sql`(SELECT ${key}::text AS key FROM ${select.from} WHERE ${isListed} AND ${test}
        ORDER BY ${order} OFFSET ${number(cap)} LIMIT 1)`,
    );
  const rows = await plainRows<{ key: string | null }>(context.db, joined(each, " UNION ALL "));
  return new Set(rows.map(({ key }) => key));
}
