"use client";

import { Combobox } from "@base-ui/react/combobox";
import clsx from "clsx";
import { Check, ChevronDown, Plus, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import { recordKey } from "../addresses";
import type { InputProps } from "./field-ui";
import { useChoices } from "./use-choices";

/** Stands among the choices, so that the arrow keys reach it. No record has an empty model. */
const ADD: RecordLink = { id: "", model: "", title: "" };

const ADORNMENT = "grid h-8 w-7 place-items-center text-muted hover:text-ink";

type ReferenceInputProps = Partial<Pick<InputProps<never>, "field">> &
  Omit<InputProps<RecordLink | null>, "field"> & { placeholder?: string };

export default function ReferenceInput({
  field,
  value,
  onChange,
  control,
  picker,
  placeholder,
}: ReferenceInputProps): ReactNode {
  const t = useTranslations("inputs");
  const [isOpen, setOpen] = useState(false);
  const [typed, setTyped] = useState<string>();
  const search = typed ?? "";
  const { items, isLoading, error, loadMore } = useChoices(picker, isOpen, search);
  const offered = picker?.add && !(isLoading && items.length === 0) ? [...items, ADD] : items;
  const status =
    error ?? (items.length === 0 && t(isLoading ? "loading" : search ? "noMatches" : "noChoices"));
  const targets = field?.targets ?? [];
  const { disabled, ...input } = control;

  return (
    <Combobox.Root<RecordLink>
      items={offered}
      filter={null}
      autoHighlight
      loopFocus={false}
      disabled={disabled}
      value={value}
      inputValue={typed ?? value?.title ?? ""}
      open={isOpen}
      itemToStringLabel={({ title }) => title}
      itemToStringValue={({ id }) => id}
      isItemEqualToValue={(a, b) => a.id === b.id}
      onOpenChange={(open) => {
        setOpen(open);
        if (!open) setTyped(undefined);
      }}
      onInputValueChange={(text, { reason }) => reason === "input-change" && setTyped(text)}
      onValueChange={(chosen, { reason, event, cancel }) => {
        // Escape must never clear a value, and Enter must not take a match for what was typed before.
        const isStale = isLoading && chosen !== null && event instanceof KeyboardEvent;
        if (reason === "escape-key" || isStale) cancel();
        else if (chosen === ADD) picker?.add?.(search);
        else onChange(chosen);
      }}
      onItemHighlighted={(item, { reason }) =>
        reason === "keyboard" && item && items.slice(-10).includes(item) && loadMore()
      }
    >
      <Combobox.InputGroup className="relative">
        <Combobox.Input
          {...input}
          placeholder={placeholder ?? t("pick")}
          className="control truncate pe-14"
          onFocus={({ target }) => target.select()}
        />
        <div className="absolute inset-e-0.5 top-0 flex">
          <Combobox.Clear aria-label={t("clear")} className={ADORNMENT}>
            <X />
          </Combobox.Clear>
          <Combobox.Trigger aria-label={t("showChoices")} className={ADORNMENT}>
            <ChevronDown />
          </Combobox.Trigger>
        </div>
      </Combobox.InputGroup>
      <Combobox.Portal>
        <Combobox.Positioner sideOffset={4} className="z-50">
          <Combobox.Popup aria-busy={isLoading} className="floating w-(--anchor-width) overflow-hidden">
            <Combobox.Status>
              {status && (
                <p className={clsx("px-3 py-2.5", error ? "text-danger" : "text-muted")}>{status}</p>
              )}
            </Combobox.Status>
            <Combobox.List
              className="max-h-[min(19rem,var(--available-height))] scroll-pb-10 overflow-y-auto overscroll-contain not-empty:p-1"
              onScroll={({ currentTarget: list }) =>
                list.scrollHeight - list.scrollTop < 2 * list.clientHeight && loadMore()
              }
            >
              {(item: RecordLink) =>
                item === ADD ? (
                  <Combobox.Item
                    key={recordKey(item)}
                    value={item}
                    className="menu-item sticky -bottom-1 -mx-1 -mb-1 min-h-9 w-auto rounded-none border-t bg-raised px-3 text-accent data-highlighted:bg-hover"
                  >
                    <Plus />
                    {t("addNew")}
                  </Combobox.Item>
                ) : (
                  <Combobox.Item key={recordKey(item)} value={item} className="menu-item">
                    <span className="flex-1 truncate">{item.title}</span>
                    {targets.length > 1 && (
                      <span className="text-xs text-muted">
                        {targets.find(({ key }) => key === item.model)?.label}
                      </span>
                    )}
                    <Combobox.ItemIndicator>
                      <Check className="text-accent" />
                    </Combobox.ItemIndicator>
                  </Combobox.Item>
                )
              }
            </Combobox.List>
          </Combobox.Popup>
        </Combobox.Positioner>
      </Combobox.Portal>
    </Combobox.Root>
  );
}
