import { type Actor, requireAdministrator } from "../../access/actor";
import type { Locale } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { isSecretColumn } from "../../models/secret-columns";
import { type AdoptedModel, fullName, isAdopted, isSameTable } from "../../models/tables";
import { refuseIfAny } from "../../problems";
import { reading } from "../../records/context";
import { settings } from "../../settings";
import { readUsage } from "../../store/tables/usage";
import type { Applied } from "../apply";
import { PlanExecutor, retryIfStale } from "../execute";
import { planChange } from "../plan";
import { adoptionBlueprint } from "./blueprint";
import { type AdoptRequest, chooseTables } from "./choose";

export interface Adopted extends Applied {
  models: { key: string; table: string }[];
  skipped: { table: string; reason: string }[];
  /** The columns that have no field because they hold secrets. */
  secrets: { table: string; column: string }[];
}

function secretsOf({ table, fields }: AdoptedModel): Adopted["secrets"] {
  return table.columns
    .filter((column) => isSecretColumn(table, column))
    .filter(({ name }) => !fields.some(({ columns }) => `${columns}` === name))
    .map(({ name }) => ({ table: fullName(table), column: name }));
}

/** Makes models of existing tables, or brings their models up to date. It changes nothing in the tables. */
export function adoptTables(
  actor: Actor,
  request: AdoptRequest,
  locale: Locale,
  { dryRun = false }: { dryRun?: boolean } = {},
): Promise<Adopted> {
  return retryIfStale(async () => {
    requireAdministrator(actor);
    const context = await reading(actor);
    const { catalog } = context;
    const { catalog: renamed, fresh, gone, skipped } = await chooseTables(context, request);
    const blueprint = adoptionBlueprint(renamed, fresh, gone, await readUsage(context.db, fresh));
    const tables = [...fresh, ...renamed.models.flatMap(({ table }) => table ?? [])];
    const plan = planChange(catalog, blueprint, settings().language, tables);
    refuseIfAny(422, plan.problems);
    // No column is ever converted, so there is nothing to do before the switch.
    const steps =
      plan.steps.length > 0 ? await new PlanExecutor(actor, catalog, plan, { dryRun }).commit() : [];
    const models = plan.after.models
      .filter(isAdopted)
      .filter(({ table }) => fresh.some((other) => isSameTable(other, table)));
    return {
      change: steps.length > 0 && !dryRun ? String(plan.after.version) : null,
      steps,
      models: models.map(({ key, table }) => ({ key, table: fullName(table) })),
      secrets: models.flatMap(secretsOf),
      skipped: skipped.map(({ table, reason }) => ({ table, reason: wordProblem(reason, locale).message })),
    };
  });
}
