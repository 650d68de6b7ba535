"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { fieldTypes } from "@/lib/fields";
import { hasDate, kindOf } from "@/lib/fields/traits";
import { cachedByArguments } from "@/lib/i18n/intl";
import { formatNumber } from "@/lib/i18n/numbers";
import type { FieldView } from "@/lib/records/describe/field-view";
import { useViewerLocale } from "../../../locale";
import { tintStyle } from "../../../ui/badge";
import type { ShownGroup } from "./use-groups";

const monthFormat = cachedByArguments(
  (tag: string) =>
    new Intl.DateTimeFormat(tag, { calendar: "gregory", timeZone: "UTC", month: "long", year: "numeric" }),
);

/** Words a group's value. */
export function useGroupName(field: FieldView): (value: unknown) => string {
  const t = useTranslations("groups");
  const locale = useViewerLocale();
  return (value) => {
    if (value === undefined) return t("others");
    if (value === null) return t("none", { field: field.label });
    if (hasDate(field.valueType)) return monthFormat(locale.tag).format(new Date(String(value)));
    const text = fieldTypes[field.valueType].format(value, field.settings, locale);
    // "Yes" and "3" say nothing by themselves.
    const isBare = kindOf(field.valueType) === "boolean" || kindOf(field.valueType) === "integer";
    return isBare ? t("named", { field: field.label, value: text }) : text;
  };
}

/** A group's name and count, after its option's colour. */
export function GroupHeading({ field, group }: { field: FieldView; group: ShownGroup }): ReactNode {
  const t = useTranslations("groups");
  const locale = useViewerLocale();
  const nameOf = useGroupName(field);
  const option = field.settings.options?.find(({ key }) => key === group.value);
  return (
    <>
      {option && (
        <span style={tintStyle(option.color)} className="size-2.5 shrink-0 rounded-full bg-(--tint)" />
      )}
      {/* Node and the browser may carry different editions of the locale data. */}
      <span className="truncate font-medium" suppressHydrationWarning>
        {nameOf(group.value)}
      </span>{" "}
      {(group.count ?? group.moreThan) !== undefined && (
        <span className="shrink-0 font-normal text-muted tabular-nums">
          {group.count === undefined
            ? t("moreThan", { count: group.moreThan ?? 0 })
            : formatNumber(String(group.count), locale)}
        </span>
      )}
    </>
  );
}
