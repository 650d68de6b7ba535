import type { Db } from "../../db/client";
import { quoted, type Sql, sql } from "../../db/sql";
import { stringifyJson } from "../../json";
import { type Field, type Model, storedForm } from "../../models/definitions";
import type { ConvertedValue } from "../store";
import { table } from "./relations";
import { isOfModel, VERSIONS } from "./versions";

/** Beside an emptied slot such as `12`, the key `12!` holds the text that did not convert, until the next edit. */
export const UNCONVERTED = "!";

export function unconverted({ slot }: Field, alias: Sql): Sql {
  return sql`(${alias}.data ->> ${quoted(slot + UNCONVERTED)})`;
}

export function remembers({ slot, columns }: Field, alias: Sql): Sql {
  return columns ? sql`${alias}.data ? ${quoted(String(slot))}` : sql`true`;
}

export async function reserveSlot(db: Db): Promise<number> {
  const [{ slot }] = await db.$queryRaw<[{ slot: number }]>`
    SELECT nextval('fieldhouse_data.converted_slot')::int AS slot`;
  return slot;
}

export async function fillSlot(db: Db, model: Model, field: Field, values: ConvertedValue[]): Promise<void> {
  const note = field.slot + UNCONVERTED;
  const rows = values.map(({ id, version, value, unconverted: text }) => ({
    id,
    version,
    data: { [field.slot]: storedForm(field, value), [note]: text ?? undefined },
  }));
  const fill = (target: Sql, scope: Sql): Sql => sql`
    UPDATE ${target} own SET data = own.data - ${note}::text || filled.data FROM filled
    WHERE own.id = filled.id AND own.version = filled.version AND ${scope}`;
  await db.$executeRaw`
    WITH filled AS (
      SELECT * FROM jsonb_to_recordset(${stringifyJson(rows)}::jsonb) AS (id bigint, version int, data jsonb)
      LIMIT ${rows.length}
    ), old AS (${fill(VERSIONS, isOfModel(model))})
    ${fill(table(model), sql`true`)}`;
}
