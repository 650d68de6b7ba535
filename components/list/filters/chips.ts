import type { Actor } from "@/lib/access/actor";
import type { Locale } from "@/lib/i18n/locale";
import { Refusal } from "@/lib/problems";
import { loadVocabulary } from "@/lib/records/describe/formulas";
import { listRecords } from "@/lib/records/read";
import { siteTimeZone } from "@/lib/store/time-zone";
import { type Chips, readChips } from "./read-chips";

export async function loadChips(
  actor: Actor,
  modelKey: string,
  filter: string,
  locale: Locale,
): Promise<Chips> {
  if (!filter.trim()) return { filter, parts: [] };
  const scope = { vocabulary: await loadVocabulary(actor, locale), subject: modelKey, offersUser: true };
  return readChips(filter, scope, siteTimeZone(), (key, byId) =>
    listRecords(actor, key, { filter: byId, fields: [] }).then(
      ({ items }) => items,
      (error) => (error instanceof Refusal ? [] : Promise.reject(error)),
    ),
  );
}
