"use client";

import { useFormatter, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { AutomationBlueprint } from "@/lib/models/automations";
import type { Model } from "@/lib/models/definitions";
import { useWords } from "../../conditions/use-words";
import { ConditionSummary } from "../formula/condition-summary";
import { useVocabulary } from "../formula/use-vocabulary";
import { StepsSummary } from "../workflow/steps/steps-summary";
import { nameOfTrigger, type Trigger } from "./automations";
import { readMoment } from "./moment";
import { readSchedule } from "./schedule";
import { useScheduleWords } from "./use-schedule-words";

function useTriggerText(model: Model, { on = [], at, every }: Trigger): string {
  const t = useTranslations("workflow");
  const [format, words, scheduleWords] = [useFormatter(), useWords(), useScheduleWords()];
  const vocabulary = useVocabulary();
  if (every !== undefined) {
    const schedule = readSchedule(every);
    return schedule ? scheduleWords.schedule(schedule) : t("schedule.says.cron", { line: every });
  }
  if (at !== undefined) {
    const moment = readMoment(at, { vocabulary, subject: model.key });
    if (!moment?.path) return t("moment.says.at", { date: at });
    const unit = moment.unit.slice(0, -1);
    const span = format.number(Number(moment.amount), { style: "unit", unit, unitDisplay: "long" });
    return t(`moment.says.${moment.side}`, { span, date: words.path(moment.path) });
  }
  const events = on.map((event) => t(`automations.happens.${event}`));
  return t("automations.onWrite", { events: format.list(events, { type: "disjunction" }) });
}

/** A saved automation in words: when, if, then. */
export function Sentence({
  model,
  automation,
}: {
  model: Model;
  automation: AutomationBlueprint;
}): ReactNode {
  const t = useTranslations("workflow.automations.sentences");
  const text = useTriggerText(model, automation);
  const name = nameOfTrigger(automation);
  const { when = "" } = automation;
  const always = name === "every" ? "each" : "always";
  const conditional = name === "every" ? "eachWhere" : name === "match" ? "match" : "if";
  return t.rich(when ? conditional : always, {
    // Node and the browser may carry different editions of the locale data.
    trigger: () => (
      <span suppressHydrationWarning className="font-medium text-ink">
        {text}
      </span>
    ),
    condition: () => (
      <span className="text-ink">
        <ConditionSummary model={model} formula={when} />
      </span>
    ),
    steps: () => <StepsSummary model={model} steps={automation.steps} />,
  });
}
