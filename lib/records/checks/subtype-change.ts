import type { Sql } from "../../db/sql";
import type { Locale } from "../../i18n/locale";
import { named, pluralOf } from "../../i18n/text";
import { aboutRecords, Refusal } from "../../problems";
import { obstacle, sampleObstacles } from "../../query/sample";
import type { Select } from "../../query/select";
import type { WriteContext } from "../context";
import type { PendingRecord } from "../write/pending";

/** A record cannot change to a subtype that an existing reference to it does not allow. */
export async function checkReferrers(
  context: WriteContext,
  { id, model: becomes, place }: PendingRecord,
): Promise<void> {
  for (const { model, field } of context.catalog.referencesTo(becomes)) {
    if (context.catalog.canPointTo(field, becomes)) continue;
    const refers = (select: Select): Sql => select.refersTo(field, [String(id)]);
    const sample = await sampleObstacles(context, model, refers);
    if (!sample) continue;
    const params = {
      ...aboutRecords(sample),
      models: (locale: Locale) => pluralOf(model, locale),
      field: named(field),
      model: named(becomes),
    };
    const records = model.isLink ? [] : sample.records;
    throw new Refusal(409, [
      obstacle(sample, { path: `${place.path}model`, code: "subtype_restricted", params, records }),
    ]);
  }
}
