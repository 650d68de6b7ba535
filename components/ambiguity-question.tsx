"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { formatDay } from "@/lib/i18n/dates";
import { numberToText } from "@/lib/i18n/numbers";
import type { Ambiguity } from "@/lib/problems";
import { useViewerLocale } from "./locale";
import { RadioQuestion } from "./ui/radio-question";

/** Asks which of two readings of a number or a date is meant. The answer is a locale that parses it that way. */
export function AmbiguityQuestion({
  question,
  ambiguity: { kind, example, readings },
  answer,
  onAnswer,
}: {
  question: string;
  ambiguity: Ambiguity;
  answer?: string;
  onAnswer(locale: string): void;
}): ReactNode {
  const t = useTranslations("answers");
  const viewer = useViewerLocale();
  const describe = (locale: string, value = ""): string => {
    if (kind === "date") {
      return t(locale === "en-US" ? "monthFirst" : "dayFirst", { value: formatDay(value, viewer) });
    }
    const mark = example.includes(",") ? "comma" : "point";
    const isDecimalMark = (locale === "en-US") === (mark === "point");
    // Written without grouping or trailing zeros, which would be ambiguous again.
    return t(isDecimalMark ? "fraction" : "thousands", {
      mark,
      value: numberToText(value.replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, ""), viewer),
    });
  };
  const answers = readings.map(({ locale, value }) => ({
    label: describe(locale, value),
    isChosen: answer === locale,
    onChoose: () => onAnswer(locale),
  }));
  return <RadioQuestion question={question} answers={answers} />;
}
