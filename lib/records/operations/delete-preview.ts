import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import type { Locale } from "../../i18n/locale";
import { pluralOf } from "../../i18n/text";
import { sampleRecords, withIds } from "../../query/sample";
import { type WriteContext, writing } from "../context";
import { type Consequence, deleteWithin, planRemoval, type Removal, removalOf } from "./delete";
import { invariantsOf } from "../checks/invariants";
import { dryRun, rolledBack } from "../write/savepoints";

/** Rules and grants on the remaining records, and automations, can only be checked after the others have been deleted. */
async function dryRunDelete(context: WriteContext, removal: Removal): Promise<void> {
  const { catalog } = context;
  if (invariantsOf(catalog).length + catalog.allAutomations.length === 0 && rightsOf(context).areFull) return;
  await dryRun(context, (trial) => deleteWithin(trial, removal));
}

/** What else deleting some records would do. It refuses just as the delete would. */
export async function consequencesOf(
  context: WriteContext,
  removal: Removal,
  locale: Locale,
): Promise<Consequence[]> {
  await dryRunDelete(context, removal);
  // The hooks of the records that would be cleared may write.
  const { toDelete, cleared } = await rolledBack(context, (trial) => planRemoval(trial, [removal]));
  const [root, asked] = [context.catalog.rootOf(removal.model), new Set(removal.ids)];
  const affected = [
    ...[...toDelete].map(([model, ids]) => ({
      effect: "delete" as const,
      model,
      ids: [...ids].filter((id) => model !== root || !asked.has(id)),
    })),
    ...[...cleared].map(([model, batch]) => ({
      effect: "clear" as const,
      model,
      ids: batch.map((record) => String(record.id)),
    })),
  ];
  const consequences: Consequence[] = [];
  for (const { effect, model, ids } of affected.filter((entry) => entry.ids.length > 0)) {
    const about = { model: model.key, plural: pluralOf(model, locale) };
    if (!model.isLink) {
      consequences.push({ effect, ...about, ...(await sampleRecords(context, model, withIds(ids))) });
    } else if (rightsOf(context).seesAllLinks(model)) {
      consequences.push({ effect: "unlink", ...about, count: ids.length, records: [] });
    }
  }
  return consequences.filter(({ count }) => count > 0);
}

export function previewDelete(
  actor: Actor,
  modelKey: string,
  id: string,
  locale: Locale,
): Promise<Consequence[]> {
  return writing(
    actor,
    async (context) => consequencesOf(context, await removalOf(context, modelKey, id), locale),
    { model: modelKey },
  );
}
