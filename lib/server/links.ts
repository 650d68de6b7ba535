import { lockForTransaction, locks } from "../db/advisory-locks";
import type { Db } from "../db/client";
import { transaction } from "../db/transaction";
import { log } from "../log";
import type { Model } from "../models/definitions";
import { Refusal } from "../problems";
import { linkUrls } from "../settings";
import { store } from "../store";
import { holdCatalog } from "../store/definitions";
import { disconnectLink, isConnected } from "../store/tables/links";

async function withLinkedModels(
  work: (db: Db, link: string, models: Model[]) => Promise<void>,
): Promise<void> {
  try {
    await transaction(async (db) => {
      const { models } = await holdCatalog(db, { alone: false });
      const links = new Set(models.flatMap(({ table }) => table?.link ?? []));
      // Instances that start together must not each make the same server.
      if (links.size > 0) await lockForTransaction(db, locks.foreignServers);
      for (const link of links) {
        const own = models.filter(({ table }) => table?.link === link);
        await work(db, link, own);
      }
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    log.warn({ ...error.problems[0]?.params }, "A link could not be made");
  }
}

/** A restored site has no links. Those that exist are left alone, because a server may be using them. */
export function makeMissingLinks(): Promise<void> {
  return withLinkedModels(async (db, link, models) => {
    if (await isConnected(db, link)) return;
    for (const model of models) await store.create(db, model);
  });
}

/** Makes every link match this process's settings. Only a server that starts does so. */
export function renewLinks(): Promise<void> {
  return withLinkedModels(async (db, link, models) => {
    if (!linkUrls().has(link)) return disconnectLink(db, link);
    for (const model of models) await store.create(db, model);
  });
}
