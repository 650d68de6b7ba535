import { createTranslator } from "next-intl";
import { cachedByArguments } from "../../i18n/intl";
import { type Locale, type ProductLanguage, wordingTag } from "../../i18n/locale";
import { type Messages, messagesIn, word } from "../../i18n/messages";
import { humanize, labelOf } from "../../i18n/text";
import type { Step } from "./steps";

export interface WordedStep extends Omit<Step, "labels"> {
  /** For a program's output: by the keys that its blueprint has. An undo has none, and goes by labels. */
  message: string;
  /** For a screen: by labels. */
  description: string;
}

export type Worded<Result> = Omit<Result, "steps"> & { steps: WordedStep[] };

type Property = keyof Messages["changes"]["properties"];

const describer = cachedByArguments((locale: string, language: ProductLanguage) => {
  const t = createTranslator({ locale, messages: messagesIn(language), namespace: "changes" });
  const nameOf = (property: string): string => {
    const message = `properties.${property as Property}` as const;
    return t.has(message) ? t(message) : humanize(property);
  };
  return (step: Step, reader: Locale): { description: string; outcome: string } => {
    const { action, labels = {}, from = "", properties = [], records, converted = 0, lost = 0 } = step;
    const label = (part: keyof typeof labels): string =>
      labelOf({ key: step[part] ?? "", label: labels[part] }, reader);
    const sentence = t(`steps.${action}`, {
      ...{ model: label("model"), field: label("field"), view: label("view"), role: label("role") },
      from,
      to: step.field ?? step.view ?? step.model ?? step.role ?? "",
      properties: new Intl.ListFormat(language).format(properties.map(nameOf)) || "_",
    });
    return {
      description: records ? t("withRecords", { sentence, count: records }) : sentence,
      outcome: action === "convertField" ? t("outcome", { converted, lost }) : "",
    };
  };
});

function messageOf(step: Step, locale: Locale): string {
  const { action, model = "", field = "", view = "", role = "", from = "" } = step;
  const { properties = [], records, converted = 0, lost = 0 } = step;
  const params = {
    model,
    field,
    view,
    role,
    from,
    properties: properties.join(", ") || "_",
    converted,
    lost,
  };
  const sentence = word(locale, "steps", action, params);
  return records ? `${sentence} ${word(locale, "steps", "records", { count: records })}` : sentence;
}

export function wordSteps<Result extends { steps: Step[] }>(
  result: Result,
  locale: Locale,
  { isUndo = false } = {},
): Worded<Result> {
  const describe = describer(wordingTag(locale), locale.language);
  const steps = result.steps.map(({ labels, ...step }) => {
    const { description, outcome } = describe({ ...step, labels }, locale);
    return { ...step, message: isUndo ? `${description}${outcome}.` : messageOf(step, locale), description };
  });
  return { ...result, steps };
}
