"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ImportPreview } from "@/lib/transfer/import/preview";
import { Checkbox } from "../ui/controls";
import { type Choosing, decideRow } from "./choices";

/** The rows that are taken for titles, totals or notes. Those that have a question of their own are not repeated. */
export function LeftOutRows({
  preview: { leftOut, questions },
  choices,
  onChange,
}: Choosing & { preview: ImportPreview }): ReactNode {
  const t = useTranslations("importing.leftOut");
  const rows = leftOut.filter(
    ({ number }) => !questions.some(({ code, row }) => code === "unclear_row" && row === number),
  );
  if (rows.length === 0) return null;
  return (
    <section className="space-y-1.5">
      <h3 className="font-medium">{t("title")}</h3>
      <ul
        aria-label={t("title")}
        className="relative max-h-72 max-w-3xl divide-y overflow-y-auto rounded-lg border"
      >
        {rows.map(({ number, reason, text, isUnclear }) => {
          const row = String(number);
          const isKept =
            choices.keepRows.includes(row) ||
            (isUnclear && choices.unclearRows === "keep" && !choices.skipRows.includes(row));
          return (
            <li key={number} className="flex gap-3 pe-3">
              <span className="w-14 shrink-0 bg-panel px-3 py-2.5 text-end text-xs text-muted tabular-nums">
                {number}
              </span>
              <p className="min-w-0 flex-1 py-2 wrap-anywhere">
                <bdi>{text}</bdi>{" "}
                <span className="mx-1 text-xs whitespace-nowrap text-muted">{t("reason", { reason })}</span>
              </p>
              <label className="flex h-9 shrink-0 cursor-pointer items-center gap-2">
                <Checkbox
                  aria-label={t("keepRow", { row })}
                  checked={isKept}
                  onChange={() => onChange(decideRow(choices, row, isKept ? "skipRows" : "keepRows"))}
                />
                {t("keep")}
              </label>
            </li>
          );
        })}
      </ul>
    </section>
  );
}
