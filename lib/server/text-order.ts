import { operator } from "../access/actor";
import { database } from "../db/client";
import { longTransaction } from "../db/long-transaction";
import { ruleConditions } from "../query/rule-conditions";
import { recomputeTextTotals } from "../records/totals/text-totals";
import { holdCatalog } from "../store/definitions";
import { reindexText } from "../store/physical/reindex";
import {
  refreshCollationVersions,
  storeTextFingerprint,
  textFingerprintState,
} from "../store/physical/text-fingerprint";

/**
 * Rebuilds what depends on how text sorts and folds, if the server may no longer do that as it did. With `leaveChanged`,
 * a known change is left for `verify` to report.
 */
export async function followTextOrder(
  say: (line: string) => void,
  { leaveChanged = false } = {},
): Promise<void> {
  const state = await textFingerprintState(database());
  if (state === "same" || (state === "changed" && leaveChanged)) return;
  await longTransaction({ mode: "write" }, async ({ db }) => {
    const catalog = await holdCatalog(db, { alone: true });
    // Another instance may have done it meanwhile.
    const stored = (await db.site.findFirst())?.textFingerprint;
    if (stored && (await textFingerprintState(db)) === "same") return;
    if (stored) {
      say("The database server now sorts or folds text differently. Rebuilding indexes and totals…");
    } else if (catalog.version > 1) say("Rebuilding the indexes and totals that depend on text…");
    const context = { db, actor: operator, catalog };
    await reindexText(db, catalog.storedModels, ruleConditions(context));
    await recomputeTextTotals(context);
    await refreshCollationVersions(db);
    await storeTextFingerprint(db);
  });
}
