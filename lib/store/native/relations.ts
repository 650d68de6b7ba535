import { joined, quoted, type Sql, sql, trusted } from "../../db/sql";
import type { StampName } from "../../formula/expression";
import { type Model, rootId } from "../../models/definitions";
import { isId } from "../ids";
import type { Patch, Unsaved } from "../store";
import { patchRows } from "./slots";

/** Every column of a row but `data`. */
export const STAMPS = trusted(
  "id, subtype, version, draft, created_at, updated_at, created_by, updated_by, derived",
);

export function tableName(model: Model): string {
  return `model_${rootId(model)}`;
}

export function table(model: Model): Sql {
  return trusted(`fieldhouse_data.${tableName(model)}`);
}

export function belongs({ ancestry }: Model, alias: Sql): Sql {
  return ancestry ? sql`${alias}.subtype IN (${trusted(ancestry.family.join(", "))})` : sql`true`;
}

export function relation(model: Model): Sql {
  return model.ancestry
    ? sql`(SELECT * FROM ${table(model)} own WHERE ${belongs(model, sql`own`)})`
    : wholeTable(model);
}

function wholeTable(model: Model): Sql {
  return withAccounts(model, table(model));
}

/** Adds to the rows of `user` the values that their sign-in accounts hold. */
export function withAccounts(model: Model, rows: Sql): Sql {
  const fromAccount = model.fields.flatMap(({ slot, accountColumn }) =>
    accountColumn ? sql`${quoted(String(slot))}, account.${trusted(accountColumn)}` : [],
  );
  if (fromAccount.length === 0) return rows;
  return sql`(
    SELECT ${STAMPS}, data || (
      SELECT jsonb_build_object(${joined(fromAccount)}) FROM fieldhouse."user" account WHERE account.id = own.id::text
    ) AS data
    FROM ${rows} own
  )`;
}

/** The limit makes each patch look its row up, whatever the statistics say. */
export function unsaved(model: Model, patches: Patch[], userId: string | null): Sql {
  return sql`(
    SELECT patch.place, patch.id, patch.subtype, coalesce(stored.version, 1) AS version, coalesce(patch.draft, stored.draft, false) AS draft,
      coalesce(stored.created_at, now()::timestamptz(3)) AS created_at, now()::timestamptz(3) AS updated_at,
      CASE WHEN stored.id IS NULL THEN ${userId}::bigint ELSE stored.created_by END AS created_by,
      ${userId}::bigint AS updated_by, '{}'::jsonb AS derived, coalesce(stored.data, '{}') || patch.data AS data
    FROM ${patchRows(patches)} patch
      LEFT JOIN LATERAL (SELECT * FROM ${wholeTable(model)} own WHERE own.id = patch.id LIMIT 1) stored ON true
  )`;
}

export function overlaid(model: Model, { patches, removals }: Unsaved, userId: string | null): Sql {
  const removed = removals.flatMap((removal) => (rootId(removal.model) === rootId(model) ? removal.ids : []));
  const own = patches.filter((patch) => patch.id !== null && rootId(patch.model) === rootId(model));
  if (own.length === 0 && removed.length === 0) return relation(model);
  // The stored half has no condition of its own, which lets the planner reach its indexes through the union.
  return sql`(
    SELECT * FROM (
      SELECT ${STAMPS}, data, false AS is_patched FROM ${wholeTable(model)} stored
      UNION ALL SELECT ${STAMPS}, data, true FROM ${unsaved(model, own, userId)} patched
    ) own
    WHERE (is_patched OR id <> ALL (${[...own.map(({ id }) => id), ...removed]}::bigint[])) AND ${belongs(model, sql`own`)}
  )`;
}

export function stamp(name: StampName, alias: Sql): Sql {
  return sql`${alias}.${trusted(name.slice(1))}`;
}

export function hasId(_: Model, alias: Sql, id: Sql | string[]): Sql {
  return isId(["integer"], sql`${alias}.id`, id);
}
