import { type Actor, requireAdministrator } from "../../access/actor";
import type { Locale } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { refuseIfAny } from "../../problems";
import { reading } from "../../records/context";
import { settings } from "../../settings";
import { sampleTables } from "../../store/tables/sample";
import { readUsage } from "../../store/tables/usage";
import type { Applied } from "../apply";
import { PlanExecutor, retryIfStale } from "../execute";
import { planChange } from "../plan";
import { adoptionBlueprint } from "./blueprint";
import { chooseTables, type TableRequest } from "./choose";
import { entriesFor } from "./entries";
import { guessFilling } from "./guess-filling";
import { type Outcome, outcomeOf } from "./outcome";
import { addPrisma, keepPrisma, schemasIn } from "./prisma";
import { parsePrisma, type PrismaSource } from "./prisma/parse";
import { addAssociations } from "./rails/associations";

export interface AdoptRequest extends Partial<TableRequest> {
  prisma?: PrismaSource;
}

export interface Adopted extends Applied, Outcome {
  skipped: { table: string; reason: string }[];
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
    const schema = request.prisma === undefined ? undefined : await parsePrisma(request.prisma);
    const asked = { ...request, schemas: request.schemas ?? schemasIn(schema) };
    const choice = await addAssociations(context.db, keepPrisma(await chooseTables(context, asked)));
    const { catalog: renamed, fresh, gone, skipped } = schema ? addPrisma(choice, schema, asked) : choice;
    const entries = entriesFor(renamed, fresh, gone, await sampleTables(context.db, fresh));
    guessFilling(entries, await readUsage(context.db, fresh));
    const blueprint = adoptionBlueprint(renamed, entries, gone);
    const tables = [...fresh, ...renamed.models.flatMap(({ table }) => table ?? [])];
    const plan = planChange(catalog, blueprint, settings().language, tables);
    refuseIfAny(422, plan.problems);
    // No column is ever converted, so there is nothing to do before the switch.
    const steps =
      plan.steps.length > 0 ? await new PlanExecutor(actor, catalog, plan, { dryRun }).commit() : [];
    return {
      change: steps.length > 0 && !dryRun ? String(plan.after.version) : null,
      steps,
      ...outcomeOf(plan.after, entries, fresh, locale),
      skipped: skipped.map(({ table, reason }) => ({ table, reason: wordProblem(reason, locale).message })),
    };
  });
}
