"use client";

import clsx from "clsx";
import { ClipboardPaste, Plus, Trash2, Undo2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef } from "react";
import { limits } from "@/lib/limits";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import { valueOf } from "@/lib/records/record";
import { FieldValue } from "../../fields/field-value";
import { useRowsPaste } from "../../paste/use-rows-paste";
import { Button, IconButton } from "../../ui/button";
import { Notice } from "../../ui/notice";
import { allows, isFrozen } from "../state/allowed";
import { InputField } from "./input-field";
import { isGivenOnSave, type Row, shownField, stateOf } from "../state/parts";
import { isFigure, isWide, widthsOf } from "./row-columns";
import { RowTotals } from "./row-totals";
import { useKeptFocus } from "../use-kept-focus";
import type { RecordForm } from "../state/use-record-form";

interface InlineRowsProps {
  editor: RecordForm;
  relation: RelationView;
  model: ModelView;
}

function InlineRow({
  editor,
  row,
  number,
  columns,
}: {
  editor: RecordForm;
  row: Row;
  number: number;
  columns: FieldView[];
}): ReactNode {
  const t = useTranslations("inline");
  const element = useRef<HTMLTableRowElement>(null);
  const isNew = !row.record;
  useEffect(() => {
    if (isNew) {
      element.current?.querySelector<HTMLElement>("input, select, textarea")?.focus({ preventScroll: false });
    }
  }, [isNew]);

  const cell = (field: FieldView): ReactNode =>
    !row.inputs.includes(field) || row.isRemoved ? (
      <div
        className={clsx(
          "px-1 py-1.5 leading-5 wrap-anywhere tabular-nums",
          isFigure(field) && "figure",
          row.isRemoved && "text-muted line-through",
        )}
      >
        {stateOf(row, field).visible && !isGivenOnSave(row, field) && (
          <FieldValue field={shownField(row, field)} value={valueOf(row.preview.values, field.key)} />
        )}
      </div>
    ) : (
      <InputField
        editor={editor}
        part={row}
        field={field}
        canAdd
        cellLabel={t("cell", { field: field.label, number })}
      />
    );
  return (
    <tr ref={element} className="align-top">
      {columns.map((field) => (
        <td key={field.id} data-label={field.label} className={isWide(field) ? "wide" : undefined}>
          {cell(field)}
        </td>
      ))}
      <td className="row-button">
        {(isNew || allows(row, "delete")) && (
          <IconButton
            icon={row.isRemoved ? Undo2 : Trash2}
            label={t(row.isRemoved ? "restore" : "remove", { number })}
            onClick={() => editor.toggleRow(row)}
          />
        )}
      </td>
    </tr>
  );
}

/** The children that are edited in their parent's form, and saved with it. */
export function InlineRows({ editor, relation, model }: InlineRowsProps): ReactNode {
  const t = useTranslations("inline");
  const rows = editor.rows.filter((row) => row.relation === relation.key);
  const columns = (relation.inline ?? []).flatMap((key) => model.fields.filter((field) => field.key === key));
  const { shares, fontSize } = widthsOf(columns);
  const isFinal = model.table !== undefined && rows.some(({ isRemoved }) => isRemoved);
  const isStale = rows.some((row) => row.isStale);
  const section = useKeptFocus(editor.isSaving);
  const canAdd = model.actions.includes("create") && !isFrozen(editor.main.record, relation);
  const hasRoom =
    rows.filter(({ isRemoved }) => !isRemoved).length < (relation.isSingle ? 1 : limits.pageSize);
  const pasting = useRowsPaste({ editor, relation, model, columns, canAdd });
  return (
    // The rows are fetched again once saved, so nothing may be typed in them meanwhile.
    <section ref={section} aria-label={relation.label} inert={editor.isSaving} onPaste={pasting.onPaste}>
      <h2 className="mb-2 border-b pb-2 text-base font-semibold">{relation.label}</h2>
      {isStale && (
        <div className="mb-2">
          <Notice>
            <p>{t("stale")}</p>
            <Button onClick={editor.reloadRows}>{t("reload")}</Button>
          </Notice>
        </div>
      )}
      {rows.length > 0 && (
        <fieldset role="none" disabled={isStale} style={{ fontSize }} className="inline-rows">
          <table>
            <thead>
              <tr>
                {columns.map((field, index) => (
                  <th
                    key={field.id}
                    scope="col"
                    title={field.help}
                    style={{ width: shares[index] }}
                    className={clsx(
                      "px-2 py-1 text-xs font-medium wrap-anywhere text-muted",
                      isFigure(field) ? "text-end" : "text-start",
                    )}
                  >
                    {field.label}
                  </th>
                ))}
                <td className="w-10" />
              </tr>
            </thead>
            <tbody>
              {rows.map((row, index) => (
                <InlineRow key={row.name} editor={editor} row={row} number={index + 1} columns={columns} />
              ))}
            </tbody>
            <RowTotals columns={columns} totals={relation.totals ?? []} rows={rows} />
          </table>
        </fieldset>
      )}
      {isFinal && (
        <p role="status" className="mb-1 text-xs text-warning">
          {t("forGood")}
        </p>
      )}
      {rows.length === 0 && !canAdd && <p className="text-muted">{t("none")}</p>}
      {canAdd && hasRoom && !isStale && (
        <div className="-ms-2 flex flex-wrap">
          <Button variant="ghost" icon={Plus} onClick={() => editor.addRow(relation.key)}>
            {t("add")}
          </Button>
          {!relation.isSingle && (
            <Button variant="ghost" icon={ClipboardPaste} onClick={pasting.open}>
              {t("paste")}
            </Button>
          )}
        </div>
      )}
      {pasting.dialog}
    </section>
  );
}
