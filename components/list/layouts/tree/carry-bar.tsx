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

/** Says what is being moved, and stands for the top of the tree, which has no row to drop on. */
export function CarryBar({ record, onLeft }: { record: RecordData; onLeft(): void }): ReactNode {
  const t = useTranslations();
  const { field, carry, drop } = useTree();
  const canRise = parentOf(record, field) !== null && !field.required;
  const { setNodeRef, isOver } = useDroppable({ id: TOP, data: { record: null }, disabled: !canRise });
  return (
    <div
      ref={setNodeRef}
      className="flex shrink-0 flex-wrap items-center gap-2 border-t bg-accent-soft px-4 py-1.5"
    >
      <p className="me-auto min-w-0 font-medium wrap-anywhere">
        {t("layouts.tree.carrying", { title: record.title })}
      </p>
      {canRise && (
        <Button
          icon={ArrowUpToLine}
          className={clsx(isOver && "outline-2 outline-accent")}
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
