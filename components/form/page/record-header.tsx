"use client";

import { Lock } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef } from "react";
import { isComputed, isSingleChoice } from "@/lib/fields/traits";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import { FieldValue } from "../../fields/field-value";
import { ModelIcon } from "../../shell/model-icon";
import { Badge, tintStyle } from "../../ui/badge";
import { isGivenOnSave, type Part, shownField, stateOf } from "../state/parts";

interface RecordHeaderProps {
  main: Part;
  /** As it is stored now, which may be newer than the form. */
  latest?: RecordData;
  title: string;
  /** Whether the title is a heading. On a page, the bar above has that. */
  isHeading: boolean;
  isViewOnly: boolean;
  /** Whether an action is running. */
  isBusy: boolean;
  /** What can be done with the record. */
  children: ReactNode;
}

/** What a record is, and where it stands. */
export function RecordHeader({
  main,
  latest,
  title,
  isHeading,
  isViewOnly,
  isBusy,
  children,
}: RecordHeaderProps): ReactNode {
  const t = useTranslations("form");
  const { model, record, preview } = main;
  const shown = model.header
    .flatMap((key) => model.fields.filter((field) => field.key === key))
    .filter((field) => stateOf(main, field).visible && !isGivenOnSave(main, field));
  const valueIn = ({ key, type, readOnly }: FieldView): unknown =>
    valueOf((readOnly && !isComputed(type) && latest ? latest : preview).values, key) ?? null;
  const badges = shown.filter((field) => isSingleChoice(field.valueType) && valueIn(field) !== null);
  const figures = shown.filter((field) => !isSingleChoice(field.valueType));
  // An action's button usually goes once it has run, and would take the focus with it.
  const header = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isBusy) return;
    const element = header.current;
    return () => void setTimeout(() => document.activeElement === document.body && element?.focus());
  }, [isBusy]);
  const Title = isHeading ? "h2" : "p";
  return (
    <div ref={header} role="group" aria-label={t("summary")} tabIndex={-1} className="space-y-4 outline-none">
      <div className="flex flex-wrap items-start gap-x-4 gap-y-3">
        <div className="flex min-w-0 flex-[1_1_16rem] items-start gap-3">
          <span
            style={tintStyle(model.color)}
            className="tinted grid size-8 shrink-0 place-items-center rounded-lg"
          >
            <ModelIcon model={model} />
          </span>
          <div className="flex min-h-8 min-w-0 flex-wrap items-center gap-x-2 gap-y-1">
            <Title
              aria-hidden={!isHeading || undefined}
              className="line-clamp-2 pe-1 text-xl font-semibold tracking-tight wrap-anywhere"
            >
              {title}
            </Title>
            {badges.map((field) => (
              <span key={field.id} title={field.label} className="flex min-w-0">
                <FieldValue field={field} value={valueIn(field)} />
              </span>
            ))}
            {model.parent && <Badge>{model.label}</Badge>}
            {record?.draft && <Badge color="yellow">{t("draft")}</Badge>}
            {isViewOnly && !latest?.locked && <Badge>{t("viewOnly")}</Badge>}
          </div>
        </div>
        <div className="flex max-w-full flex-wrap gap-2 empty:hidden">{children}</div>
      </div>
      {figures.length > 0 && (
        <dl className="flex flex-wrap gap-x-8 gap-y-2 @lg:ps-11">
          {figures.map((field) => (
            <div key={field.id} className="max-w-full min-w-0">
              <dt className="truncate text-xs text-muted">{field.label}</dt>
              <dd className="truncate text-lg leading-7 font-medium tabular-nums">
                <FieldValue field={shownField(main, field)} value={valueIn(field)} />
              </dd>
            </div>
          ))}
        </dl>
      )}
      {latest?.locked && (
        <p role="note" className="flex gap-2 rounded-md border bg-panel px-3 py-2">
          <Lock className="mt-px text-muted" />
          <span className="min-w-0 own-direction wrap-anywhere">{latest.locked.message}</span>
        </p>
      )}
    </div>
  );
}
