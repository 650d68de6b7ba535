import { type Sql, sql } from "./sql";

export interface SizedRow {
  content: string;
  /** Whether the rows before it have used up the bytes. */
  isBeyond: boolean;
}

/**
 * The first rows of an ordered query for one text, `content`: those up to the row that exceeds `bytes`, and `spare`
 * more. PostgreSQL evaluates a WITH query only as far as it is read, so the later rows cost nothing. For that, `content`
 * must be worked out after sorting. With a LIMIT the planner does so for a costly one, and a cheap one needs a subquery.
 */
export function withinBytes(ordered: Sql, bytes: number, spare = 0): Sql {
  return sql`
    WITH sized AS MATERIALIZED (
      SELECT content, row_number() OVER so_far AS place, sum(octet_length(content)) OVER so_far AS bytes
      FROM (${ordered}) ordered WINDOW so_far AS (ROWS UNBOUNDED PRECEDING)
    )
    SELECT content, bytes - octet_length(content) > ${bytes}::int AS "isBeyond" FROM sized
    LIMIT (SELECT place + ${spare}::int FROM sized WHERE bytes > ${bytes}::int LIMIT 1)`;
}
