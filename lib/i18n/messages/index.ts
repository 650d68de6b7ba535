import { createTranslator } from "next-intl";
import { type MessageParams, type Problem, resolveParams, type WordedProblem } from "../../problems";
import { directionOf } from "../direction";
import { cachedByArguments } from "../intl";
import { type Locale, type ProductLanguage, wordingTag } from "../locale";
import { ar } from "./ar";
import { type MessageTree, overlaid } from "./areas";
import { de } from "./de";
import { en } from "./en";
import { es } from "./es";
import { fr } from "./fr";
import { isolateArguments } from "./isolate";
import { pl } from "./pl";

export type Messages = typeof en;

export const translations: Record<ProductLanguage, MessageTree> = { en, pl, de, es, fr, ar };

/** What a language lacks is said in English, although a test demands that it lack nothing. */
export const messagesIn = cachedByArguments((language: ProductLanguage): Messages => {
  const own = translations[language];
  return overlaid(en, directionOf(language) === "rtl" ? isolateArguments(own) : own) as Messages;
});

type Sentences = "problems" | "locked" | "steps" | "statuses" | "answers" | "told";

// A translator keeps the messages that it has parsed.
const translatorFor = cachedByArguments((locale: string, language: ProductLanguage, section: Sentences) =>
  createTranslator({ locale, messages: messagesIn(language)[section] as Record<string, string> }),
);

export function word<Section extends Sentences>(
  locale: Locale,
  section: Section,
  key: keyof Messages[Section] & string,
  params?: MessageParams,
): string {
  const translate = translatorFor(wordingTag(locale), locale.language, section);
  return translate(key as string, resolveParams(params, locale));
}

export function wordProblem({ params, advice, within, ...problem }: Problem, locale: Locale): WordedProblem {
  const cause = word(locale, "problems", problem.code, params) + (advice ? ` ${advice}` : "");
  if (within) {
    return { ...problem, message: word(locale, "problems", within.code, { ...within.params, cause }) };
  }
  if (problem.position === undefined) return { ...problem, message: cause };
  return {
    ...problem,
    message: word(locale, "problems", "at_position", { cause, position: problem.position + 1 }),
  };
}
