"use client";

import { Combobox } from "@base-ui/react/combobox";
import clsx from "clsx";
import { Check, ChevronDown, Plus, X } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import { type KeyboardEvent, type ReactNode, useRef, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import { recordKey } from "../../addresses";
import type { InputProps } from "../field-ui";
import { chosenIn, isUnchosen, type PickerDraft } from "./unchosen";
import { useMatch } from "./use-match";

/** The "add a record" item is one of the choices, so that the arrow keys reach it. No real record has an empty model. */
const ADD: RecordLink = { id: "", model: "", title: "" };

const ADORNMENT = "grid h-8 w-7 place-items-center text-muted hover:text-ink";

type ReferenceInputProps = Partial<Pick<InputProps<never>, "field">> &
  Omit<InputProps<PickerDraft<RecordLink | null>>, "field"> & { placeholder?: string };

/** Typed text stays in the draft until a match is chosen, or it is cleared or given up with Escape. */
export default function ReferenceInput({
  field,
  value: draft,
  onChange,
  control,
  picker,
  placeholder,
}: ReferenceInputProps): ReactNode {
  const t = useTranslations("inputs");
  const tForm = useTranslations("form");
  const format = useFormatter();
  const [isOpen, setOpen] = useState(false);
  const highlighted = useRef<RecordLink>(undefined);
  const value = chosenIn(draft);
  const typed = isUnchosen(draft) ? draft.typed : undefined;
  const choose = (link: RecordLink): void => {
    setOpen(false);
    onChange(link);
  };
  const { items, isLoading, error, loadMore, takeWhenLoaded } = useMatch(picker, isOpen, typed, choose);
  const offered = picker?.add && !(isLoading && items.length === 0) ? [...items, ADD] : items;
  // The open list covers the field's own error.
  const isInTheWay = typed !== undefined && control["aria-invalid"] === true;
  const status =
    error ??
    (items.length === 0
      ? t(isLoading ? "loading" : typed ? "noMatches" : "noChoices")
      : isInTheWay && t("chooseFirst"));
  const narrowingPaths = items.length === 0 && !isLoading && !error ? (field?.narrowingPaths ?? []) : [];
  const targets = field?.targets ?? [];
  const { disabled, ...input } = control;

  const onKeyDown = (event: KeyboardEvent & { preventBaseUIHandler(): void }): void => {
    if (event.nativeEvent.isComposing || event.ctrlKey || event.metaKey) return;
    // While the list loads, the highlighted item is still a match for the previous text.
    const shown = isOpen && !isLoading ? offered.find((item) => item === highlighted.current) : undefined;
    if (event.key === "Escape" && (isOpen || typed !== undefined)) {
      // A dialog around the picker listens on the document, as React does, and would close too.
      event.nativeEvent.stopImmediatePropagation();
      event.stopPropagation();
      event.preventBaseUIHandler();
      setOpen(false);
      if (typed !== undefined) onChange(value);
    } else if (event.key === "Tab" && typed?.trim()) {
      if (!shown) takeWhenLoaded();
      else if (shown !== ADD) choose(shown);
    } else if (event.key === "Enter" && !shown && (typed !== undefined || (isOpen && isLoading))) {
      event.preventDefault();
      event.preventBaseUIHandler();
      setOpen(true);
      takeWhenLoaded();
    }
  };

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
      onOpenChange={setOpen}
      onInputValueChange={(text, { reason }) =>
        reason === "input-change" && onChange(text ? { typed: text, chosen: value } : null)
      }
      onValueChange={(chosen, { reason, cancel }) => {
        // Escape must never clear a value.
        if (reason === "escape-key") cancel();
        else if (chosen === ADD) picker?.add?.(typed ?? "");
        else onChange(chosen);
      }}
      onItemHighlighted={(item, { reason }) => {
        highlighted.current = item;
        if (reason === "keyboard" && item && items.slice(-10).includes(item)) loadMore();
      }}
    >
      <Combobox.InputGroup className="relative">
        <Combobox.Input
          {...input}
          placeholder={placeholder ?? t("pick")}
          className="control truncate pe-14"
          data-unchosen={typed}
          onKeyDown={onKeyDown}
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
                <p className={clsx("px-3 py-2.5", error || isInTheWay ? "text-danger" : "text-muted")}>
                  {status}
                  {narrowingPaths.length > 0 && (
                    <span className="block text-xs">
                      {tForm("narrowedBy", { fields: format.list(narrowingPaths) })}
                    </span>
                  )}
                </p>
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
