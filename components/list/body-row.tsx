"use client";

import clsx from "clsx";
import { Pencil } from "lucide-react";
import { useTranslations } from "next-intl";
import { type MouseEvent, type PointerEvent, type ReactNode, useId, useState } from "react";
import type { FieldView } from "@/lib/records/model-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import { recordAddress } from "../addresses";
import { FieldValue } from "../fields/field-value";
import { Withheld } from "../fields/withheld";
import { Badge } from "../ui/badge";
import { LightLink } from "../ui/link";
import { isNumeric, type RecordTableProps } from "./use-record-table";

interface BodyRowProps extends Pick<RecordTableProps, "asOf" | "editorFor" | "action"> {
  record: RecordData;
  /** One for each column. A column without one shows the title. */
  fields: (FieldView | undefined)[];
  isTicked: boolean;
  /** Stands before the first value. */
  tick?: ReactNode;
}

function EditButton({
  field,
  hasTick,
  onEdit,
}: {
  field?: FieldView;
  hasTick: boolean;
  onEdit(cell: HTMLElement): void;
}): ReactNode {
  const t = useTranslations("list");
  return (
    <button
      type="button"
      tabIndex={-1}
      aria-label={t("editCell")}
      title={t("editCell")}
      className={clsx(
        "absolute top-1.5 grid size-6 place-items-center rounded-md border bg-raised text-muted hover:text-ink",
        !isNumeric(field) ? "inset-e-1" : ["rtl:inset-e-1", hasTick ? "ltr:inset-s-10" : "ltr:inset-s-1"],
      )}
      onClick={({ currentTarget }) => onEdit(currentTarget.parentElement as HTMLElement)}
    >
      <Pencil className="size-3.5" />
    </button>
  );
}

function DraftBadge(): ReactNode {
  const t = useTranslations("list");
  return (
    <span className="shrink-0">
      <Badge color="yellow">{t("draft")}</Badge>
    </span>
  );
}

/** A click anywhere in a row follows its first link, unless it was on a control or selected some text. */
function openRow({ target, currentTarget, ctrlKey, metaKey }: MouseEvent<HTMLElement>): void {
  if ((target as Element).closest("a, button, label") || getSelection()?.toString()) return;
  currentTarget
    .querySelector("a")
    ?.dispatchEvent(new window.MouseEvent("click", { bubbles: true, cancelable: true, ctrlKey, metaKey }));
}

function contentOf({ title, values, access }: RecordData, field: FieldView | undefined): ReactNode {
  if (!field) return title;
  if (access?.hidden.includes(field.key)) return <Withheld />;
  const value = valueOf(values, field.key);
  return value !== undefined && <FieldValue field={field} value={value} />;
}

/** A page has hundreds of cells, so they have no state or words of their own, and `record-rows` styles them. */
export function BodyRow({
  record,
  fields,
  asOf,
  isTicked,
  tick,
  editorFor,
  action,
}: BodyRowProps): ReactNode {
  const nameId = useId();
  const [pointedAt, setPointedAt] = useState<number>();
  const pointedField = pointedAt === undefined ? undefined : fields[pointedAt];
  const onEdit = pointedField && editorFor?.(record, pointedField);
  const point = ({ pointerType, target }: PointerEvent): void =>
    setPointedAt(pointerType === "touch" ? undefined : (target as Element).closest("td")?.cellIndex);
  const opener = (
    <span id={nameId} className="opener">
      <LightLink href={`${recordAddress(record)}${asOf ? `?asOf=${asOf}` : ""}`}>
        {contentOf(record, fields[0])}
      </LightLink>
      {record.draft && <DraftBadge />}
    </span>
  );
  return (
    <tr
      className={isTicked ? "ticked" : undefined}
      onClick={openRow}
      onPointerOver={point}
      onPointerLeave={() => setPointedAt(undefined)}
    >
      {fields.map((field, index) => (
        <td
          key={field?.key ?? ""}
          tabIndex={-1}
          aria-labelledby={index === 0 && tick ? nameId : undefined}
          className={isNumeric(field) ? "numeric" : undefined}
        >
          {index === 0 && tick}
          {index === 0 ? opener : contentOf(record, field)}
          {index === pointedAt && onEdit && (
            <EditButton field={field} hasTick={index === 0 && Boolean(tick)} onEdit={onEdit} />
          )}
        </td>
      ))}
      {action && (
        <td className="sticky inset-e-0 overflow-visible bg-page ps-0 pe-1 text-end">{action(record)}</td>
      )}
    </tr>
  );
}
