import { type Actor, requireAdministrator } from "../access/actor";
import { database } from "../db/client";
import type { Locale } from "../i18n/locale";
import { labelOf, pluralOf } from "../i18n/text";
import type { Catalog } from "../models/catalog";
import type { SortKey } from "../models/definitions";
import { currentCatalog } from "../store/definitions";
import { isOnRecords } from "../store/native/indexes";
import type { Need } from "./needs";
import { planIndexes, type Planned } from "./plan";

export const indexStates = ["waiting", "building", "ready", "capped", "refused"] as const;

export interface IndexView {
  name: string;
  model: string;
  plural: string;
  purpose: Need["purpose"] | "reference";
  /** A system field has no label. */
  fields: { key: string; label?: string }[];
  state: (typeof indexStates)[number];
  bytes: number;
  /** Accurate to the hour. Null for an index that is kept even when unused. */
  lastUsedAt: string | null;
}

function fieldNamed(catalog: Catalog, by: SortKey["by"], locale: Locale): IndexView["fields"] {
  if (typeof by === "string") return [{ key: by }];
  const field = catalog.findField(by)?.field;
  return field ? [{ key: field.key, label: labelOf(field, locale) }] : [];
}

function viewIndex(catalog: Catalog, planned: Planned, locale: Locale): IndexView {
  const { model, index, need, reference, built, obstacle, lastUsedAt } = planned;
  const keys = reference ? [reference.id] : [need?.within ?? [], need?.keys.map(({ by }) => by) ?? []].flat();
  return {
    name: index.name,
    model: model.key,
    plural: pluralOf(model, locale),
    purpose: need?.purpose ?? "reference",
    fields: keys.flatMap((by) => fieldNamed(catalog, by, locale)),
    state: obstacle ?? (!built ? "waiting" : built.isValid ? "ready" : "building"),
    bytes: built?.bytes ?? 0,
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
  };
}

/** The indexes that Fieldhouse keeps on the records of large models. */
export async function listIndexes(actor: Actor, locale: Locale): Promise<IndexView[]> {
  requireAdministrator(actor);
  const catalog = await currentCatalog(database());
  const { indexes, largeTables } = await planIndexes(database(), catalog);
  return indexes
    .filter(({ model, index }) => !model.isLink && isOnRecords(index, model) && largeTables.has(index.table))
    .map((planned) => viewIndex(catalog, planned, locale));
}
