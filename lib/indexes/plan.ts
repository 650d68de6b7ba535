import type { Db } from "../db/client";
import { limits } from "../limits";
import type { Catalog } from "../models/catalog";
import type { Field, Model } from "../models/definitions";
import {
  type BuiltIndex,
  builtIndexes,
  type Index,
  isAutomatic,
  largeTables,
  referenceIndexes,
  rowsIfLarge,
  trigramClass,
} from "../store/native/indexes";
import { indexFor } from "./definition";
import { type Need, searchNeeds } from "./needs";
import { type StoredNeed, storedNeeds } from "./uses";

/** Compares the indexes that should exist with those that do. */

export interface Planned {
  model: Model;
  index: Index;
  /** An index serves either a need or a reference field. */
  need?: Need;
  reference?: Field;
  lastUsedAt?: Date;
  built?: BuiltIndex;
  /** Why it is not to be built. */
  obstacle?: "capped" | "refused";
}

export interface Plan {
  largeTables: Map<string, number>;
  indexes: Planned[];
  toDrop: BuiltIndex[];
  toBuild: Planned[];
}

/** The needs that a large model always has: its search is indexed before anybody uses it. */
function permanentNeeds(catalog: Catalog, large: Map<string, number>): Need[] {
  return catalog.models
    .filter((model) => !model.table && model.extends === undefined && rowsIfLarge(large, model))
    .flatMap((model) => searchNeeds(catalog, model, "search"))
    .filter(({ model }) => rowsIfLarge(large, catalog.modelById(model)));
}

async function automaticIndexes(db: Db, catalog: Catalog, large: Map<string, number>): Promise<Planned[]> {
  const [stored, trigrams] = [await storedNeeds(db), await trigramClass(db)];
  const needs: (Need & Partial<StoredNeed>)[] = [...permanentNeeds(catalog, large), ...stored];
  const byName = new Map<string, Planned>();
  for (const need of needs) {
    const model = catalog.findModel(need.model);
    const index = model && !model.table && indexFor(db, catalog, model, need, trigrams);
    if (!index) continue;
    const planned = byName.get(index.name) ?? { model, index, need };
    if (need.lastUsedAt && need.lastUsedAt > (planned.lastUsedAt ?? 0)) planned.lastUsedAt = need.lastUsedAt;
    if (need.refused === index.name) planned.obstacle = "refused";
    byName.set(index.name, planned);
  }
  const counts = new Map<string, number>();
  for (const planned of [...byName.values()].filter(({ obstacle }) => !obstacle)) {
    const count = (counts.get(planned.index.table) ?? 0) + 1;
    counts.set(planned.index.table, count);
    if (count > limits.automaticIndexes) planned.obstacle = "capped";
  }
  return [...byName.values()];
}

export async function planIndexes(db: Db, catalog: Catalog): Promise<Plan> {
  const [large, built] = [await largeTables(db), await builtIndexes(db)];
  const ofReferences = catalog.storedModels
    .filter(({ table }) => !table)
    .flatMap((model) =>
      referenceIndexes(model).map((index): Planned => ({ model, index, reference: index.field })),
    );
  const indexes = [...ofReferences, ...(await automaticIndexes(db, catalog, large))].map((planned) => ({
    ...planned,
    built: built.find(({ name }) => name === planned.index.name),
  }));
  const wanted = indexes.filter(({ obstacle }) => !obstacle);
  const names = new Set(wanted.map(({ index }) => index.name));
  return {
    largeTables: large,
    indexes,
    // A removed model keeps its table. A small one also keeps its indexes, in case the removal is undone.
    toDrop: built.filter((index) => !names.has(index.name) && (isAutomatic(index) || large.has(index.table))),
    toBuild: wanted.filter((planned) => !planned.built?.isValid),
  };
}
