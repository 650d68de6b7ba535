"use client";

import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { kindOf } from "@/lib/fields/traits";
import { roundMean } from "@/lib/i18n/numbers";
import { digitsOf } from "@/lib/json";
import type { TotalKind } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/model-view";
import { withCurrency } from "@/lib/records/record";
import type { Group } from "@/lib/records/summaries";
import { fieldUi } from "../../../fields";
import { FieldValue } from "../../../fields/field-value";
import type { ListColumn } from "../../columns";
import { useList } from "../../controller/list-context";
import { totalKindsOf, totalName, totalsOf } from "../../columns/totals";
import { isNumeric } from "./use-record-table";
import { useSummary } from "../../controller/use-summary";

/** Any more scroll, so that the footer leaves room for the records. */
const MAX_FIGURES = 4;

const CELL = "h-12 border-t bg-panel";

function TotalValue({ column: { field, total }, value }: { column: ListColumn; value: unknown }): ReactNode {
  if (total !== "avg" || value === null || kindOf(field.valueType) === "duration") {
    return <FieldValue field={field} value={value} />;
  }
  const mean = roundMean(digitsOf(value) ?? String(value), field.settings);
  return <FieldValue field={{ ...field, valueType: "decimal" }} value={mean} />;
}

function TotalCell({ column, group }: { column: ListColumn; group?: Group }): ReactNode {
  const t = useTranslations("totals");
  const { all, arrange } = useList().columns;
  const { field } = column;
  const kind = totalName(column) ? column.total : undefined;
  const name = totalName(column) ?? "";
  const byCurrency = group?.byCurrency?.[name] ?? [];
  const figures = byCurrency.length > 0 ? byCurrency : [{ currency: null, value: group?.totals[name] }];
  const nameOf = (total: TotalKind): string =>
    t(total, { scale: fieldUi[field.valueType].chronological ? "time" : "size" });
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
        {kind ? nameOf(kind) : t("none")} <ChevronDown className="inline size-3!" />
      </span>
      <div className={clsx(figures.length > MAX_FIGURES && "relative z-10 max-h-20 overflow-y-auto")}>
        {figures.map(({ currency, value }, index) => (
          <span key={index} className="block h-5 truncate font-semibold">
            {kind && value !== undefined && (
              <TotalValue column={{ ...column, field: withCurrency(field, currency) }} value={value} />
            )}
          </span>
        ))}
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
            {nameOf(total)}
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
