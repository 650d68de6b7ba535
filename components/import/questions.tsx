"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { formatDay } from "@/lib/i18n/dates";
import { numberToText } from "@/lib/i18n/numbers";
import type { Doubt } from "@/lib/problems";
import type { ColumnPreview } from "@/lib/transfer/import/preview";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { amendColumn, type Choosing, reassignColumn } from "./choices";

function Question({
  column: { name, heading },
  doubt: { kind, example, readings },
  answer,
  onAnswer,
}: {
  column: ColumnPreview;
  doubt: Doubt;
  answer?: string;
  onAnswer(locale: string): void;
}): ReactNode {
  const t = useTranslations("importing.doubts");
  const viewer = useViewerLocale();
  const group = useId();
  const describe = (locale: string, value = ""): string => {
    if (kind === "date") {
      return t(locale === "en-US" ? "monthFirst" : "dayFirst", { value: formatDay(value, viewer) });
    }
    const mark = example.includes(",") ? "comma" : "point";
    const isDecimalMark = (locale === "en-US") === (mark === "point");
    // Written with no grouping, which would only ask the same question again.
    return t(isDecimalMark ? "fraction" : "thousands", { mark, value: numberToText(value, viewer) });
  };
  return (
    <Notice tone="info">
      <fieldset>
        <legend className="font-medium">
          {t("question", { example, column: name, heading: heading || name })}
        </legend>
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

/** What only the user can settle: the columns that read in two ways, and those that match no field. */
export function Questions({
  columns,
  choices,
  onChange,
}: Choosing & { columns: ColumnPreview[] }): ReactNode {
  const t = useTranslations("importing");
  const unknown = columns.filter(({ problem }) => problem?.code === "unknown_column");
  const leaveOut = (): void =>
    onChange(unknown.reduce((all, column) => reassignColumn(all, column, { skip: true }), choices));
  return (
    <div className="space-y-2 empty:hidden">
      {columns.map((column) => {
        const { doubt = column.doubt, locale: answer } = choices.columns[column.name] ?? {};
        return (
          doubt && (
            <Question
              key={column.name}
              {...{ column, doubt, answer }}
              onAnswer={(locale) => onChange(amendColumn(choices, column.name, { locale, doubt }))}
            />
          )
        );
      })}
      {unknown.length > 0 && (
        <Notice tone="info">
          <p>
            {t("unknown", {
              count: unknown.length,
              headings: unknown.map(({ name, heading }) => heading || name).join(", "),
            })}
          </p>
          <Button onClick={leaveOut}>{t("leaveOutUnknown", { count: unknown.length })}</Button>
        </Notice>
      )}
    </div>
  );
}
