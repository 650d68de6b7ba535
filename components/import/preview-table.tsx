"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { CellPreview, ColumnPreview, ImportPreview } from "@/lib/transfer/import/preview";
import { fieldUi } from "../fields";
import { FieldValue } from "../fields/field-value";
import type { Choosing, Destination } from "./choices";
import { FieldChoice, NewFieldChoice } from "./column-controls";
import { openElsewhere } from "./open-elsewhere";

const COLUMN_REMS = 12;
const NUMBER_REMS = 3.5;
const NAMED_CELLS = 8;

const cellId = (address: string): string => `preview-${address}`;

function Heading({
  into,
  column,
  ...choosing
}: Choosing & { into: Destination; column: ColumnPreview }): ReactNode {
  const t = useTranslations("importing");
  const { name, heading, skipped, problem } = column;
  return (
    <th scope="col" aria-label={heading || name} className="space-y-1.5 p-2 text-start align-top font-normal">
      <p title={heading} className="truncate px-1 font-medium">
        <span className="me-1 text-xs text-muted">{name}</span> {heading}
      </p>
      {into.model ? (
        <FieldChoice into={into} column={column} {...choosing} />
      ) : (
        <NewFieldChoice into={into} column={column} {...choosing} />
      )}
      {skipped && skipped !== "chosen" && (
        <p className="px-1 text-xs text-muted">{t(`skipped.${skipped}`)}</p>
      )}
      {problem && !problem.choices && problem.code !== "unknown_column" && (
        <p className="px-1 text-xs text-danger">{problem.message}</p>
      )}
    </th>
  );
}

function Cell({
  id,
  field,
  cell: { text, value, problem },
}: Pick<ColumnPreview, "field"> & { id: string; cell: CellPreview }): ReactNode {
  if (problem) {
    return (
      <td id={id} className="bg-danger-soft px-3 py-1.5">
        <p className="truncate">{text}</p>
        <p className="text-xs wrap-anywhere text-danger">{problem.message}</p>
      </td>
    );
  }
  return (
    <td
      title={text}
      className={clsx(
        "relative h-9 truncate px-3",
        field && fieldUi[field.valueType].numeric && "text-end tabular-nums",
      )}
    >
      {field && value !== undefined ? (
        <FieldValue field={field} value={value} />
      ) : (
        <span className={clsx(value === undefined && "text-muted")}>{text}</span>
      )}
    </td>
  );
}

/** The table may be wider than the screen, so its red cells are also named above it. */
function BadCells({ columns, rows }: Pick<ImportPreview, "columns" | "rows">): ReactNode {
  const t = useTranslations("importing");
  const addresses = rows.flatMap(({ number, cells }) =>
    cells.flatMap(({ problem }, index) => (problem ? `${columns[index]?.name}${number}` : [])),
  );
  const show = (address: string): void =>
    document.getElementById(cellId(address))?.scrollIntoView({ block: "center", inline: "center" });
  if (addresses.length === 0) return null;
  return (
    <p className="flex flex-wrap items-center gap-1 text-danger">
      {t("badCells", { count: addresses.length })}
      {addresses.slice(0, NAMED_CELLS).map((address) => (
        <button
          key={address}
          type="button"
          onClick={() => show(address)}
          className="min-h-6 min-w-6 rounded-md bg-danger-soft px-1.5 tabular-nums hover:underline"
        >
          {address}
        </button>
      ))}
      {addresses.length > NAMED_CELLS && "…"}
    </p>
  );
}

export function PreviewTable({
  into,
  preview: { columns, rows, size },
  ...choosing
}: Choosing & { into: Destination; preview: ImportPreview }): ReactNode {
  const t = useTranslations("importing");
  const title = t(rows.length < size ? "firstRows" : "allRows", { count: rows.length });
  return (
    <section className="space-y-1.5">
      <h3 className="font-medium">{title}</h3>
      <BadCells columns={columns} rows={rows} />
      <div className="relative w-fit max-w-full overflow-x-auto rounded-lg border">
        <table
          aria-label={title}
          className="table-fixed"
          style={{ width: `${NUMBER_REMS + columns.length * COLUMN_REMS}rem` }}
        >
          <thead className="bg-panel">
            <tr>
              <th scope="col" style={{ width: `${NUMBER_REMS}rem` }}>
                <span className="sr-only">{t("row")}</span>
              </th>
              {columns.map((column) => (
                <Heading key={column.name} into={into} column={column} {...choosing} />
              ))}
            </tr>
          </thead>
          <tbody onClickCapture={openElsewhere}>
            {rows.map(({ number, cells }) => (
              <tr key={number} className="border-t">
                <td className="bg-panel px-3 text-end text-xs text-muted tabular-nums">{number}</td>
                {cells.map((cell, index) => (
                  <Cell
                    key={index}
                    id={cellId(`${columns[index]?.name}${number}`)}
                    field={columns[index]?.field}
                    cell={cell}
                  />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
