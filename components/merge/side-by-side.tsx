"use client";

import clsx from "clsx";
import { ExternalLink, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type CSSProperties, type ReactNode, useId } from "react";
import { fieldTypes } from "@/lib/fields";
import type { FieldView } from "@/lib/records/describe/field-view";
import { inCurrencyOf, type RecordData, valueOf } from "@/lib/records/record";
import { recordAddress } from "../addresses";
import { FieldValue } from "../fields/field-value";
import { useViewerLocale } from "../locale";
import { IconButton } from "../ui/button";
import { IconLink } from "../ui/icon-link";
import { canTake, type Difference } from "./comparison";
import type { Merge } from "./use-merge";

const CELL = "flex min-w-0 items-start gap-2 rounded-md px-2 py-1.5";

/** As text, since a link in it would take the click that is meant to choose it. */
function Value({ field, record }: { field: FieldView; record: RecordData }): ReactNode {
  const locale = useViewerLocale();
  const value = valueOf(record.values, field.key) ?? null;
  const { settings } = inCurrencyOf(record, field);
  const text = value === null ? "" : fieldTypes[field.valueType].format(value, settings, locale);
  return (
    <span className="line-clamp-5 min-w-0 whitespace-pre-line">
      {text ? <bdi>{text}</bdi> : <FieldValue field={field} value={null} />}
    </span>
  );
}

interface RowProps {
  label: string;
  hint?: string;
  isChoice: boolean;
  className?: string;
  children: ReactNode;
}

function Row({ label, hint, isChoice, className, children }: RowProps): ReactNode {
  const id = useId();
  return (
    <div
      role={isChoice ? "radiogroup" : "group"}
      aria-labelledby={id}
      className={clsx("col-span-full grid grid-cols-subgrid py-1", className)}
    >
      <div className="text-muted max-sm:col-span-full max-sm:px-2 max-sm:pb-1 max-sm:text-xs sm:py-1.5">
        <span id={id}>{label}</span>
        {hint && <span className="text-xs max-sm:ms-2 sm:block">{hint}</span>}
      </div>
      {children}
    </div>
  );
}

interface ChoiceProps {
  group: string;
  isChosen: boolean;
  disabled?: boolean;
  onChoose(): void;
  children: ReactNode;
}

function Choice({ group, isChosen, disabled, onChoose, children }: ChoiceProps): ReactNode {
  return (
    <label
      className={clsx(
        CELL,
        "flex-1",
        isChosen ? "bg-accent-soft" : "text-muted",
        !isChosen && !disabled && "cursor-pointer hover:bg-hover",
      )}
    >
      <input
        type="radio"
        name={group}
        className="mt-0.5 size-4 shrink-0 accent-accent-solid"
        checked={isChosen}
        disabled={disabled}
        onChange={onChoose}
      />
      {children}
    </label>
  );
}

function FieldRow({ difference, merge }: { difference: Difference; merge: Merge }): ReactNode {
  const t = useTranslations("merging");
  const group = useId();
  const { field, outcome, source } = difference;
  const isChoice = outcome === "chosen";
  return (
    <Row label={field.label} hint={isChoice ? undefined : t(outcome)} isChoice={isChoice}>
      {merge.records.map((record) =>
        isChoice ? (
          <Choice
            key={record.id}
            group={group}
            isChosen={record === source}
            disabled={!canTake(field, record, merge.records)}
            onChoose={() => merge.pick(field.key, record.id)}
          >
            <Value field={field} record={record} />
          </Choice>
        ) : (
          <div
            key={record.id}
            className={clsx(
              CELL,
              "ps-8",
              outcome === "joined" || record === source ? "bg-accent-soft" : "text-muted",
            )}
          >
            <Value field={field} record={record} />
          </div>
        ),
      )}
    </Row>
  );
}

/** A column for each record, and a row for each field in which they differ. */
export function SideBySide({ merge }: { merge: Merge }): ReactNode {
  const t = useTranslations("merging");
  const group = useId();
  const { records, kept, differences } = merge;
  const columns = { "--records": `repeat(${records.length}, minmax(10rem, 1fr))` } as CSSProperties;
  return (
    <div className="relative overflow-x-auto">
      <div style={columns} className="grid grid-cols-(--records) gap-x-1 sm:grid-cols-[9rem_var(--records)]">
        <Row label={t("keep")} isChoice className="mb-1 border-b pb-2">
          {records.map((record) => (
            <div key={record.id} className="flex min-w-0 items-start max-sm:flex-col max-sm:items-stretch">
              <Choice group={group} isChosen={record === kept} onChoose={() => merge.keep(record.id)}>
                <span className="min-w-0">
                  <bdi className="font-medium">{record.title}</bdi>{" "}
                  <span className="block text-xs">{t(record === kept ? "stays" : "goes")}</span>
                </span>
              </Choice>
              <div className="flex">
                <IconLink
                  icon={ExternalLink}
                  label={t("open", { title: record.title })}
                  href={recordAddress(record)}
                  target="_blank"
                />
                {records.length > 2 && (
                  <IconButton
                    icon={X}
                    label={t("leaveOut", { title: record.title })}
                    onClick={() => merge.leaveOut(record.id)}
                  />
                )}
              </div>
            </div>
          ))}
        </Row>
        {differences.map((difference) => (
          <FieldRow key={difference.field.key} difference={difference} merge={merge} />
        ))}
      </div>
      {differences.length === 0 && <p className="py-2 text-muted">{t("allSame")}</p>}
    </div>
  );
}
