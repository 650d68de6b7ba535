import { joined, quoted, type Sql, sql, trusted } from "../../db/sql";
import type { StampName } from "../../formula/expression";
import type { Model } from "../../models/definitions";
import type { Patch } from "../store";
import { patchRows } from "./slots";

/** Every column of a row but `data`. */
export const STAMPS = trusted(
  "id, subtype, version, draft, created_at, updated_at, created_by, updated_by, derived",
);

export function tableName(model: Model): string {
  return `model_${model.id}`;
}

export function table(model: Model): Sql {
  return trusted(`fieldhouse_data.${tableName(model)}`);
}

export function relation(model: Model): Sql {
  const fromAccount = model.fields.flatMap(({ slot, accountColumn }) =>
    accountColumn ? sql`${quoted(String(slot))}, account.${trusted(accountColumn)}` : [],
  );
  if (fromAccount.length === 0) return table(model);
  return sql`(
    SELECT ${STAMPS}, data || (
      SELECT jsonb_build_object(${joined(fromAccount)}) FROM fieldhouse."user" account WHERE account.id = own.id::text
    ) AS data
    FROM ${table(model)} own
  )`;
}

export function oldVersions(model: Model): Sql {
  return sql`(SELECT ${STAMPS}, data FROM fieldhouse_data.versions WHERE model = ${model.id})`;
}

export function unsaved(model: Model, patches: Patch[], userId: string | null): Sql {
  return sql`(
    SELECT patch.place, patch.id, coalesce(stored.version, 1) AS version, coalesce(stored.draft, false) AS draft,
      coalesce(stored.created_at, now()) AS created_at, now() AS updated_at,
      CASE WHEN stored.id IS NULL THEN ${userId}::bigint ELSE stored.created_by END AS created_by,
      ${userId}::bigint AS updated_by, coalesce(stored.data, '{}') || patch.data AS data
    FROM ${patchRows(model, patches)} patch LEFT JOIN ${relation(model)} stored ON stored.id = patch.id
  )`;
}

export function stamp(name: StampName, alias: Sql): Sql {
  return sql`${alias}.${trusted(name.slice(1))}`;
}

export function isId(text: string): boolean {
  return /^[1-9]\d{0,17}$/.test(text);
}
