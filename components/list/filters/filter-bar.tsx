"use client";

import { ListFilter, Plus, X } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactElement, type ReactNode, useRef, useState } from "react";
import { allOf, type Condition, rowsOf } from "../../conditions/condition";
import { ConditionText } from "../../conditions/condition-text";
import { writeCondition } from "../../conditions/write-condition";
import { Button } from "../../ui/button";
import { retryImport } from "../../ui/retry-import";
import { Popover } from "../../ui/popover";
import { useList } from "../controller/list-context";
import type { Chips } from "./read-chips";

const FilterEditor = dynamic(() => retryImport(() => import("./filter-editor")));

interface FilterPopoverProps {
  chip?: Condition;
  fieldKey?: string;
  /** The chips that stay as they are. */
  others: Condition[];
  trigger: ReactElement;
  onApply(chips: Condition[]): void;
}

function FilterPopover({ trigger, others, onApply, ...editor }: FilterPopoverProps): ReactNode {
  const t = useTranslations("filters");
  const { model, query, asOf } = useList();
  const [isOpen, setOpen] = useState(false);
  const list = { modelKey: model.key, filter: writeCondition(allOf(others)), search: query.search, asOf };
  const apply = (chips: Condition[]): void => {
    setOpen(false);
    onApply(chips);
  };
  return (
    <Popover wide label={t("add")} trigger={trigger} open={isOpen} onOpenChange={setOpen}>
      <FilterEditor {...editor} list={list} onApply={apply} onCancel={() => setOpen(false)} />
    </Popover>
  );
}

export function FilterBar({ chips: loaded }: { chips: Chips }): ReactNode {
  const t = useTranslations("filters");
  const { model, query, update, offerChips } = useList();
  const addButton = useRef<HTMLButtonElement>(null);
  // Until the server has answered, the next edit builds on the last one rather than on what the server last said.
  const [edited, setEdited] = useState<Chips>({ filter: "", parts: [] });
  const current = [loaded, edited].find(({ filter }) => filter === (query.filter ?? ""));
  const chips = (current ?? loaded).parts;
  const set = (parts: Condition[]): void => {
    const filter = writeCondition(allOf(parts));
    setEdited({ filter, parts });
    // A typed formula may turn out to be ordinary chips.
    if (parts.flatMap(rowsOf).every(({ kind }) => kind !== "formula")) offerChips({ filter, parts });
    update({ filter: filter || null });
  };
  const add = (added: Condition[]): void => set([...chips, ...added]);
  const remove = (kept: Condition[]): void => {
    addButton.current?.focus();
    set(kept);
  };
  const used = chips.flatMap(rowsOf).map((row) => row.kind === "comparison" && row.subject?.[0].key);
  const suggested = model.fields.filter(({ key }) => model.list.filters.includes(key) && !used.includes(key));
  return (
    // A filter that was set elsewhere, as by a chart, has no chips to edit until it has loaded.
    <fieldset disabled={!current} className="contents">
      {chips.map((chip, index) => (
        <div key={index} className="flex h-8 max-w-full min-w-0 items-center rounded-md bg-accent-soft">
          <FilterPopover
            chip={chip}
            others={chips.toSpliced(index, 1)}
            onApply={(changed) => set(chips.toSpliced(index, 1, ...changed))}
            trigger={
              <button className="h-full max-w-xl truncate rounded-md ps-2.5 pe-1">
                <ConditionText condition={chip} />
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
    </fieldset>
  );
}
