"use client";

import { ListFilter, Plus, X } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactElement, type ReactNode, useRef, useState } from "react";
import { Button } from "../ui/button";
import { patiently } from "../ui/patiently";
import { Popover } from "../ui/popover";
import { ChipText } from "./chip-text";
import { alternativesOf, type Chip, writeFilter } from "./chips";
import { useList } from "./list-context";

const FilterEditor = dynamic(() =>
  patiently(() => import("./filter-editor")).then((module) => module.FilterEditor),
);

interface FilterPopoverProps {
  chip?: Chip;
  fieldKey?: string;
  /** The chips that stay as they are. */
  others: Chip[];
  trigger: ReactElement;
  onApply(chip: Chip): void;
}

function FilterPopover({ trigger, others, onApply, ...editor }: FilterPopoverProps): ReactNode {
  const t = useTranslations("filters");
  const { model, query, asOf } = useList();
  const [isOpen, setOpen] = useState(false);
  const scope = { modelKey: model.key, filter: writeFilter(others), search: query.search, asOf };
  const apply = (chip: Chip): void => {
    setOpen(false);
    onApply(chip);
  };
  return (
    <Popover label={t("add")} trigger={trigger} open={isOpen} onOpenChange={setOpen}>
      <FilterEditor {...editor} model={model} scope={scope} onApply={apply} />
    </Popover>
  );
}

export function FilterBar({ chips }: { chips: Chip[] }): ReactNode {
  const t = useTranslations("filters");
  const { model, update } = useList();
  const addButton = useRef<HTMLButtonElement>(null);
  const set = (changed: Chip[]): void => update({ filter: writeFilter(changed) || null });
  const add = (chip: Chip): void => set([...chips, chip]);
  const remove = (kept: Chip[]): void => {
    addButton.current?.focus();
    set(kept);
  };
  const used = chips
    .flatMap(alternativesOf)
    .flatMap((terms) => terms.map(({ condition }) => condition?.field));
  const suggested = model.fields.filter(({ key }) => model.list.filters.includes(key) && !used.includes(key));
  return (
    <>
      {chips.map((chip, index) => (
        <div key={index} className="flex h-8 max-w-full min-w-0 items-center rounded-md bg-accent-soft">
          <FilterPopover
            chip={chip}
            others={chips.toSpliced(index, 1)}
            onApply={(edited) => set(chips.with(index, edited))}
            trigger={
              <button className="h-full max-w-xl truncate rounded-md ps-2.5 pe-1">
                <ChipText fields={model.fields} chip={chip} />
              </button>
            }
          />
          <button
            aria-label={t("remove")}
            title={t("remove")}
            className="grid h-full w-7 shrink-0 place-items-center rounded-md text-muted hover:text-ink"
            onClick={() => remove(chips.toSpliced(index, 1))}
          >
            <X className="size-3.5" />
          </button>
        </div>
      ))}
      {suggested.map(({ key, label }) => (
        <FilterPopover
          key={key}
          fieldKey={key}
          others={chips}
          onApply={add}
          trigger={
            <Button icon={Plus} className="border-dashed text-muted max-sm:hidden">
              {label}
            </Button>
          }
        />
      ))}
      <FilterPopover
        others={chips}
        onApply={add}
        trigger={
          <Button ref={addButton} variant="ghost" icon={ListFilter} aria-keyshortcuts="F">
            {t("add")}
          </Button>
        }
      />
      {chips.length > 1 && (
        <Button variant="ghost" onClick={() => remove([])}>
          {t("clear")}
        </Button>
      )}
    </>
  );
}
