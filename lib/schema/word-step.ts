import type { Locale } from "../i18n/locale";
import { word } from "../i18n/messages";
import type { Step } from "./steps";

export type WordedStep = Step & { message: string };

export function wordStep(step: Step, locale: Locale): WordedStep {
  const {
    action,
    model = "",
    field = "",
    view = "",
    role = "",
    from = "",
    properties = [],
    records,
    converted = 0,
    lost = 0,
  } = step;
  const sentence = word(locale, "steps", action, {
    model,
    field,
    view,
    role,
    from,
    properties: properties.join(", "),
    converted,
    lost,
  });
  return {
    ...step,
    message: records ? `${sentence} ${word(locale, "steps", "records", { count: records })}` : sentence,
  };
}

export function wordSteps<Change extends { steps: Step[] }>(
  change: Change,
  locale: Locale,
): Omit<Change, "steps"> & { steps: WordedStep[] } {
  return { ...change, steps: change.steps.map((step) => wordStep(step, locale)) };
}
