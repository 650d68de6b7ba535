import { connect } from "../lib/db/connect";
import { settings } from "../lib/settings";

/** The database as another program sees it. Browser tests use this too, so it must not import Vitest. */

/** Runs statements as another program would, on a connection of its own. Gives the rows of the last. */
export async function elsewhere(statements: string, url = settings().databaseUrl ?? ""): Promise<any[]> {
  const client = await connect(url);
  try {
    await client.query("SET TimeZone = 'UTC'");
    return [await client.query(statements)].flat().at(-1)?.rows ?? [];
  } finally {
    await client.end();
  }
}

/** Everything that is defined in some schemas, and every row, with the transaction that last wrote each. */
export async function contentsOf(schemas: string[], url?: string) {
  const homes = `(SELECT oid FROM pg_namespace WHERE nspname IN ('${schemas.join("', '")}'))`;
  const relations = `(SELECT oid FROM pg_class WHERE relnamespace IN ${homes})`;
  const digest = (table: string, where = "true") =>
    `SELECT '${table}' AS part, md5(string_agg(xmin || own::text, '' ORDER BY own::text)) FROM ${table} own WHERE ${where}`;
  const tables = await elsewhere(
    `SELECT oid::regclass::text AS name FROM pg_class WHERE relkind = 'r' AND oid IN ${relations} ORDER BY 1`,
    url,
  );
  const parts = [
    `SELECT 'pg_class' AS part, string_agg(relname || xmin, ' ' ORDER BY oid) FROM pg_class WHERE oid IN ${relations}`,
    digest("pg_attribute", `attrelid IN ${relations}`),
    digest("pg_constraint", `conrelid IN ${relations} OR confrelid IN ${relations}`),
    digest("pg_trigger", `tgrelid IN ${relations}`),
    digest("pg_rewrite", `ev_class IN ${relations}`),
    digest("pg_proc", `pronamespace IN ${homes}`),
    digest("pg_type", `typnamespace IN ${homes}`),
    ...tables.map(({ name }) => digest(name)),
  ];
  return elsewhere(`${parts.join(" UNION ALL ")} ORDER BY 1`, url);
}
