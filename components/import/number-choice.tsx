"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import { fieldTypes } from "@/lib/fields";
import type { ColumnPreview } from "@/lib/transfer/import/preview";
import { FrameContext } from "../shell/frame";
import { CheckboxRow } from "../ui/controls";
import type { Choosing } from "./choices";

/** Lets an administrator bring in records with the sequence numbers that they had elsewhere. */
export function NumberChoice({
  columns,
  choices,
  onChange,
}: Choosing & { columns: ColumnPreview[] }): ReactNode {
  const t = useTranslations("importing");
  const { isAdministrator } = use(FrameContext);
  const hasSequence = columns.some(({ field }) => field && fieldTypes[field.type].autoFill === "counter");
  if (!isAdministrator || !hasSequence) return null;
  return (
    <div>
      <CheckboxRow
        checked={choices.keepNumbers ?? false}
        onChange={({ target }) => onChange({ ...choices, keepNumbers: target.checked })}
      >
        {t("keepNumbers")}
      </CheckboxRow>
      <p className="text-xs text-muted">{t("keepNumbersHelp")}</p>
    </div>
  );
}
