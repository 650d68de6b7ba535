"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { CheckboxRow } from "../../ui/controls";
import { SortableList } from "../../ui/sortable-list";
import type { Columns } from "./use-columns";

export default function ColumnPicker({ all, arrange }: Columns): ReactNode {
  const t = useTranslations("list");
  const toggle = (id: number): void =>
    arrange(all.map((column) => (column.id === id ? { ...column, visible: !column.visible } : column)));
  return (
    <div className="-m-1.5">
      <SortableList items={all} nameOf={({ field }) => field.label} onReorder={arrange} rowClassName="gap-1">
        {({ id, field, visible }) => (
          <CheckboxRow checked={visible} onChange={() => toggle(id)}>
            {field.label}
          </CheckboxRow>
        )}
      </SortableList>
      <div className="mt-1.5 border-t pt-1.5">
        <Button variant="ghost" className="w-full" onClick={() => arrange([])}>
          {t("resetColumns")}
        </Button>
      </div>
    </div>
  );
}
