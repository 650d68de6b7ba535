import { lockForTransaction, locks } from "../db/advisory-locks";
import { transaction } from "../db/transaction";
import { log } from "../log";
import { Refusal } from "../problems";
import { store } from "../store";
import { holdCatalog } from "../store/definitions";

/** A link's address or password may have changed since the last start, and a restored site has no links made at all. */
export async function renewLinks(): Promise<void> {
  try {
    await transaction(async (db) => {
      const { models } = await holdCatalog(db, { alone: false });
      const linked = models.filter(({ table }) => table?.link);
      // Instances that start together must not each make the same server.
      if (linked.length > 0) await lockForTransaction(db, locks.foreignServers);
      for (const model of linked) await store.create(db, model);
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    log.warn({ ...error.problems[0]?.params }, "A link could not be made");
  }
}
