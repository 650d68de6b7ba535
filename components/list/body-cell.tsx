"use client";

import clsx from "clsx";
import { Pencil } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useId, useState } from "react";
import type { FieldView } from "@/lib/records/model-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import { recordAddress } from "../addresses";
import { FieldValue } from "../fields/field-value";
import { Withheld } from "../fields/withheld";
import { Badge } from "../ui/badge";
import { LightLink } from "../ui/link";
import { isNumeric } from "./use-record-table";

interface BodyCellProps {
  record: RecordData;
  /** Without one, it shows the title. */
  field?: FieldView;
  opensRecord: boolean;
  asOf?: string;
  /** Stands before the value. */
  tick?: ReactNode;
  /** Left out if the value cannot be edited here. */
  onEdit?(cell: HTMLElement): void;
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

/** A page has hundreds, so whatever needs words, which cost more than the rest, is left to the few that show them. */
export function BodyCell({ record, field, opensRecord, asOf, tick, onEdit }: BodyCellProps): ReactNode {
  const nameId = useId();
  // Only this one cell of the hundreds has a button.
  const [isPointedAt, setPointedAt] = useState(false);
  const { model, id, title, draft, access } = record;
  const value = field && valueOf(record.values, field.key);
  const content = !field ? (
    title
  ) : access?.hidden.includes(field.key) ? (
    <Withheld />
  ) : (
    value !== undefined && <FieldValue field={field} value={value} />
  );
  return (
    <td
      tabIndex={-1}
      aria-labelledby={tick ? nameId : undefined}
      onPointerEnter={({ pointerType }) => setPointedAt(pointerType !== "touch")}
      onPointerLeave={() => setPointedAt(false)}
      className={clsx(
        "relative h-9 truncate border-b px-3 -outline-offset-2",
        tick ? "ps-12" : "first:ps-4",
        isNumeric(field) && "text-end tabular-nums rtl:text-start",
      )}
    >
      {tick}
      {opensRecord ? (
        <span id={nameId} className="flex items-center gap-2 ltr:in-[.text-end]:justify-end">
          <LightLink
            href={`${recordAddress({ model, id })}${asOf ? `?asOf=${asOf}` : ""}`}
            className="truncate rounded-xs font-medium hover:underline"
          >
            {content}
          </LightLink>
          {draft && <DraftBadge />}
        </span>
      ) : (
        content
      )}
      {onEdit && isPointedAt && <EditButton field={field} hasTick={Boolean(tick)} onEdit={onEdit} />}
    </td>
  );
}
