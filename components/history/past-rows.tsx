"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import { inCurrencyOf, type RecordData, valueOf } from "@/lib/records/record";
import { withParameters } from "../addresses";
import { fieldUi } from "../fields";
import { FieldValue } from "../fields/field-value";
import { Withheld } from "../fields/withheld";

export interface PastRelation {
  relation: RelationView;
  columns: FieldView[];
  /** Absent where their past is not known, as for an adopted table. */
  records?: RecordData[];
  hasMore: boolean;
}

const alignment = ({ valueType }: FieldView): string =>
  fieldUi[valueType].numeric ? "text-end" : "text-start";

function RowTable({ relation, columns, records = [] }: PastRelation): ReactNode {
  return (
    <div role="group" aria-label={relation.label} tabIndex={0} className="relative -mx-2 overflow-x-auto">
      <table className="w-full">
        <thead>
          <tr>
            {columns.map((field) => (
              <th
                key={field.id}
                scope="col"
                className={clsx("px-2 py-1 text-xs font-medium text-muted", alignment(field))}
              >
                {field.label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {records.map(({ id, values, currencies, formatted, access }) => (
            <tr key={id}>
              {columns.map((field) => (
                <td
                  key={field.id}
                  className={clsx("max-w-72 truncate px-2 py-1.5 tabular-nums", alignment(field))}
                >
                  {access?.hidden.includes(field.key) ? (
                    <Withheld />
                  ) : (
                    <FieldValue
                      field={inCurrencyOf({ currencies, formatted, values }, field)}
                      value={valueOf(values, field.key)}
                    />
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** A record's rows as they were at a moment. */
export function PastRows({
  ownerId,
  asOf,
  ...rows
}: PastRelation & { ownerId: string; asOf: string }): ReactNode {
  const t = useTranslations("past");
  const { relation, records, hasMore } = rows;
  const filter = `${relation.via} = ${JSON.stringify(ownerId)}`;
  return (
    <section className="space-y-2">
      <h2 className="border-b pb-2 text-base font-semibold">{relation.label}</h2>
      {records?.length ? (
        <RowTable {...rows} />
      ) : (
        <p className="text-muted">{t(records ? "noRows" : "unknown")}</p>
      )}
      {hasMore && (
        <a href={withParameters(`/m/${relation.target.key}`, { filter, asOf })} className="link">
          {t("allRows")}
        </a>
      )}
    </section>
  );
}
