import type { Db } from "../../db/client";
import { joined, type Sql, sql } from "../../db/sql";
import { isSecretColumn } from "../../models/tables/secret-columns";
import type { AdoptedModel } from "../../models/tables";
import { cell } from "./cells";
import { attempt, type Fault } from "./faults";
import { tableSql } from "./names";
import { ROW } from "./rows";

/** A trigger's message may quote its row. This takes out the row's secrets, other than those that have a field. */
export async function withoutSecrets(db: Db, model: AdoptedModel, isRow: Sql, fault: Fault): Promise<Fault> {
  const { table, fields } = model;
  const secrets = table.columns.filter(
    (column) => isSecretColumn(table, column) && !fields.some(({ columns }) => `${columns}` === column.name),
  );
  if (secrets.length === 0 || !fault.message) return fault;
  const texts = joined(secrets.map((column) => sql`${cell(ROW, column)}::text`));
  const { result } = await attempt(
    db,
    sql`SELECT to_json(ARRAY[${texts}])::text FROM ${tableSql(table)} ${ROW} WHERE ${isRow}`,
    { hasResult: true },
  );
  const values: (string | null)[] = JSON.parse(result ?? "[]");
  // As it is, and as it stands in a row's text and in JSON.
  const forms = values.flatMap((value) =>
    value ? [value, value.replace(/["\\]/g, "$&$&"), JSON.stringify(value).slice(1, -1)] : [],
  );
  const longestFirst = forms.toSorted((a, b) => b.length - a.length);
  return {
    ...fault,
    message: longestFirst.reduce((text, form) => text.replaceAll(form, "…"), fault.message),
  };
}
