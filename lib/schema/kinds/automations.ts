import { Cron } from "croner";
import { checkAutomationAt, checkAutomationWhen } from "../../formula/defined/automations";
import { type DefinedFormula, heldBy } from "../../formula/defined";
import type { Formulas } from "../../formula/formulas";
import { writeFormula } from "../../formula/saved";
import { limits } from "../../limits";
import {
  type Automation,
  type AutomationBlueprint,
  automationEvents,
  firesOn,
} from "../../models/automations";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import { checkedAutomation } from "../../workflows/automations/checked";
import { exportStep, needsOfStep } from "../../workflows/steps";
import { withoutUndefined } from "../blueprint";
import { assign, type Draft } from "../draft";
import { mergeFormula } from "../merge/formula";
import { expects, readProperties, someOf } from "../merge/properties";
import { readSteps } from "../merge/steps";
import type { Kind, Place } from "./kind";
import { formulasOfSteps, replaceFieldsInSteps } from "./step-lists";

export const AUTOMATION = {
  label: expects.text,
  on: someOf(automationEvents),
  at: expects.string,
  every: expects.string,
  when: expects.string,
  steps: expects.list,
  enabled: expects.flag,
};

const TRIGGERS = ["on", "at", "every"] as const;

/** Five parts, which name a day that exists. */
export function isCronLine(line: string): boolean {
  try {
    // Croner would read a text with a colon as one moment.
    return !line.includes(":") && new Cron(line, { mode: "5-part" }).nextRun() !== null;
  } catch {
    return false;
  }
}

function updateAutomation(
  draft: Draft,
  automation: Automation,
  properties: Record<string, unknown>,
  { owner, path }: Place,
): void {
  const given = readProperties(properties, AUTOMATION, path, draft.problems);
  const { label, on, at, every, when, steps, enabled } = given;
  draft.mergeTexts(automation, { label }, ["label"]);
  // A new trigger takes the place of the old one.
  if (TRIGGERS.some((name) => given[name]?.length)) {
    for (const name of TRIGGERS.filter((other) => !given[other]?.length)) delete automation[name];
  }
  if (on !== undefined) {
    assign(automation, "on", on?.length ? automationEvents.filter((event) => on.includes(event)) : null);
  }
  mergeFormula(draft, automation, "at", at);
  if (every !== undefined) assign(automation, "every", every?.trim() || null);
  mergeFormula(draft, automation, "when", when);
  if (steps !== undefined) {
    automation.steps = readSteps(draft, steps ?? [], automation.steps, { owner, path: `${path}.steps` });
  }
  if (enabled !== undefined) assign(automation, "enabled", enabled === false ? false : null);
}

function checkAutomation(
  draft: Draft,
  catalog: Catalog,
  automation: Automation,
  { owner, path }: Place,
): void {
  const hasNamesake = catalog
    .familyAutomations(owner)
    .some(
      (other) =>
        other.automation !== automation &&
        other.automation.key === automation.key &&
        catalog.isA(owner, other.model),
    );
  if (hasNamesake) draft.report(`${path}.key`, "key_taken", { name: automation.key });
  const isUnread = draft.problems.some((problem) =>
    TRIGGERS.some((name) => problem.path === `${path}.${name}`),
  );
  if (TRIGGERS.filter((name) => automation[name]).length !== 1 && !isUnread) {
    draft.report(`${path}.on`, "automation_trigger");
  }
  if (automation.every && !isCronLine(automation.every)) draft.report(`${path}.every`, "expected_cron");
  if (firesOn(automation, "match") && !automation.when) draft.report(`${path}.when`, "match_needs_when");
  for (const problem of checkedAutomation(catalog, { model: owner, automation }).problems) {
    draft.reportUnder(problem.path === "when" ? path : `${path}.steps`, [problem]);
  }
}

function formulasOfAutomation(
  formulas: Formulas,
  automation: Automation,
  { owner, path }: Place,
): DefinedFormula[] {
  const { catalog } = formulas;
  const owned = { model: catalog.modelById(owner.id), automation };
  const holder = `automation ${automation.id}`;
  const about = (name: string) => ({
    role: `${holder} ${name}`,
    model: owned.model,
    path: `${path}.${name}`,
  });
  return [
    ...heldBy(automation, "at", { ...about("at"), check: () => checkAutomationAt(formulas, owned) }),
    ...heldBy(automation, "when", { ...about("when"), check: () => checkAutomationWhen(formulas, owned) }),
    ...formulasOfSteps(checkedAutomation(catalog, owned), holder, path),
  ];
}

export function exportAutomation(catalog: Catalog, automation: Automation): AutomationBlueprint {
  const { key, label, on, at, every, when, steps, enabled } = automation;
  return withoutUndefined({
    key,
    label,
    on,
    at: at && writeFormula(at, catalog),
    every,
    when: when && writeFormula(when, catalog),
    steps: steps.map((step) => exportStep(step, catalog)),
    enabled,
  });
}

export const automationKind: Kind<Automation, Model, "automation"> = {
  name: "automation",
  list: "automations",
  stepSubject: "automation",
  limit: { max: limits.automationsPerModel, code: "too_many_automations" },
  create: (draft, key) => ({ id: draft.nextId(), key, steps: [] }),
  update: updateAutomation,
  export: exportAutomation,
  check: checkAutomation,
  formulas: formulasOfAutomation,
  needs: ({ steps }) => steps.flatMap(needsOfStep),
  replaceFields({ at, when, steps }, replacer) {
    for (const formula of [at, when]) formula?.splice(0, Infinity, ...replacer.formula(formula));
    replaceFieldsInSteps(steps, replacer);
  },
};
