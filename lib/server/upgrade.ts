import { operator } from "../access/actor";
import { database } from "../db/client";
import { longTransaction } from "../db/long-transaction";
import { scheduleUpkeep } from "../indexes/upkeep";
import { ruleConditions } from "../query/rule-conditions";
import { needsUpgrade, upgradeDefinitions } from "../schema/upgrade";
import { store } from "../store";
import { holdCatalog } from "../store/definitions";

/** What follows the migrations on a site of an earlier release. Its constraints are made again where they differ. */
export async function upgradeSite(): Promise<void> {
  if (!(await needsUpgrade(database()))) return;
  await longTransaction({ mode: "write" }, async ({ db }) => {
    await upgradeDefinitions(db);
    const catalog = await holdCatalog(db, { alone: true });
    const conditionOf = ruleConditions({ db, actor: operator, catalog });
    for (const model of catalog.storedModels) {
      await store.constrain(db, model, { leaveLarge: true, conditionOf });
    }
    await scheduleUpkeep(db, catalog);
  });
}
