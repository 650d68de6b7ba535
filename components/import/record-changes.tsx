"use client";

import { ArrowRight } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Imported } from "@/lib/transfer/import";
import type { FieldChange } from "@/lib/transfer/round-trip/change-list";
import { recordAddress } from "../addresses";

function Difference({ label, fromText, toText }: Omit<FieldChange, "key">): ReactNode {
  const t = useTranslations("importing.changes");
  const shown = (text: string): ReactNode =>
    text ? (
      <bdi className="inline-block [text-decoration:inherit]">{text}</bdi>
    ) : (
      <i className="text-muted">{t("empty")}</i>
    );
  return (
    <div className="gap-3 sm:flex">
      <dt className="shrink-0 text-muted sm:w-36">{label}</dt>
      <dd className="min-w-0">
        <del className={fromText ? "text-muted" : "no-underline"}>{shown(fromText)}</del>
        <ArrowRight
          role="img"
          aria-label={t("becomes")}
          className="mx-1.5 inline size-3.5 text-muted rtl:-scale-x-100"
        />
        <ins className="no-underline">{shown(toText)}</ins>
      </dd>
    </div>
  );
}

/** What a dry run would do to the records that exist. */
export function RecordChanges({ imported: { changes = [], updated } }: { imported: Imported }): ReactNode {
  const t = useTranslations("importing.changes");
  if (changes.length === 0) return null;
  return (
    <section className="space-y-2">
      <h3 className="font-medium">{t("title")}</h3>
      {changes.length < updated && (
        <p className="text-muted">{t("some", { shown: changes.length, count: updated })}</p>
      )}
      <ul aria-label={t("title")} className="divide-y rounded-lg border wrap-anywhere">
        {changes.map(({ row, id, model, title, fields }) => (
          <li key={row} className="space-y-1 p-3">
            <p className="flex items-baseline justify-between gap-3">
              {/* A new tab keeps the chosen file, which this screen would lose. */}
              <a href={recordAddress({ model, id })} target="_blank" className="font-medium hover:underline">
                <bdi>{title}</bdi>
              </a>
              <span className="shrink-0 text-xs text-muted">{t("row", { row })}</span>
            </p>
            <dl className="space-y-1">
              {fields.map(({ key, ...change }) => (
                <Difference key={key} {...change} />
              ))}
            </dl>
          </li>
        ))}
      </ul>
    </section>
  );
}
