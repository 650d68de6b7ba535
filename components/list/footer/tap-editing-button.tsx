"use client";

import { Pencil } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { offeredActions } from "../../bulk/offered";
import { Button } from "../../ui/button";
import { toast } from "../../ui/toast";
import { useList } from "../controller/list-context";

/** A finger cannot hover to find a cell's pencil, and its tap opens the record. */
export function TapEditingButton(): ReactNode {
  const t = useTranslations("paste");
  const { model, asOf, cells } = useList();
  const toggle = (): void => {
    if (!cells.isTapEditing) toast(t("tapHint"));
    cells.setTapEditing(!cells.isTapEditing);
  };
  return (
    offeredActions(model, asOf).includes("update") && (
      <Button
        variant="ghost"
        icon={Pencil}
        aria-pressed={cells.isTapEditing}
        className="not-any-pointer-coarse:hidden aria-pressed:bg-accent-soft aria-pressed:text-accent"
        onClick={toggle}
      >
        <span className="max-sm:sr-only">{t("editCells")}</span>
      </Button>
    )
  );
}
