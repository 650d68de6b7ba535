import { operator } from "../access/actor";
import type { Db } from "../db/client";
import { totalsOf } from "../formula/dependencies";
import { limits } from "../limits";
import type { Catalog } from "../models/catalog";
import { rootId } from "../models/definitions";
import type { Survey } from "../query/context";
import { Select } from "../query/select";
import { store } from "../store";
import { builtIndexes, largeTables, rowsIfLarge } from "../store/native/indexes";

/**
 * Statistics that the server's worker refreshes: which models are large, their estimated counts, which indexes are
 * ready, and which totals every record has stored. Queries are correct without them, and faster with them.
 */

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseSurvey?: Survey };

export function latestSurvey(): Survey | undefined {
  return shared.fieldhouseSurvey;
}

export function forgetSurvey(): void {
  shared.fieldhouseSurvey = undefined;
}

/** The slots of totals that every record has stored. That stays true: writes maintain them, and slots are not reused. */
async function filledTotals(
  db: Db,
  catalog: Catalog,
  largeModels: Map<number, number>,
): Promise<Set<number>> {
  const filled = new Set<number>();
  let isBackfilling: boolean | undefined;
  for (const { model, field, body } of totalsOf(catalog)) {
    const slot = catalog.definitions.totals?.[field.id]?.slot;
    if (slot === undefined || !largeModels.has(rootId(model))) continue;
    if (!latestSurvey()?.filledTotals.has(slot)) {
      isBackfilling ??=
        (await db.job.count({ where: { kind: "backfill", state: { in: ["queued", "running"] } } })) > 0;
      if (isBackfilling) continue;
      const select = new Select({ db, catalog, actor: operator }, model);
      const { isKnown } = store.total(slot, body.type.kind, select.source.alias);
      const lacking = await db.$queryRaw<
        unknown[]
      >`SELECT 1 FROM ${select.from} WHERE NOT ${isKnown} LIMIT 1`;
      if (lacking.length > 0) continue;
    }
    filled.add(slot);
  }
  return filled;
}

export async function renewSurvey(db: Db, catalog: Catalog): Promise<Survey> {
  const large = await largeTables(db);
  const largeModels = new Map<number, number>();
  for (const model of catalog.storedModels.filter(({ table }) => !table)) {
    const rows = rowsIfLarge(large, model);
    if (rows) largeModels.set(rootId(model), rows);
  }
  const built = [...largeModels.values()].some((rows) => rows >= limits.hugeModel)
    ? await builtIndexes(db)
    : [];
  return (shared.fieldhouseSurvey = {
    largeModels,
    indexes: new Set(built.flatMap(({ name, isValid }) => (isValid ? name : []))),
    filledTotals: await filledTotals(db, catalog, largeModels),
  });
}
