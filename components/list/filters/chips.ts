import type { Actor } from "@/lib/access/actor";
import { quoteText } from "@/lib/formula/syntax";
import type { Locale } from "@/lib/i18n/locale";
import { type Reference, Refusal } from "@/lib/problems";
import { loadVocabulary } from "@/lib/records/describe/formulas";
import type { FieldView } from "@/lib/records/describe/model-view";
import { listRecords } from "@/lib/records/read";
import { siteTimeZone } from "@/lib/store/time-zone";
import { type Condition, endOf, rowsOf } from "../../conditions/condition";
import { readCondition } from "../../conditions/read-condition";

/** A list's filter is one formula. Each part between its top-level `and`s is shown as a chip. */
export interface Chips {
  filter: string;
  parts: Condition[];
}

/** A record that is gone, or that the user may not read, has no title. */
async function linkTo(actor: Actor, { targets }: FieldView, id: string): Promise<Reference> {
  const request = { filter: `_id = ${quoteText(id)}`, fields: [] };
  const found = await Promise.all(
    targets.map(({ key }) =>
      listRecords(actor, key, request).then(
        ({ items }) => items,
        (error) => (error instanceof Refusal ? [] : Promise.reject(error)),
      ),
    ),
  );
  const [record] = found.flat();
  return { id, model: record?.model ?? "", title: record?.title ?? null };
}

export async function loadChips(
  actor: Actor,
  modelKey: string,
  filter: string,
  locale: Locale,
): Promise<Chips> {
  if (!filter.trim()) return { filter, parts: [] };
  const scope = { vocabulary: await loadVocabulary(actor, locale), subject: modelKey, offersUser: true };
  const all = readCondition(filter, scope, siteTimeZone());
  // A filter holds a reference's id, and its chip shows the title.
  await Promise.all(
    rowsOf(all).map(async (row) => {
      if (row.kind === "formula" || !row.subject || typeof row.value !== "string") return;
      const field = endOf(row.subject);
      if (field.targets.length > 0 && row.operator !== "mentions") {
        row.value = await linkTo(actor, field, row.value);
      }
    }),
  );
  return { filter, parts: all.joiner === "and" ? all.parts : [all] };
}
