"use client";

import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import { useTranslations } from "next-intl";
import type { KeyboardEvent, ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ListColumn } from "../../columns";
import { TotalFigures, useTotalName } from "../../columns/total-figures";
import { keyName } from "../../shortcuts/keys";
import { isNumeric } from "../table/use-table-columns";
import { GroupHeading } from "./group-heading";
import { MoreButton } from "./more-button";
import type { ShownGroup } from "./use-groups";

interface GroupRowsProps {
  field: FieldView;
  group: ShownGroup & { isFolded: boolean };
  /** One for each of the table's columns. */
  fields: (FieldView | undefined)[];
  totalled: ListColumn[];
  className: string;
  onToggle(): void;
  children: ReactNode;
}

const STEPS: Record<string, number | undefined> = { ArrowDown: 1, J: 1, ArrowUp: -1, K: -1 };

/** The table's own keys go from record to record. These stop at the buttons between them too. */
function stepOverButtons(event: KeyboardEvent): void {
  const step = STEPS[keyName(event)];
  const row = (event.target as Element).closest("tr");
  const next = step && row?.closest("table")?.rows[row.rowIndex + step];
  if (!row || !next || event.defaultPrevented || event.shiftKey || event.altKey) return;
  if (row.dataset.record !== undefined && next.dataset.record !== undefined) return;
  event.preventDefault();
  (next.dataset.record === undefined ? next.querySelector("button") : next.cells[0])?.focus();
}

export function MoreRow({ columns, children }: { columns: number; children: ReactNode }): ReactNode {
  return (
    <tr className="cursor-auto! bg-transparent!">
      <td colSpan={columns} className="overflow-visible! p-0.5!">
        <div className="sticky inset-s-0 w-fit ps-8.5">{children}</div>
      </td>
    </tr>
  );
}

/** One group: a heading that folds it and has its totals under their columns, and then its rows. */
export function GroupRows({
  field,
  group,
  fields,
  totalled,
  className,
  onToggle,
  children,
}: GroupRowsProps): ReactNode {
  const t = useTranslations("groups");
  const nameOfTotal = useTotalName();
  const { isFolded, figures } = group;
  const columns = fields.map((shown) => totalled.find(({ id }) => id === shown?.id));
  const firstTotal = columns.findIndex((column, index) => column && index > 0);
  const span = firstTotal < 0 ? columns.length : firstTotal;
  const totalOf = (column: ListColumn | undefined): ReactNode =>
    column?.total && (
      <span title={nameOfTotal(column.field, column.total)} className="block font-medium">
        <span
          className={column.total === "sum" ? "sr-only" : "block truncate text-xs font-normal text-muted"}
        >
          {nameOfTotal(column.field, column.total)}
        </span>
        <TotalFigures column={column} group={figures} className="block wrap-anywhere whitespace-normal" />
      </span>
    );
  return (
    <tbody
      className={className}
      data-hides-rows={isFolded || group.hasMore || undefined}
      onKeyDown={stepOverButtons}
    >
      <tr className="bg-panel hover:bg-hover!" onClick={onToggle}>
        <th scope="rowgroup" colSpan={span} className="border-b p-0 text-start">
          <div className="sticky inset-s-0 flex w-fit max-w-full items-center">
            <button
              type="button"
              aria-expanded={!isFolded}
              className="flex h-9 min-w-0 scroll-mt-9 items-center gap-2 ps-4 pe-3 -outline-offset-2"
            >
              <ChevronDown className={clsx("me-2 text-muted", isFolded && "-rotate-90 rtl:rotate-90")} />
              <GroupHeading field={field} group={group} />
            </button>
            {totalOf(columns[0])}
          </div>
        </th>
        {columns.slice(span).map((column, index) => (
          <td key={index} className={clsx("py-1", isNumeric(column?.field) && "numeric")}>
            {totalOf(column)}
          </td>
        ))}
      </tr>
      {children}
      {!isFolded && (group.hasMore || group.problems.length > 0) && (
        <MoreRow columns={fields.length}>
          <MoreButton of={group}>{t("moreRows")}</MoreButton>
        </MoreRow>
      )}
    </tbody>
  );
}
