import { hasSecret, isSessionTable, squashed } from "../../models/tables/secret-columns";
import type { Table } from "../../models/tables";
import type { Problem } from "../../problems";

/** Tables that only a framework should touch. They are adopted only when they are asked for by name. */

const MIGRATIONS = new RegExp(
  "^((django|prisma|schema|data|knex|drizzle|sqlx|pg|gorp|mikroorm|dieselschema)migrations(lock)?|kyselymigration(lock)?|" +
    "arinternalmetadata|flywayschemahistory|alembicversion|sequelizemeta|efmigrationshistory|databasechangelog(lock)?|" +
    "goosedbversion|doctrinemigrationversions|typeormmetadata|southmigrationhistory)$",
);

const IN_MIGRATIONS = /^(id|migration|batch|name|timestamp|version|hash|runon|(executed|applied|created)at)$/;

function isOfMigrations({ name, columns }: Table): boolean {
  const isPlain = squashed(name) === "migrations";
  return isPlain
    ? columns.every((column) => IN_MIGRATIONS.test(squashed(column.name)))
    : MIGRATIONS.test(squashed(name));
}

/** Its rows are told apart only by a secret, or are the one-time codes of better-auth. */
function isOfTokens(table: Table): boolean {
  const names = table.columns.map(({ name }) => name);
  if (/^verifications?$/i.test(table.name) && names.includes("identifier")) return true;
  return table.key.length === 0 && table.uniques.some((columns) => hasSecret(table, columns));
}

export function whyLeftOut(table: Table): Problem | undefined {
  const cause =
    (isOfMigrations(table) && "migrations") ||
    (isSessionTable(table) && "sessions") ||
    (isOfTokens(table) && "tokens");
  return cause ? { path: "", code: "table_left_out", params: { cause } } : undefined;
}
