import { plainTyping } from "./digits";
import { cachedByArguments } from "./intl";
import type { Locale, ProductLanguage } from "./locale";
import { numberFormat } from "./numbers";

/** Words that people type for a value. English is understood in every language. */

const ANSWERS: Record<ProductLanguage, [yes: string[], no: string[]]> = {
  en: [
    ["yes", "true", "1", "✓"],
    ["no", "false", "0", "✗"],
  ],
  pl: [
    ["tak", "prawda"],
    ["nie", "fałsz"],
  ],
  de: [
    ["ja", "wahr"],
    ["nein", "falsch"],
  ],
  es: [
    ["sí", "si", "verdadero"],
    ["no", "falso"],
  ],
  fr: [
    ["oui", "vrai"],
    ["non", "faux"],
  ],
  ar: [
    ["نعم", "صح"],
    ["لا", "خطأ"],
  ],
};

export function answerFromText(text: string, { language }: Locale): boolean | undefined {
  const word = plainTyping(text).normalize().toLowerCase();
  for (const [yes, no] of [ANSWERS[language], ANSWERS.en]) {
    if (yes.includes(word) || no.includes(word)) return yes.includes(word);
  }
  return undefined;
}

export function answerToText(answer: boolean, { language }: Locale): string {
  const [word = ""] = ANSWERS[language][answer ? 0 : 1];
  return word.charAt(0).toUpperCase() + word.slice(1);
}

const TIME_UNITS = ["day", "hour", "minute", "second"] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];

const ENGLISH_SHORT: Record<TimeUnit, string[]> = {
  day: ["d"],
  hour: ["h", "hr", "hrs"],
  minute: ["m", "mins"],
  second: ["s", "secs"],
};

/** Every name of a unit, in each of its plural forms. */
const namesOf = cachedByArguments((unit: TimeUnit, tag: string): string[] =>
  (["narrow", "short", "long"] as const).flatMap((unitDisplay) =>
    [1, 2, 5, 11].map((count) =>
      numberFormat(tag, { style: "unit", unit, unitDisplay })
        .format(count)
        .replace(/\P{L}/gu, "")
        .toLowerCase(),
    ),
  ),
);

/** English initials come first, or the `s` of `30s` would begin the German for hours. */
export function timeUnitNamed(word: string, { tag }: Locale): TimeUnit | undefined {
  const beginning = (language: string): TimeUnit | undefined =>
    TIME_UNITS.find((unit) => namesOf(unit, language).some((name) => name.startsWith(word)));
  return TIME_UNITS.find((unit) => ENGLISH_SHORT[unit].includes(word)) ?? beginning(tag) ?? beginning("en");
}
