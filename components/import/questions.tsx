"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ColumnPreview } from "@/lib/transfer/import/preview";
import { AmbiguityQuestion } from "../ambiguity-question";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { amendColumn, type Choosing, reassignColumn } from "./choices";

/** What only the user can decide: ambiguous columns, and columns that match no field. */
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
        const { ambiguity = column.doubt, locale: answer } = choices.columns[column.name] ?? {};
        return (
          ambiguity && (
            <AmbiguityQuestion
              key={column.name}
              question={t("ambiguities.question", {
                example: ambiguity.example,
                column: column.name,
                heading: column.heading || column.name,
              })}
              {...{ ambiguity, answer }}
              onAnswer={(locale) => onChange(amendColumn(choices, column.name, { locale, ambiguity }))}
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
