import { joined, type Sql, sql, trusted } from "../db/sql";

/** A record's comments, followers and messages go where it goes. Each table has `model_id`, `record_id` and `creation_stamp`. */

const TABLES = ["comment", "follow", "message"];

function forEachTable(statement: (table: Sql) => Sql): Sql {
  return joined(
    TABLES.map((name) => sql`${trusted(`${name}s`)} AS (${statement(trusted(`fieldhouse.${name}`))})`),
  );
}

/** Parts of a `WITH`. The row is called `kept`. */
export function deletingDiscussions(where: Sql): Sql {
  return forEachTable((table) => sql`DELETE FROM ${table} kept WHERE ${where}`);
}

export function updatingDiscussions(assignment: Sql, where: Sql): Sql {
  return forEachTable((table) => sql`UPDATE ${table} kept SET ${assignment} WHERE ${where}`);
}

export function isAbout(model: number, ids: string[]): Sql {
  return sql`model_id = ${model}::int AND record_id = ANY (${ids}::text[])`;
}
