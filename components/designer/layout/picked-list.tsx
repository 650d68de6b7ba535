"use client";

import { Plus, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { createElement, type ReactNode, useRef } from "react";
import { flushSync } from "react-dom";
import { Button, IconButton } from "../../ui/button";
import { Menu, MenuItem } from "../../ui/menu";
import { SortableList } from "../../ui/sortable-list";
import type { Choice } from "./choices";

interface PickedListProps {
  choices: Choice[];
  picked: string[];
  addLabel: string;
  least?: number;
  most?: number;
  /** Further controls in an item's row, and under it. */
  beside?(choice: Choice): ReactNode;
  below?(choice: Choice): ReactNode;
  onChange(picked: string[]): void;
}

/** Some of the choices, in an order that can be changed. */
export function PickedList({
  choices,
  picked,
  addLabel,
  least = 0,
  most = Infinity,
  beside,
  below,
  onChange,
}: PickedListProps): ReactNode {
  const t = useTranslations("layout");
  const adder = useRef<HTMLButtonElement>(null);
  const items = picked.flatMap((id) => choices.find((choice) => choice.id === id) ?? []);
  const others = choices.filter(({ id }) => !picked.includes(id));
  const remove = (id: string): void => {
    flushSync(() => onChange(picked.filter((other) => other !== id)));
    adder.current?.focus({ preventScroll: true });
  };
  return (
    <div className="space-y-1">
      {items.length > 0 && (
        <SortableList
          items={items}
          nameOf={({ label }) => label}
          onReorder={(reordered) => onChange(reordered.map(({ id }) => id))}
          className="divide-y rounded-lg border"
          rowClassName="flex-wrap px-1"
        >
          {(item) => (
            <>
              <span className="flex h-9 min-w-0 flex-1 items-center gap-2 ps-1">
                {createElement(item.icon, { className: "text-accent" })}
                <span className="truncate font-medium">{item.label}</span>
              </span>
              {beside?.(item)}
              <IconButton
                icon={X}
                label={t("remove", { name: item.label })}
                disabled={items.length <= least}
                onClick={() => remove(item.id)}
              />
              {below && <div className="min-w-0 basis-full ps-9 pe-2 pb-2">{below(item)}</div>}
            </>
          )}
        </SortableList>
      )}
      <Menu
        trigger={
          <Button
            ref={adder}
            variant="ghost"
            icon={Plus}
            disabled={others.length === 0 || items.length >= most}
          >
            {addLabel}
          </Button>
        }
      >
        <div className="max-h-[min(20rem,var(--available-height))] overflow-y-auto">
          {others.map(({ id, label, icon }) => (
            <MenuItem key={id} icon={icon} onClick={() => onChange([...picked, id])}>
              {label}
            </MenuItem>
          ))}
        </div>
      </Menu>
    </div>
  );
}
