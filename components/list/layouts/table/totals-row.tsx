"use client";

import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { Group } from "@/lib/records/summaries";
import type { ListColumn } from "../../columns";
import { TotalFigures, useTotalName } from "../../columns/total-figures";
import { useList } from "../../controller/list-context";
import { totalKindsOf, totalName, totalsOf } from "../../columns/totals";
import { isNumeric } from "./use-table-columns";
import { useSummary } from "../../controller/use-summary";

/** Any more scroll, so that the footer leaves room for the records. */
const MAX_FIGURES = 4;

const CELL = "h-12 border-t bg-panel";

function TotalCell({ column, group }: { column: ListColumn; group?: Group }): ReactNode {
  const t = useTranslations("totals");
  const { all, arrange } = useList().columns;
  const { field } = column;
  const kind = totalName(column) ? column.total : undefined;
  const figures = group?.byCurrency?.[totalName(column) ?? ""]?.length ?? 1;
  const nameOf = useTotalName();
  const choose = (chosen: string): void => {
    const total = totalKindsOf(field).find((candidate) => candidate === chosen);
    arrange(all.map((other) => (other === column ? { ...column, total } : other)));
  };
  return (
    <td
      className={clsx(
        CELL,
        "relative px-3 py-1 align-top -outline-offset-2 outline-accent first:ps-4 hover:bg-hover has-focus-visible:outline-2",
        isNumeric(field) && "text-end tabular-nums rtl:text-start",
      )}
    >
      <span aria-hidden className="block truncate text-xs text-muted">
        {kind ? nameOf(field, kind) : t("none")} <ChevronDown className="inline size-3!" />
      </span>
      <div className={clsx(figures > MAX_FIGURES && "relative z-10 max-h-20 overflow-y-auto")}>
        <TotalFigures column={column} group={group} className="block h-5 truncate font-semibold" />
      </div>
      <select
        aria-label={t("of", { field: field.label })}
        className="absolute inset-0 w-full cursor-pointer bg-raised opacity-0"
        value={kind ?? ""}
        onChange={({ target }) => choose(target.value)}
      >
        <option value="">{t("none")}</option>
        {totalKindsOf(field).map((total) => (
          <option key={total} value={total}>
            {nameOf(field, total)}
          </option>
        ))}
      </select>
    </td>
  );
}

/** Totals of every record that matches, on all pages. `fields` has one entry for each of the table's columns. */
export default function TotalsRow({ fields }: { fields: (FieldView | undefined)[] }): ReactNode {
  const t = useTranslations("totals");
  const { model, query, columns, fetched, asOf } = useList();
  const { summary, problems, isLoading } = useSummary(
    {
      modelKey: model.key,
      filter: query.filter,
      search: query.search,
      asOf,
      totals: totalsOf(columns.all).join(),
    },
    { source: fetched },
  );
  return (
    <tfoot aria-busy={isLoading} className={clsx("sticky bottom-0 z-10", isLoading && "text-muted")}>
      {problems[0] && (
        <tr>
          <td role="alert" colSpan={fields.length + 1} className="border-t bg-danger-soft px-4 py-1.5">
            {t("failed", { reason: problems[0].message })}
          </td>
        </tr>
      )}
      <tr className="after:table-cell after:border-t after:border-line after:bg-panel">
        {fields.map((field, index) => {
          const column = columns.all.find(({ id }) => id === field?.id);
          return column && totalKindsOf(column.field).length > 0 ? (
            <TotalCell key={index} column={column} group={summary?.groups[0]} />
          ) : (
            <td key={index} className={clsx(CELL, "truncate ps-4 text-muted")}>
              {index === 0 && t("scope")}
            </td>
          );
        })}
      </tr>
    </tfoot>
  );
}
