import { sqlState } from "../../db/errors";
import { joined, sql } from "../../db/sql";
import type { Context } from "../../query/context";
import { withIds } from "../../query/sample";
import { Select, type Where } from "../../query/select";
import { store } from "../../store";
import type { Check } from "./checks";
import { type Fault, faultAt } from "./fault";

/** Runs checks in SQL. One value that cannot be cast fails a whole query, which must not stop the verification. */

export interface Inspection extends Context {
  releaseLocks(): Promise<void>;
}

const DATA_EXCEPTION = "22";

/** Gives undefined if some value could not be cast. */
async function ask(inspection: Inspection, check: Check, among: Where): Promise<Fault[] | undefined> {
  const select = new Select(inspection, check.model, store.relation(check.model));
  const { fails, quoted = [] } = check.find(select);
  const rows = await inspection.db.$queryRaw<{ id: string; subtype: number; quoted: (string | null)[] }[]>`
    SELECT ${select.id}::text, ${store.stamp("_subtype", select.source.alias)} AS subtype,
      ARRAY[${joined(quoted.map((value) => sql`(${value})::text`))}]::text[] AS quoted
    FROM ${select.from} WHERE ${among(select)} AND (${fails}) ORDER BY ${select.id}`.catch(
    (error: unknown) => (sqlState(error).startsWith(DATA_EXCEPTION) ? undefined : Promise.reject(error)),
  );
  await inspection.releaseLocks();
  return rows?.map((row) =>
    faultAt(inspection.catalog.findModel(row.subtype) ?? check.model, row.id, check.describe(row.quoted)),
  );
}

function unreadable({ model, path }: Check, record?: string): Fault[] {
  return [faultAt(model, record, { path, code: "stored_unreadable" })];
}

/** Bisects the ids to find each record that makes the query fail. */
export async function checkRecords(inspection: Inspection, check: Check, ids: string[]): Promise<Fault[]> {
  const faults = ids.length > 0 ? await ask(inspection, check, withIds(ids)) : [];
  if (faults || ids.length === 1) return faults ?? unreadable(check, ids[0]);
  const half = Math.floor(ids.length / 2);
  return [
    ...(await checkRecords(inspection, check, ids.slice(0, half))),
    ...(await checkRecords(inspection, check, ids.slice(half))),
  ];
}

export async function checkWholeModel(inspection: Inspection, check: Check): Promise<Fault[]> {
  return (await ask(inspection, check, () => sql`true`)) ?? unreadable(check);
}
