import { hasUncertainKey, isAdopted, isSameTable, type Table } from "../../models/tables";
import type { Context } from "../../query/context";
import { keyFaults } from "../../store/tables/keys";
import { hasKeptRows } from "../../store/tables/snapshots";

/** Custom values, history and references name rows by their key, so a key that has any of those must stay. */
async function isKeyInUse({ db, catalog }: Context, table: Table): Promise<boolean> {
  const model = catalog.models.filter(isAdopted).find((other) => isSameTable(other.table, table));
  if (!model || model.table.key.length === 0) return false;
  return catalog.referencesTo(model).length > 0 || hasKeptRows(db, model);
}

/** A key that is empty or repeated in some rows would hide them, so the table is adopted without it. */
export async function withTrueKeys(context: Context, tables: Table[]): Promise<Table[]> {
  const checked: Table[] = [];
  for (const table of tables) {
    const faults =
      hasUncertainKey(table) && !(await isKeyInUse(context, table)) && (await keyFaults(context.db, table));
    checked.push(faults && faults.empty + faults.repeated > 0 ? { ...table, key: [] } : table);
  }
  return checked;
}
