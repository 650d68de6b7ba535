"use client";

import clsx from "clsx";
import { Lock } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ComponentProps, ReactNode } from "react";
import { fieldsOfLayout } from "@/lib/models/layouts";
import type { FieldView } from "@/lib/records/describe/field-view";
import { inCurrencyOf, type RecordData, valueOf } from "@/lib/records/record";
import { recordAddress } from "../../../addresses";
import { FieldValue } from "../../../fields/field-value";
import { Badge } from "../../../ui/badge";
import { useList } from "../../controller/list-context";
import type { ListController } from "../../controller/use-list-controller";

const MOST_VALUES = 4;

/** Where a click on a record leads: the panel beside the list, which cannot show the past. */
export function openingAddress({ panel, asOf }: ListController, record: RecordData): string {
  return asOf ? `${recordAddress(record)}?asOf=${asOf}` : panel.addressOf(record.id);
}

/** The first few of the list's columns that say something which the title and the layout do not. */
export function tellingFields({ columns, layout }: ListController, record: RecordData): FieldView[] {
  const drawn = fieldsOfLayout(layout);
  return columns.all
    .flatMap(({ field, visible }) => (visible && !drawn.includes(field.key) ? field : []))
    .filter(({ key }) => {
      const value = valueOf(record.values, key) ?? record.title;
      return value !== record.title && !(Array.isArray(value) && value.length === 0);
    })
    .slice(0, MOST_VALUES);
}

export function RecordMarks({ record }: { record: RecordData }): ReactNode {
  const t = useTranslations("list");
  return (
    <>
      {record.draft && <Badge color="yellow">{t("draft")}</Badge>}
      {record.locked && (
        <span
          role="img"
          aria-label={t("locked")}
          title={record.locked.message}
          className="shrink-0 text-faint"
        >
          <Lock className="size-3" />
        </span>
      )}
    </>
  );
}

interface RecordCardProps extends ComponentProps<"div"> {
  record: RecordData;
  /** Stands above the title, from edge to edge. */
  cover?: ReactNode;
  /** Stands after the title, and may hold controls. */
  aside?: ReactNode;
  /** For the title's link, which covers the card and is its only stop for the keyboard. */
  link?: ComponentProps<"a">;
}

/** A record as a card: its title and a few values. A click anywhere opens it. */
export function RecordCard({
  record,
  cover,
  aside,
  link,
  className,
  children,
  ...props
}: RecordCardProps): ReactNode {
  const list = useList();
  const fields = tellingFields(list, record);
  const isOpen = list.panel.openId === record.id;
  return (
    <div
      className={clsx(
        "relative overflow-hidden rounded-lg border bg-raised outline-accent transition-colors has-[a:focus-visible]:outline-2",
        isOpen ? "border-accent" : "hover:border-edge",
        className,
      )}
      {...props}
    >
      {cover}
      <div className="space-y-1.5 p-2.5">
        <div className="flex items-center gap-1.5">
          <a
            href={openingAddress(list, record)}
            aria-current={isOpen || undefined}
            draggable={false}
            className="line-clamp-2 min-w-0 font-medium wrap-anywhere outline-none after:absolute after:inset-0"
            {...link}
          >
            <bdi>{record.title}</bdi>
          </a>
          <RecordMarks record={record} />
          {aside && <div className="relative ms-auto flex shrink-0">{aside}</div>}
        </div>
        {fields.length > 0 && (
          <dl className="grid grid-cols-[fit-content(45%)_minmax(0,1fr)] items-center gap-x-3 gap-y-1 text-xs">
            {fields.map((field) => (
              <div key={field.key} className="contents">
                <dt className="truncate text-muted">{field.label}</dt>
                <dd className="truncate [&_a]:relative">
                  <FieldValue field={inCurrencyOf(record, field)} value={valueOf(record.values, field.key)} />
                </dd>
              </div>
            ))}
          </dl>
        )}
        {children}
      </div>
    </div>
  );
}
