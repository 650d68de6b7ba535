import { type Actor, requireAdministrator } from "../../access/actor";
import { lockReleaser, longTransaction } from "../../db/long-transaction";
import { sql } from "../../db/sql";
import { withCleanupPaused } from "../../files/clear";
import type { Model } from "../../models/definitions";
import { countRows } from "../../query/count";
import { currentCatalog } from "../../store/definitions";
import { type RawRecord, rawRecords } from "../../store/native/inspection";
import { textFingerprintState } from "../../store/physical/text-fingerprint";
import type { Watched } from "../progress";
import { type Check, checksOf } from "./checks";
import type { Fault } from "./fault";
import { fileFaults } from "./files";
import { checkRecords, checkWholeModel, type Inspection } from "./inspection";
import { valueFaults } from "./values";

export interface Verified {
  /** Links count as records. */
  records: number;
  faults: number;
}

async function* batchesOf({ db, releaseLocks }: Inspection, root: Model): AsyncGenerator<RawRecord[]> {
  for (let after: string | undefined; ;) {
    const batch = await rawRecords(db, root, after);
    await releaseLocks();
    if (batch.length === 0) return;
    yield batch;
    after = batch.at(-1)?.id;
  }
}

async function* faultsIn(
  inspection: Inspection,
  root: Model,
  checks: Check[],
  batch: RawRecord[],
): AsyncGenerator<Fault> {
  const invalidValues = batch.flatMap((record) => valueFaults(inspection.catalog, root, record));
  yield* invalidValues;
  // Skip the checks on a value that has been reported already.
  const known = new Set(invalidValues.map(({ record, path }) => `${record} ${path}`));
  const ids = batch.map(({ id }) => id).filter((id) => !known.has(`${id} `));
  for (const check of checks.filter(({ comparesRecords }) => !comparesRecords)) {
    const unknown = ids.filter((id) => !known.has(`${id} ${check.path}`));
    yield* await checkRecords(inspection, check, unknown);
  }
}

async function* faultsOfTable(
  inspection: Inspection,
  root: Model,
  onRecords: (count: number) => void,
): AsyncGenerator<Fault> {
  const checks = checksOf(inspection, root);
  for await (const batch of batchesOf(inspection, root)) {
    yield* faultsIn(inspection, root, checks, batch);
    onRecords(batch.length);
  }
  for (const check of checks.filter(({ comparesRecords }) => comparesRecords)) {
    yield* await checkWholeModel(inspection, check);
  }
}

async function* indexFaults({ db }: Inspection): AsyncGenerator<Fault> {
  if ((await textFingerprintState(db)) !== "changed") return;
  yield { model: "", record: undefined, path: "", code: "text_order_changed" };
}

async function expectedRecords(inspection: Inspection, roots: Model[]): Promise<number> {
  let expected = 0;
  for (const root of roots) {
    expected += (await countRows(inspection, root, () => sql`true`, "fast")).value;
    await inspection.releaseLocks();
  }
  return expected;
}

function verifySnapshot(
  actor: Actor,
  report: (fault: Fault) => void,
  { progress, signal }: Watched,
): Promise<Verified> {
  return longTransaction({ mode: "snapshot", signal }, async ({ db, connection }) => {
    const releaseLocks = await lockReleaser(connection);
    const catalog = await currentCatalog(db);
    // Passing unsaved changes, even an empty list, makes formulas recompute the totals that they read.
    const inspection = { db, actor, catalog, releaseLocks, unsaved: { patches: [], removals: [] } };
    // An adopted table's values are not checked, since another program owns them.
    const roots = catalog.storedModels.filter((model) => catalog.rootOf(model) === model && !model.table);
    const expected = await expectedRecords(inspection, roots);
    const verified = { records: 0, faults: 0 };
    const onRecords = (count: number): void => {
      verified.records += count;
      progress?.("Verifying", Math.min(verified.records / expected, 0.99));
    };
    const sources = roots.map((root) => faultsOfTable(inspection, root, onRecords));
    for (const faults of [indexFaults(inspection), ...sources, fileFaults(inspection, { signal })]) {
      for await (const fault of faults) {
        verified.faults += 1;
        report(fault);
      }
    }
    progress?.("Verifying", 1);
    return verified;
  });
}

/** Checks every record and file as it is at one moment, while others go on using the site. It changes nothing. */
export async function verify(
  actor: Actor,
  report: (fault: Fault) => void,
  watched: Watched = {},
): Promise<Verified> {
  requireAdministrator(actor);
  return withCleanupPaused(watched.signal, () => verifySnapshot(actor, report, watched));
}
