import { type Actor, requireAdministrator } from "../../access/actor";
import { sqlState } from "../../db/errors";
import { lockReleaser, longTransaction } from "../../db/long-transaction";
import { joined, sql } from "../../db/sql";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { countRows } from "../../query/count";
import { withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import { currentCatalog } from "../../store/definitions";
import { type RawRecord, rawRecords } from "../../store/documents/inspection";
import type { Watched } from "../progress";
import { type Check, checksOf } from "./checks";
import { type Complaint, type Fault, faultAt } from "./fault";
import { subtypeOf, valueFaults } from "./values";

interface Inspection extends Context {
  releaseLocks(): Promise<void>;
}

export interface Verified {
  /** Links count as records. */
  records: number;
  faults: number;
}

const DATA_EXCEPTION = "22";

/** By record. A value that cannot be cast fails a whole query, so the ids are then halved until it stands alone. */
async function complaints(
  inspection: Inspection,
  check: Check,
  ids: string[],
): Promise<[string, Complaint][]> {
  const select = new Select(inspection, check.model, store.relation(check.model));
  const { fails, quoted = [] } = check.find(select);
  try {
    const rows = await inspection.db.$queryRaw<{ id: string; quoted: (string | null)[] }[]>`
      SELECT ${select.id}::text, ARRAY[${joined(quoted.map((value) => sql`(${value})::text`))}]::text[] AS quoted
      FROM ${select.from} WHERE ${withIds(ids)(select)} AND (${fails}) ORDER BY ${select.id}`;
    await inspection.releaseLocks();
    return rows.map((row) => [row.id, check.complain(row.quoted)]);
  } catch (error) {
    if (!sqlState(error).startsWith(DATA_EXCEPTION)) throw error;
    await inspection.releaseLocks();
    if (ids.length === 1) return ids.map((id) => [id, { path: check.path, code: "stored_unreadable" }]);
    const half = Math.floor(ids.length / 2);
    return [
      ...(await complaints(inspection, check, ids.slice(0, half))),
      ...(await complaints(inspection, check, ids.slice(half))),
    ];
  }
}

async function faultsIn(
  inspection: Inspection,
  root: Model,
  checks: Check[],
  batch: RawRecord[],
): Promise<Fault[]> {
  const { catalog } = inspection;
  const faults = batch.flatMap((record) => valueFaults(catalog, root, record));
  const models = new Map(batch.map((record) => [record.id, subtypeOf(catalog, root, record) ?? root]));
  // What is known to be wrong is not reported a second time for what follows from it.
  const known = new Set(faults.map(({ record, path }) => `${record} ${path}`));
  for (const check of checks) {
    const ids = [...models.keys()].filter((id) => !known.has(`${id} `) && !known.has(`${id} ${check.path}`));
    if (ids.length === 0) continue;
    for (const [id, complaint] of await complaints(inspection, check, ids)) {
      faults.push(faultAt(models.get(id) ?? root, id, complaint));
    }
  }
  return faults;
}

async function expectedRecords(inspection: Inspection, roots: Model[]): Promise<number> {
  let expected = 0;
  for (const root of roots) {
    expected += (await countRows(inspection, root, () => sql`true`, "fast")).value;
    await inspection.releaseLocks();
  }
  return expected;
}

/** Checks every record as it is at one moment, while others go on using the site. It changes nothing. */
export async function verify(
  actor: Actor,
  report: (fault: Fault) => void,
  { progress, signal }: Watched = {},
): Promise<Verified> {
  requireAdministrator(actor);
  return longTransaction({ mode: "snapshot", signal }, async ({ db, connection }) => {
    const releaseLocks = await lockReleaser(connection);
    const catalog = await currentCatalog(db);
    // With unsaved changes, even none, a formula works out the totals that it reads instead of trusting them.
    const inspection = { db, actor, catalog, releaseLocks, unsaved: { patches: [], removed: [] } };
    const roots = catalog.storedModels.filter((model) => catalog.rootOf(model) === model);
    const expected = await expectedRecords(inspection, roots);
    const verified = { records: 0, faults: 0 };
    for (const root of roots) {
      const checks = checksOf(inspection, root);
      for (let after: string | undefined; ;) {
        const batch = await rawRecords(db, root, after);
        await releaseLocks();
        if (batch.length === 0) break;
        const faults = await faultsIn(inspection, root, checks, batch);
        for (const fault of faults) report(fault);
        verified.faults += faults.length;
        verified.records += batch.length;
        progress?.("Verifying", Math.min(verified.records / expected, 0.99));
        after = batch.at(-1)?.id;
      }
    }
    progress?.("Verifying", 1);
    return verified;
  });
}
