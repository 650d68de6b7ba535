import clsx from "clsx";
import { Undo2, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { Fragment, type ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ColumnPreview } from "@/lib/transfer/import/preview";
import type { PastePreview, RowPreview } from "@/lib/transfer/paste/preview";
import { openElsewhere } from "../import/open-elsewhere";
import { ProblemText } from "../problems";
import { IconButton } from "../ui/button";
import { Select } from "../ui/controls";
import { type Choosing, withRowToggled } from "./choices";
import { Cell } from "./pasted-cell";

const COLUMN_REMS = 10;
const LEAVE_OUT = "-";

interface PastedTableProps extends Choosing {
  preview: PastePreview;
  /** Those that a column can be given to. */
  fields: FieldView[];
  /** Names what a row lands on, if it is not added. */
  targetOf(row: RowPreview): string | undefined;
}

function Heading({
  column: { name, heading, key, field, skipped, problem },
  fields,
  choices,
  onChange,
}: Choosing & { column: ColumnPreview; fields: FieldView[] }): ReactNode {
  const t = useTranslations();
  const isOffered = fields.some((offered) => offered.key === key);
  const choose = (chosen: string): void => {
    const use = chosen === LEAVE_OUT ? { skip: true } : { field: chosen };
    const others = Object.entries(choices.columns).map(([letter, choice]) =>
      choice.field === chosen ? [letter, { skip: true }] : [letter, choice],
    );
    onChange({ ...choices, columns: { ...Object.fromEntries(others), [name]: use } });
  };
  const isUnknown = problem?.code === "unknown_column";
  return (
    <th scope="col" className="space-y-1 p-1 text-start align-top font-normal">
      {heading && <p className="truncate px-2 pt-1 text-xs text-muted">{heading}</p>}
      <Select
        aria-label={t("paste.fieldFor", { column: heading || name })}
        aria-invalid={problem !== undefined && !problem.choices}
        value={key ?? (skipped ? LEAVE_OUT : "")}
        onChange={({ target }) => choose(target.value)}
      >
        {!key && !skipped && <option value="">{t("paste.chooseField")}</option>}
        {key && !isOffered && <option value={key}>{field?.label ?? (heading || t("list.type"))}</option>}
        {fields.map((offered) => (
          <option key={offered.key} value={offered.key}>
            {offered.label}
          </option>
        ))}
        <option value={LEAVE_OUT}>{t("paste.leaveOut")}</option>
      </Select>
      {skipped && skipped !== "chosen" && (
        <p className="px-2 text-xs text-muted">{t(`importing.skipped.${skipped}`)}</p>
      )}
      {problem && !problem.choices && (
        <p className="px-2 text-xs text-danger">{isUnknown ? t("paste.noField") : problem.message}</p>
      )}
    </th>
  );
}

export function PastedTable({ preview, fields, targetOf, ...choosing }: PastedTableProps): ReactNode {
  const t = useTranslations("paste");
  const { columns, rows } = preview;
  const { choices, onChange } = choosing;
  const updates = rows.some((row) => targetOf(row) !== undefined);
  const firstRems = updates ? 9 : 3;
  return (
    <div className="relative overflow-x-auto rounded-lg border">
      <table
        aria-label={t("preview")}
        className="w-full table-fixed"
        style={{ minWidth: `${firstRems + 2.5 + columns.length * COLUMN_REMS}rem` }}
      >
        <thead className="bg-panel">
          <tr>
            <th scope="col" style={{ width: `${firstRems}rem` }}>
              <span className="sr-only">{t("row")}</span>
            </th>
            {columns.map((column) => (
              <Heading key={column.name} column={column} fields={fields} {...choosing} />
            ))}
            <td className="w-10" />
          </tr>
        </thead>
        <tbody onClickCapture={openElsewhere}>
          {rows.map((row) => {
            const { number, cells, problems, isLeftOut } = row;
            return (
              <Fragment key={number}>
                <tr className={clsx("border-t align-top", isLeftOut && "line-through")}>
                  <th
                    scope="row"
                    className="truncate bg-panel px-3 py-2 text-start text-xs leading-5 font-normal text-muted"
                  >
                    <span className="me-2 tabular-nums">{number}</span>{" "}
                    {updates && <bdi className="text-ink">{targetOf(row) ?? t("new")}</bdi>}
                  </th>
                  {columns.map((column, index) => {
                    const [cell, address] = [cells[index], `${column.name}${number}`];
                    return (
                      cell && (
                        <Cell
                          key={column.name}
                          {...{ cell, column, number }}
                          mended={isLeftOut ? undefined : choices.mends[address]}
                          isSuspect={problems.length > 0}
                          onMend={(text) =>
                            onChange({ ...choices, mends: { ...choices.mends, [address]: text } })
                          }
                        />
                      )
                    );
                  })}
                  <td className="p-0.5">
                    <IconButton
                      icon={isLeftOut ? Undo2 : X}
                      label={t(isLeftOut ? "keepRow" : "leaveRowOut", { number })}
                      onClick={() => onChange(withRowToggled(choices, number))}
                    />
                  </td>
                </tr>
                {problems.map((problem, index) => (
                  <tr key={index}>
                    <td
                      colSpan={columns.length + 2}
                      tabIndex={-1}
                      data-bad
                      className="bg-danger-soft px-3 py-1.5 text-xs text-danger"
                    >
                      <ProblemText problem={problem} />
                    </td>
                  </tr>
                ))}
              </Fragment>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
