import { joined, quoted, type Sql, sql } from "../../db/sql";
import type { Field } from "../../models/definitions";
import { STAMPS } from "./relations";

/** PostgreSQL decompresses a large `data` again for each slot that is read. These do it once for a row. */

function decompressed(alias: Sql): Sql {
  return sql`${alias}.data || '{}'`;
}

export function readingWhole(value: Sql, alias: Sql): Sql {
  // The inner alias hides the outer one, and OFFSET keeps the planner from merging the two.
  return sql`(SELECT ${value} FROM (
    SELECT ${STAMPS}, ${decompressed(sql`own`)} AS data FROM (SELECT ${alias}.*) own OFFSET 0
  ) ${alias})`;
}

export function size(alias: Sql): Sql {
  return sql`pg_column_size(${decompressed(alias)})`;
}

export function joinedTexts(fields: Field[], alias: Sql): Sql {
  const slots = fields.map(({ slot }) => quoted(String(slot)));
  return sql`fieldhouse.slot_texts(${alias}.data, ARRAY[${joined(slots)}])`;
}
