import type { Definitions } from "../../models/definitions";
import { hasHistory } from "../../models/keys/history";
import { keepOnly } from "../merge/by-key";
import { historyIn } from "../keys/trace";
import { allKeyed, entryAt } from "../keys/walk";

/** Adds `formerKeys` and `keyGenerations` to the entries of an exported blueprint, right after their keys. */
export function addFormerKeys(blueprint: object, definitions: Definitions): void {
  for (const found of allKeyed(definitions).values()) {
    const history = historyIn(definitions, found);
    const entry = hasHistory(history) && entryAt(blueprint, found.path);
    if (!entry) continue;
    const properties = { ...entry };
    keepOnly(entry, []);
    Object.assign(entry, history, properties);
  }
}
