"use client";

import { Merge } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { inCurrencyOf, valueOf } from "@/lib/records/record";
import { recordAddress } from "../addresses";
import { FieldValue } from "../fields/field-value";
import { Button } from "../ui/button";
import type { Group } from "./use-duplicates";

interface DuplicateGroupsProps {
  /** The heading of the titles' column. */
  label: string;
  groups: Group[];
  fields: FieldView[];
  /** Absent for a user who may not merge. */
  onMerge?(group: Group): void;
}

export function DuplicateGroups({ label, groups, fields: all, onMerge }: DuplicateGroupsProps): ReactNode {
  const t = useTranslations("duplicates");
  const records = groups.flatMap((group) => group.records);
  // A column that only repeats the title tells nothing.
  const fields = all.filter(({ key }) => records.some(({ title, values }) => valueOf(values, key) !== title));
  return (
    <table className="w-full">
      <thead>
        <tr className="h-9 text-xs text-muted *:max-w-0 *:truncate *:px-4 *:text-start *:font-medium">
          <th className="w-3/5 md:w-1/3">{label}</th>
          {fields.map(({ key, label: heading }, index) => (
            <th key={key} className={index > 0 ? "max-md:hidden" : undefined}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      {groups.map((group) => (
        <tbody key={group.records[0]?.id}>
          <tr className="border-y bg-panel">
            <td colSpan={fields.length + 1} className="px-4 py-1">
              <div className="flex min-h-8 items-center justify-between gap-2">
                <span className="text-muted">
                  {t(group.count > group.records.length ? "someOf" : "alike", {
                    count: group.count,
                    shown: group.records.length,
                  })}
                </span>
                {onMerge && (
                  <Button icon={Merge} className="relative" onClick={() => onMerge(group)}>
                    {t("merge")} <span className="sr-only">{group.records[0]?.title}</span>
                  </Button>
                )}
              </div>
            </td>
          </tr>
          {group.records.map((record) => (
            <tr key={record.id} className="h-9 *:max-w-0 *:truncate *:px-4">
              <th scope="row" className="text-start font-medium">
                <a href={recordAddress(record)} className="rounded-xs hover:underline">
                  <bdi>{record.title}</bdi>
                </a>
              </th>
              {fields.map((field, index) => (
                <td key={field.key} className={index > 0 ? "max-md:hidden" : undefined}>
                  <FieldValue field={inCurrencyOf(record, field)} value={valueOf(record.values, field.key)} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}
