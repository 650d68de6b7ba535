import type { Actor } from "@/lib/access/actor";
import type { Locale } from "@/lib/i18n/locale";
import { limits } from "@/lib/limits";
import { ownedRelations } from "@/lib/models/ownership";
import { Refusal } from "@/lib/problems";
import { reading } from "@/lib/records/context";
import { describeModel } from "@/lib/records/describe";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import { listRecords } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { MAX_LINKS } from "../fields/reference/links-draft";
import type { PastRelation } from "./past-rows";

/** The rows that a record owned or had inline at a moment. */
export async function loadPastRows(
  actor: Actor,
  model: ModelView,
  locale: Locale,
  { id }: RecordData,
  asOf: string,
): Promise<PastRelation[]> {
  const { catalog } = await reading(actor);
  const owned = ownedRelations(catalog, catalog.model(model.key)).map(({ key }) => key);
  const load = async (relation: RelationView): Promise<PastRelation> => {
    const { fields } = await describeModel(actor, relation.target.key, locale);
    const columns =
      relation.inline?.flatMap((key) => fields.filter((field) => field.key === key)) ??
      fields.filter(({ key }) => key !== relation.via);
    const page = await listRecords(actor, model.key, {
      relatedTo: { id, relation: relation.key },
      fields: columns.map(({ key }) => key),
      limit: limits.inlineRows,
      mostLinks: MAX_LINKS,
      asOf,
    }).catch((error) => (error instanceof Refusal ? undefined : Promise.reject(error)));
    return { relation, columns, records: page?.items, hasMore: Boolean(page?.next) };
  };
  return Promise.all(model.relations.filter(({ key, inline }) => inline || owned.includes(key)).map(load));
}
