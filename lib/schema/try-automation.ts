import { type Actor, requireAdministrator } from "../access/actor";
import type { Locale } from "../i18n/locale";
import type { Catalog } from "../models/catalog";
import type { Model } from "../models/definitions";
import { unknownName } from "../models/nearest";
import { refusal, refuseIfAny } from "../problems";
import { writing } from "../records/context";
import { lockRecord } from "../records/grants/authorize";
import { settings } from "../settings";
import { type AutomationTrial, trialOf } from "../workflows/automations/trial";
import { BLUEPRINT_FORMAT } from "./blueprint";
import { planChange } from "./plan";

export interface TrialRequest {
  /** An id. */
  record: string;
  /** A key, or an entry as a blueprint gives it. */
  automation: string | { key: string };
}

function withEntry(catalog: Catalog, { key }: Model, automation: object): Catalog {
  const blueprint = { format: BLUEPRINT_FORMAT, models: [{ key, automations: [automation] }] };
  const { after, problems } = planChange(catalog, blueprint, settings().language);
  refuseIfAny(422, problems);
  return after;
}

/** Says what an automation would do to a record. It stores and sends nothing. */
export function tryAutomation(
  actor: Actor,
  modelKey: string,
  { record, automation }: TrialRequest,
  locale: Locale,
): Promise<AutomationTrial> {
  requireAdministrator(actor);
  // It holds no one model, because an unsaved automation may reach any.
  return writing(actor, async (context) => {
    const known = context.catalog;
    const isSaved = typeof automation === "string";
    const catalog = isSaved ? known : withEntry(known, known.model(modelKey), automation);
    const [key, model] = [isSaved ? automation : automation.key, catalog.model(modelKey)];
    const candidates = catalog.familyAutomations(model).filter((one) => catalog.isA(model, one.model));
    const owned = candidates.find((one) => one.automation.key === key);
    if (!owned) {
      const keys = candidates.map((one) => one.automation.key);
      throw refusal(404, "unknown_automation", unknownName(key, keys), "automation");
    }
    const writer = { ...context, catalog };
    await lockRecord(writer, "read", model, record);
    return trialOf(writer, owned, record, locale);
  });
}
