"use client";

import { useDroppable } from "@dnd-kit/core";
import clsx from "clsx";
import { ArrowUpToLine } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { RecordData } from "@/lib/records/record";
import { Button } from "../../../ui/button";
import { parentOf, useTree } from "./tree-context";

export const TOP = "top";

/** Covers the headings. It says what is being moved, and stands for the top of the tree, which has no row to drop on. */
export function CarryBar({ record, onLeft }: { record: RecordData; onLeft(): void }): ReactNode {
  const t = useTranslations();
  const { field, carry, drop } = useTree();
  const canRise = parentOf(record, field) !== null && !field.required;
  const { setNodeRef, isOver } = useDroppable({ id: TOP, data: { record: null }, disabled: !canRise });
  return (
    <div
      ref={setNodeRef}
      className="absolute inset-x-0 top-0 z-20 flex h-9 items-center gap-2 border-b bg-accent-soft ps-4 pe-1"
    >
      <p className="me-auto truncate font-medium">{t("layouts.tree.carrying", { title: record.title })}</p>
      {canRise && (
        <Button
          icon={ArrowUpToLine}
          className={clsx("h-7!", isOver && "outline-2 outline-accent")}
          onClick={() => (drop(null), onLeft())}
        >
          {t("layouts.tree.toTop")}
        </Button>
      )}
      <Button variant="ghost" aria-keyshortcuts="Escape" onClick={() => (carry(undefined), onLeft())}>
        {t("common.cancel")}
      </Button>
    </div>
  );
}
