"use client";

import Big from "big.js";
import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { kindOf } from "@/lib/fields/traits";
import { placesOf } from "@/lib/i18n/numbers";
import { digitsOf, numberFrom } from "@/lib/json";
import type { FieldView } from "@/lib/records/describe/field-view";
import { valueOf, withCurrency } from "@/lib/records/record";
import { FieldValue } from "../../fields/field-value";
import { type Row, shownField, stateOf } from "../state/parts";
import { isFigure } from "./row-columns";

function sumOf(field: FieldView, rows: Row[]): unknown {
  const numbers = rows.flatMap(({ preview }) => {
    const value = valueOf(preview.values, field.key);
    return (typeof value === "string" ? value : digitsOf(value)) ?? [];
  });
  const places = Math.max(0, ...numbers.map(placesOf));
  const sum = numbers.reduce((total, digits) => total.plus(digits), new Big(0)).toFixed(places);
  return kindOf(field.valueType) === "decimal" ? sum : numberFrom(sum);
}

/** Amounts in different currencies are never added. There is always at least one group. */
function byCurrency(field: FieldView, rows: Row[]): [currency: string | undefined, rows: Row[]][] {
  const filled = rows.filter(({ preview }) => (valueOf(preview.values, field.key) ?? null) !== null);
  const currencyOf = (row: Row): string | undefined => shownField(row, field).settings.currency;
  const currencies = filled.length > 0 ? [...new Set(filled.map(currencyOf))].sort() : [undefined];
  return currencies.map((currency) => [currency, filled.filter((row) => currencyOf(row) === currency)]);
}

function hasUnknownCurrency({ preview, record }: Row, { key }: FieldView): boolean {
  return valueOf(preview.currencies ?? record?.currencies ?? {}, key) === null;
}

interface RowTotalsProps {
  columns: FieldView[];
  totals: string[];
  rows: Row[];
}

/** The sums beneath inline rows, of what the server has worked out from what is typed. */
export function RowTotals({ columns, totals, rows }: RowTotalsProps): ReactNode {
  const t = useTranslations("inline");
  // A record's own totals leave out drafts too.
  const counted = rows.filter(({ isRemoved, record }) => !isRemoved && !record?.draft);
  // A sum of only the values that the user may see would pass for the whole.
  const hasTotal = (field: FieldView): boolean =>
    totals.includes(field.key) &&
    !counted.some((row) => hasUnknownCurrency(row, field)) &&
    !counted.some(({ record }) => record?.access?.hidden.includes(field.key));
  if (!columns.some(hasTotal)) return null;
  return (
    <tfoot>
      <tr>
        {columns.map((field, index) =>
          hasTotal(field) ? (
            <td key={field.id} data-label={field.label}>
              <div
                className={clsx(
                  "py-1 font-semibold tabular-nums",
                  isFigure(field) ? "figure px-1" : "px-2.5",
                )}
              >
                {byCurrency(
                  field,
                  counted.filter((row) => stateOf(row, field).visible),
                ).map(([currency, some]) => (
                  <div key={currency ?? ""}>
                    <FieldValue field={withCurrency(field, currency)} value={sumOf(field, some)} />
                  </div>
                ))}
              </div>
            </td>
          ) : index === 0 ? (
            <th key={field.id} scope="row" className="wide px-2 text-start font-medium text-muted">
              {t("total")}
            </th>
          ) : (
            <td key={field.id} />
          ),
        )}
        <td />
      </tr>
    </tfoot>
  );
}
