import { database } from "../db/client";
import { transaction } from "../db/transaction";
import { currentCatalog } from "../store/definitions";
import { latestSurvey, renewSurvey } from "./survey";
import { scheduleUpkeep } from "./upkeep";
import { storeNotes } from "./uses";

const REVIEW_MS = 60_000;

let reviewedAt = 0;

/** One round of index maintenance. It costs two or three small queries when nothing has changed. */
export async function watchIndexes(): Promise<void> {
  const db = database();
  const known = latestSurvey()?.largeModels;
  const { largeModels } = await renewSurvey(db, await currentCatalog(db));
  const hasNotes = await storeNotes(db, largeModels);
  const hasGrown = [...largeModels.keys()].some((id) => !known?.has(id));
  if (!hasNotes && !hasGrown && Date.now() - reviewedAt < REVIEW_MS) return;
  await transaction(async (held) => scheduleUpkeep(held, await currentCatalog(held)));
  reviewedAt = Date.now();
}
