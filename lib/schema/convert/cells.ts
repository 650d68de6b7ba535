import { type Sql, sql } from "../../db/sql";
import { Formulas } from "../../formula/formulas";
import type { Catalog } from "../../models/catalog";
import { isStored } from "../../models/definitions";
import { idParts } from "../../models/tables";
import type { Context } from "../../query/context";
import { Projection, type Reader } from "../../query/projection";
import { Select } from "../../query/select";
import { readSized } from "../../query/sized-rows";
import { store } from "../../store";
import { idType } from "../../store/ids";
import type { Conversion } from "./conversions";

export const BATCH = 2_000;

/** One version of a record, with what each of a conversion's two slots holds. */
export interface Cell {
  id: string;
  version: number;
  /** Null for an adopted row that was never edited here. */
  since: string | null;
  /** Of an old version: when it ended, and the deletion that it is in the trash with. */
  until: string | null;
  deletion: string | null;
  source: unknown;
  sourceText: string | null;
  target: unknown;
  targetText: string | null;
}

export interface CellQuery {
  isOld: boolean;
  /** The last cell of the batch before. */
  last?: Cell;
  /** Only what has been written since this moment. */
  since?: string;
}

/** New links have no values yet. A reference in a new slot is not followed, since its target model may not exist yet. */
function targetReader(projection: Projection, after: Catalog, conversion: Conversion): Reader<unknown> {
  const { from, to, leftAt } = conversion;
  if (!leftAt && (!isStored(to) || to.slot === from.slot)) return () => null;
  const value = Formulas.of(after).value(after.ownerOf(to), to);
  if (leftAt || to.type !== "reference") return projection.value(value);
  const readId = projection.bare(value);
  return (row) => readId(row) && { id: readId(row) };
}

/** The next batch, of current records or of old versions. */
export async function readCells(
  before: Context,
  after: Catalog,
  conversion: Conversion,
  { isOld, last, since }: CellQuery,
): Promise<{ cells: Cell[]; isLast: boolean }> {
  const { model, from, to, leaving = [] } = conversion;
  const context = { ...before, withTrash: from.type === "reference" || to.type === "reference" };
  const select = new Select(context, model, isOld ? store.oldVersions(model) : store.relation(model));
  const { alias } = select.source;
  const projection = new Projection(before.catalog, select);
  const moment = (column: Sql): Reader<string | null> =>
    projection.text(sql`fieldhouse.datetime_text(${column})`);
  const [updatedAt, endedAt] = [store.stamp("_updated_at", alias), sql`${alias}.ended_at`];
  const read = {
    id: projection.text(select.id),
    version: projection.text(sql`${alias}.version`),
    since: moment(updatedAt),
    until: isOld ? moment(endedAt) : () => null,
    deletion: isOld ? projection.text(sql`${alias}.trashed_with`) : () => null,
    source: projection.value(Formulas.of(before.catalog).value(model, from)),
    sourceText: projection.text(store.unconverted(from, alias)),
    target: targetReader(projection.under(after), after, conversion),
    targetText: projection.text(store.unconverted(to, alias)),
  };
  const order: Sql = isOld ? sql`${select.id}, ${alias}.version` : select.id;
  const lastId = sql`${last?.id}::text::${idType(idParts(model))}`;
  const position = isOld ? sql`${lastId}, ${String(last?.version)}::bigint` : lastId;
  const isNext = last ? sql`(${order}) > (${position})` : sql`true`;
  const isWanted = since ? sql`${isOld ? endedAt : updatedAt} >= ${since}::timestamptz` : sql`true`;
  const stays =
    leaving.length > 0 ? sql`${store.stamp("_subtype", alias)} <> ALL (${leaving}::int[])` : sql`true`;
  const { rows, fitting } = await readSized(
    before.db,
    sql`
    SELECT ${projection.packed} AS content FROM ${select.from}
    WHERE ${isNext} AND ${isWanted} AND ${stays} ORDER BY ${order} LIMIT ${BATCH}`,
    1,
  );
  const cells = rows.slice(0, fitting).map((row) => ({
    id: String(read.id(row)),
    version: Number(read.version(row)),
    since: read.since(row),
    until: read.until(row),
    deletion: read.deletion(row),
    source: read.source(row),
    sourceText: read.sourceText(row),
    target: read.target(row),
    targetText: read.targetText(row),
  }));
  return { cells, isLast: fitting === rows.length && fitting < BATCH };
}
