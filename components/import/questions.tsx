"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ImportPreview } from "@/lib/transfer/import/preview";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { RadioQuestion } from "../ui/radio-question";
import { type Choosing, hasAnswer, reassignColumn, withAnswer } from "./choices";

/** What only the user can decide: what the server asks, and columns that match no field. */
export function Questions({
  preview: { columns, questions },
  choices,
  onChange,
}: Choosing & { preview: ImportPreview }): ReactNode {
  const t = useTranslations("importing");
  const unknown = columns.filter(({ problem }) => problem?.code === "unknown_column");
  const leaveOut = (): void =>
    onChange(unknown.reduce((all, column) => reassignColumn(all, column, { skip: true }), choices));
  return (
    <div className="space-y-2 empty:hidden">
      {questions.map(({ code, row, column, message, choices: offered }) => (
        <RadioQuestion
          key={`${code} ${column ?? row}`}
          question={message}
          answers={offered.map((choice) => ({
            label: choice.label,
            isChosen: hasAnswer(choices, choice),
            onChoose: () => onChange(withAnswer(choices, choice)),
          }))}
        />
      ))}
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
