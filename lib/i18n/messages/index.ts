import { createTranslator } from "next-intl";
import { type MessageParams, type Problem, resolveParams, type WordedProblem } from "../../problems";
import type { Locale, ProductLanguage } from "../locale";
import { en } from "./en";
import { pl } from "./pl";

export type Messages = typeof en;

export const messages: Record<ProductLanguage, Messages> = { en, pl };

type Sentences = "problems" | "steps" | "statuses";

export function word<Section extends Sentences>(
  locale: Locale,
  section: Section,
  key: keyof Messages[Section] & string,
  params?: MessageParams,
): string {
  const sentences: Record<string, string> = messages[locale.language][section];
  const translate = createTranslator({ locale: locale.language, messages: sentences });
  return translate(key as string, resolveParams(params, locale));
}

export function wordProblem({ params, ...problem }: Problem, locale: Locale): WordedProblem {
  const cause = word(locale, "problems", problem.code, params);
  if (problem.position === undefined) return { ...problem, message: cause };
  return {
    ...problem,
    message: word(locale, "problems", "at_position", { cause, position: problem.position + 1 }),
  };
}
