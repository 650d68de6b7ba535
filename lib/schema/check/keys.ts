import { named } from "../../i18n/text";
import { type AdoptedModel, isAdopted, keyColumns, keyNames } from "../../models/tables";
import type { Problem } from "../../problems";
import type { Context } from "../../query/context";
import { sampleRecords } from "../../query/sample";
import { keyFaults } from "../../store/tables/keys";
import { hasKeptRows } from "../../store/tables/snapshots";
import { pathOf } from "../blueprint";
import { hasValue } from "./records";

/** Checks a change of an adopted table's key. Custom values, history and references all identify a row by it. */

function isSameKey(old: AdoptedModel, model: AdoptedModel): boolean {
  const numbers = ({ table }: AdoptedModel): string => `${keyColumns(table).map(({ number }) => number)}`;
  return `${keyNames(old.table)}` === `${keyNames(model.table)}` || numbers(old) === numbers(model);
}

async function isKeyInUse(before: Context, old: AdoptedModel): Promise<boolean> {
  for (const owned of before.catalog.referencesTo(old).filter(({ model }) => !model.table)) {
    if ((await sampleRecords(before, owned.model, hasValue(before, owned))).count > 0) return true;
  }
  return hasKeptRows(before.db, old);
}

export async function checkKeys(before: Context, after: Context): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const model of after.catalog.models.filter(isAdopted)) {
    const old = before.catalog.findModel(model.id);
    if (old && (!isAdopted(old) || isSameKey(old, model))) continue;
    const path = pathOf(model, undefined, "table.key");
    const params = { model: named(model), columns: keyNames(model.table).join(", ") };
    if (old && (await isKeyInUse(before, old))) problems.push({ path, code: "key_in_use", params });
    const faults = model.table.declaredKey && (await keyFaults(after.db, model.table));
    if (faults && faults.empty + faults.repeated > 0) {
      problems.push({ path, code: "not_a_key", params: { ...params, ...faults } });
    }
  }
  return problems;
}
