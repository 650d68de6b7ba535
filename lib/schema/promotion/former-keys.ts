import type { Catalog } from "../../models/catalog";
import { hasHistory } from "../../models/keys/history";
import { keepOnly } from "../merge/by-key";
import { historyIn } from "../keys/trace";
import { allKeyed, entryAt } from "../keys/walk";
import { exportMoves } from "../subtypes/moves";

/** Adds `formerKeys` and `keyGenerations` to the entries of an exported blueprint, right after their keys, and `movedFields`. */
export function addFormerKeys(blueprint: object, catalog: Catalog): void {
  const { definitions } = catalog;
  for (const found of allKeyed(definitions).values()) {
    const history = historyIn(definitions, found);
    const entry = hasHistory(history) && entryAt(blueprint, found.path);
    if (!entry) continue;
    const properties = { ...entry };
    keepOnly(entry, []);
    Object.assign(entry, history, properties);
  }
  for (const model of catalog.models) {
    const [movedFields, entry] = [exportMoves(catalog, model), entryAt(blueprint, ["models", model.key])];
    if (entry && movedFields.length > 0) Object.assign(entry, { movedFields });
  }
}
