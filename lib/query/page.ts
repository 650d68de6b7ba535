import { allOf, joined, nothing, type Sql, sql } from "../db/sql";
import type { Model, SortKey } from "../models/definitions";
import { idParts } from "../models/tables";
import { store } from "../store";
import { idType } from "../store/ids";
import type { Context } from "./context";
import { decodeCursor, encodeCursor, type Position } from "./cursor";
import { type Candidates, keyName, Keyset } from "./keyset";
import { Projection, type Reader, type Row } from "./projection";
import { Select } from "./select";
import { readSized } from "./sized-rows";
import { lookedUpKey, type OrderKey, orderKeys } from "./sort";

export interface PageRequest<Item> {
  model: Model;
  where(select: Select): Sql;
  sort: SortKey[];
  cursor?: string;
  /** A page of large records has fewer. */
  limit: number;
  /** Chooses the columns, and gives the function that makes an item of a row. */
  project(projection: Projection, select: Select): Reader<Item>;
}

export interface Page<Item> {
  items: Item[];
  next: string | null;
  previous: string | null;
  /** Leads to the last page, when this is not it. */
  last: string | null;
}

/** `extra` are further columns, which come back with each row that is found. */
export function candidates(
  finder: Select,
  where: Sql,
  keys: OrderKey[],
  sort: SortKey[],
  extra: Sql[] = [],
): Candidates {
  const lookup = lookedUpKey(finder, sort);
  const rows = (test: Sql, first?: Sql): Sql => {
    const values = keys.map(
      ({ value }, index) => sql`${(index === 0 && first) || value} AS ${keyName(index)}`,
    );
    // Otherwise a key is copied to each place that mentions it, and each copy of a window is another sort.
    const fence = finder.hasWindows ? sql`OFFSET 0` : nothing;
    return sql`SELECT ${joined([finder.id, ...values, ...extra])} FROM ${finder.from} WHERE ${where} AND ${test} ${fence}`;
  };
  const reached = lookup ? rows(lookup.isReached, lookup.value) : rows(sql`true`);
  const unreached = lookup?.gaps.map((gap) => rows(gap, sql`CASE WHEN false THEN ${lookup.value} END`)) ?? [];
  return { rows: reached, unreached };
}

/** A cursor is signed with this, and is refused in any other order. */
export function orderName(model: Model, sort: SortKey[], keys: OrderKey[]): string {
  return JSON.stringify([model.id, sort, keys.map(({ type }) => type.text), idType(idParts(model)).text]);
}

/** `after` leads past the last item, even where nothing follows it. */
async function fetchPage<Item>(
  context: Context,
  request: PageRequest<Item>,
): Promise<{ page: Page<Item>; after: string }> {
  const { model, sort, limit } = request;
  const finder = new Select(context, model);
  const where = request.where(finder);
  const keys = orderKeys(context.catalog, finder, model, sort);
  const order = orderName(model, sort, keys);
  const cursor = request.cursor ? decodeCursor(request.cursor, order) : { backwards: false };
  const keyset = new Keyset(keys, cursor, idType(idParts(model)));
  const ids = keyset.page(candidates(finder, where, keys, sort), limit + 1);
  // A table that inherits from an adopted one may repeat an id, and the join below would multiply such rows.
  const found = model.table ? sql`SELECT DISTINCT ON (id) * FROM (${ids}) ids` : ids;

  const select = new Select(context, model).expectFew(sql`SELECT id FROM page`);
  const { alias } = select.beside(sql`page`, (page) => select.hasId(sql`${page}.id`));
  select.expectAll();
  const projection = new Projection(context.catalog, select);
  const readItem = request.project(projection, select);
  const readId = projection.text(select.id);
  const readKeys = keys.map((_, index) => projection.text(sql`${alias}.${keyName(index)}`));
  const content = model.table
    ? projection.packed
    : store.readingWhole(projection.packed, select.source.alias);
  const { rows: fetched, fitting } = await readSized(
    context.db,
    sql`WITH page AS (${found})
    SELECT ${content} AS content FROM ${select.from} ORDER BY ${keyset.orderBy({ alias })} LIMIT ${limit + 1}`,
    1,
  );

  const rows = fetched.slice(0, Math.min(limit, fitting));
  if (cursor.backwards) rows.reverse();
  const positionOf = (row: Row): Position => ({
    id: String(readId(row)),
    keys: readKeys.map((read) => read(row)),
  });
  const leaving = (row: Row | undefined, backwards: boolean): string =>
    encodeCursor({ backwards, from: row && positionOf(row) }, order);
  const [goesOn, cameFrom] = [fetched.length > rows.length, cursor.from !== undefined];
  const [hasNext, hasPrevious] = cursor.backwards ? [cameFrom, goesOn] : [goesOn, cameFrom];
  const after = leaving(rows.at(-1), false);
  const page = {
    items: rows.map(readItem),
    next: hasNext ? after : null,
    previous: hasPrevious ? leaving(rows[0], true) : null,
    last: hasNext ? leaving(undefined, true) : null,
  };
  return { page, after };
}

/** One page in one query. Rows are found first, and only those are joined to what they show. */
export async function readPage<Item>(context: Context, request: PageRequest<Item>): Promise<Page<Item>> {
  return (await fetchPage(context, request)).page;
}

/** The cursor of the page that ends with a record. Null if it is on the first page, or not in the list. */
export async function cursorShowing(
  context: Context,
  request: Omit<PageRequest<never>, "cursor" | "project">,
  id: string,
): Promise<string | null> {
  const ofIds: PageRequest<string | null> = {
    ...request,
    project: (projection, select) => projection.text(select.id),
  };
  const first = await readPage(context, ofIds);
  if (!first.next || first.items.includes(id)) return null;
  const where = (select: Select): Sql => allOf([request.where(select), select.hasId([id])]);
  const { page: alone, after } = await fetchPage(context, { ...ofIds, where, limit: 1 });
  if (alone.items.length === 0) return null;
  const following = await readPage(context, { ...ofIds, cursor: after, limit: 1 });
  return following.items.length > 0 ? following.previous : first.last;
}
