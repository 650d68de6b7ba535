import { rightsOf } from "../access/rights";
import { joined, nothing, type Sql, sql, trusted } from "../db/sql";
import type { Expression } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { limits } from "../limits";
import type { TableBlock } from "../models/documents";
import { type Refusal, refusal } from "../problems";
import { Projection, type Reader, type Row } from "../query/projection";
import { isMember } from "../query/sets";
import { orderKeys, orderOf } from "../query/sort";
import type { Reading } from "../templates/values";

/** A table's rows are one column of the document's query, so they are from the same moment as its totals. */

export function tooMuchText(): Refusal {
  return refusal(413, "document_too_long", { max: limits.documentText });
}

/** A block's own order comes first, and then that of the model's list, which inline rows have too. */
function orderings(
  { select, bindings }: Reading,
  { sort, groupBy, descending }: TableBlock<Expression>,
): [Sql, boolean][] {
  const { context, model } = select;
  const [formulas, first] = [Formulas.of(context.catalog), sort ?? groupBy];
  const isRecords = first?.type.kind === "reference" || first?.type.kind === "set";
  const own = first && orderOf(select, isRecords ? formulas.toText(first) : first, bindings);
  const listed = orderKeys(context.catalog, select, model, rightsOf(context).defaultSort(model));
  const usual = [...listed, { value: select.id, descending: listed[0]?.descending ?? false }];
  const keys = own
    ? [{ ...own, descending: descending ?? false }, ...usual]
    : usual.map((key) => ({ ...key, descending: key.descending !== (descending ?? false) }));
  return keys.map((key) => [key.value, key.descending]);
}

/** `project` chooses what is read of each row. Past a limit, the reader refuses. */
export function projectRows<Item>(
  outer: Reading,
  block: TableBlock<Expression>,
  project: (reading: Reading) => Reader<Item>,
): Reader<Item[]> {
  const { model } = block.table.type;
  if (!model) throw new Error("This is not a set.");
  const select = outer.select.nested(model);
  const record = outer.select.source;
  const projection = new Projection(select.context.catalog, select);
  const reading = {
    select,
    projection,
    bindings: { subject: select.source, edited: record },
    locale: outer.locale,
  };
  const read = project(reading);
  const where = isMember(outer.select, select, block.table, { subject: record });
  const keys = orderings(reading, block).map(([value, descending], index) => {
    const name = trusted(`k${index}`);
    return {
      column: sql`${value} AS ${name}`,
      order: sql`${name} ${descending ? sql`DESC` : nothing} NULLS LAST`,
    };
  });
  // The limits apply before the sort, so a set of a million records is refused as quickly as one just past them.
  const readList = outer.projection.text(sql`(
    SELECT '[' || string_agg(cells, ',' ORDER BY ${joined(keys.map(({ order }) => order))}) || ']'
    FROM (
      SELECT *, sum(length(cells)) OVER (ROWS UNBOUNDED PRECEDING) - length(cells) AS earlier
      FROM (
        SELECT ${projection.packed} AS cells, ${joined(keys.map(({ column }) => column))}
        FROM ${select.from} WHERE ${where} AND ${select.isFinished} LIMIT ${trusted(String(limits.documentRows + 1))}
      ) members
    ) measured
    WHERE earlier <= ${trusted(String(limits.documentText))}
  )`);
  return (row) => {
    const list = readList(row) ?? "[]";
    if (list.length > limits.documentText) throw tooMuchText();
    const rows = JSON.parse(list) as Row[];
    if (rows.length > limits.documentRows) {
      throw refusal(413, "document_too_many_rows", { max: limits.documentRows });
    }
    return rows.map(read);
  };
}
