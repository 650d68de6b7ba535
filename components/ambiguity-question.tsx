"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { formatDay } from "@/lib/i18n/dates";
import { numberToText } from "@/lib/i18n/numbers";
import type { Ambiguity } from "@/lib/problems";
import { useViewerLocale } from "./locale";
import { Notice } from "./ui/notice";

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
  const t = useTranslations("importing.ambiguities");
  const viewer = useViewerLocale();
  const group = useId();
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
  return (
    <Notice tone="info">
      <fieldset>
        <legend className="font-medium">{question}</legend>
        <div className="flex flex-wrap gap-x-6">
          {readings.map(({ locale, value }) => (
            <label key={locale} className="flex min-h-7 cursor-pointer items-center gap-2">
              <input
                type="radio"
                name={group}
                className="size-4 shrink-0 accent-accent-solid"
                checked={answer === locale}
                onChange={() => onAnswer(locale)}
              />
              {describe(locale, value)}
            </label>
          ))}
        </div>
      </fieldset>
    </Notice>
  );
}
