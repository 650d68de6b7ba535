import { createTranslator } from "next-intl";
import { cachedByArguments } from "../../i18n/intl";
import { type Locale, type ProductLanguage, wordingTag } from "../../i18n/locale";
import { type Messages, messagesIn, word } from "../../i18n/messages";
import { humanize, labelOf } from "../../i18n/text";
import { allSubjects, type Step, type Subject } from "./steps";

export interface WordedStep extends Omit<Step, "labels"> {
  /** For a script's output, with the keys that its blueprint used. An undo has no blueprint, so it uses labels. */
  message: string;
  /** For a screen, with labels. */
  description: string;
}

export type Worded<Result> = Omit<Result, "steps"> & { steps: WordedStep[] };

type Property = keyof Messages["changes"]["properties"];

/** A message's parameters: one for each thing that a step can be about. */
function bySubject(word: (subject: Subject) => string): Record<Subject, string> {
  return Object.fromEntries(allSubjects().map((subject) => [subject, word(subject)])) as Record<
    Subject,
    string
  >;
}

/** The key of the most specific thing that a step is about. */
function keyOf(step: Step): string {
  return (
    allSubjects()
      .map((subject) => step[subject])
      .findLast(Boolean) ?? ""
  );
}

const describer = cachedByArguments((locale: string, language: ProductLanguage) => {
  const t = createTranslator({ locale, messages: messagesIn(language), namespace: "changes" });
  const nameOf = (property: string): string => {
    const message = `properties.${property as Property}` as const;
    return t.has(message) ? t(message) : humanize(property);
  };
  return (step: Step, reader: Locale): { description: string; outcome: string } => {
    const { action, labels = {}, from = "", properties = [], records, converted = 0, lost = 0 } = step;
    const sentence = t(`steps.${action}`, {
      ...bySubject((subject) => labelOf({ key: step[subject] ?? "", label: labels[subject] }, reader)),
      from,
      to: keyOf(step),
      properties: new Intl.ListFormat(language).format(properties.map(nameOf)) || "_",
    });
    return {
      description: records ? t("withRecords", { sentence, count: records }) : sentence,
      outcome: action === "convertField" ? t("outcome", { converted, lost }) : "",
    };
  };
});

function messageOf(step: Step, locale: Locale): string {
  const { action, from = "", properties = [], records, converted = 0, lost = 0 } = step;
  const params = {
    ...bySubject((subject) => step[subject] ?? ""),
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
