"use client";

import { Combobox } from "@base-ui/react/combobox";
import clsx from "clsx";
import { ArrowLeft, ChevronDown, ChevronRight, type LucideIcon } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useId, useRef, useState } from "react";
import { type Entry, type Section, searched } from "./menu";

interface MenuPickerProps {
  /** The label for screen readers, which says what it picks. */
  label: string;
  /** What is picked now. */
  text: string;
  icon?: LucideIcon;
  /** The user has not chosen anything yet, or it only offers a choice. */
  isMuted?: boolean;
  /** It looks like a link rather than an input. */
  isLink?: boolean;
  error?: string;
  startsOpen?: boolean;
  menu(): Section[];
}

const BACK = "back";

/** A searchable menu whose entries can lead to further menus. */
export function MenuPicker(props: MenuPickerProps): ReactNode {
  const { label, text, icon: Icon, isMuted, isLink, error, startsOpen = false, menu } = props;
  const t = useTranslations("conditions");
  const id = useId();
  const [isOpen, setOpen] = useState(startsOpen);
  // A menu that opened automatically would return the focus to the button that added its row.
  const [openedItself] = useState(startsOpen);
  const trigger = useRef<HTMLButtonElement>(null);
  const [search, setSearch] = useState("");
  const [trail, setTrail] = useState<Entry[]>([]);
  const go = (entries: Entry[]): void => {
    setTrail(entries);
    setSearch("");
  };
  const show = (open: boolean): void => {
    setOpen(open);
    go([]);
  };
  const choose = (entry: Entry): void => {
    if (entry.id === BACK) return go(trail.slice(0, -1));
    if (entry.menu) return go([...trail, entry]);
    show(false);
    entry.pick?.();
  };

  const opened = trail.at(-1);
  const listed = (): Section[] => {
    const sections = (opened?.menu ?? menu)();
    if (search.trim()) return [{ items: searched(sections, search) }];
    const back = opened && { id: BACK, label: t("back"), icon: ArrowLeft };
    return [{ title: opened?.inFull, items: back ? [back] : [] }, ...sections];
  };
  const sections = isOpen ? listed().filter(({ items }) => items.length > 0) : [];

  return (
    <>
      <Combobox.Root<Entry>
        items={sections}
        filter={null}
        autoHighlight
        value={null}
        open={isOpen}
        inputValue={search}
        itemToStringValue={(entry) => entry.id}
        isItemEqualToValue={(a, b) => a.id === b.id}
        onOpenChange={(open) => show(open)}
        onInputValueChange={(typed, { reason }) => reason === "input-change" && setSearch(typed)}
        onValueChange={(entry, { cancel }) => {
          // It closes only when an entry is picked, not when a submenu opens.
          cancel();
          if (entry) choose(entry);
        }}
      >
        <Combobox.Trigger
          ref={trigger}
          aria-label={label}
          aria-invalid={error ? true : undefined}
          aria-describedby={error && id}
          className={clsx(
            "flex max-w-full items-center gap-1.5 text-start",
            isLink ? "link h-6 text-xs" : "control w-auto py-1 pe-2",
            isMuted && "text-muted",
          )}
        >
          {Icon && <Icon className="text-muted" />}
          <bdi className="min-w-0 wrap-anywhere">{text}</bdi>
          {!isLink && <ChevronDown className="text-muted" />}
        </Combobox.Trigger>
        <Combobox.Portal>
          <Combobox.Positioner align="start" sideOffset={4} collisionPadding={8} className="z-50">
            <Combobox.Popup
              finalFocus={openedItself ? () => trigger.current ?? false : undefined}
              aria-label={label}
              className="floating flex max-h-[min(26rem,var(--available-height))] w-80 max-w-(--available-width) flex-col"
            >
              <Combobox.Input
                aria-label={t("search")}
                placeholder={t("search")}
                className="h-9 shrink-0 border-b bg-transparent px-3 outline-none placeholder:text-faint"
              />
              <Combobox.Empty className="px-3 text-muted not-empty:py-2.5">{t("nothingFits")}</Combobox.Empty>
              <Combobox.List aria-label={label} className="overflow-y-auto overscroll-contain not-empty:p-1">
                {({ title, items }: Section, index) => (
                  <Combobox.Group
                    key={index}
                    items={items}
                    className="not-first:mt-1 not-first:border-t not-first:pt-1"
                  >
                    {title && (
                      <Combobox.GroupLabel className="px-2 py-1 text-xs font-medium text-muted">
                        {title}
                      </Combobox.GroupLabel>
                    )}
                    <Combobox.Collection>
                      {(entry: Entry) => <Item key={entry.id} entry={entry} />}
                    </Combobox.Collection>
                  </Combobox.Group>
                )}
              </Combobox.List>
            </Combobox.Popup>
          </Combobox.Positioner>
        </Combobox.Portal>
      </Combobox.Root>
      {error && (
        <p id={id} role="alert" className="order-last basis-full text-xs text-danger">
          {error}
        </p>
      )}
    </>
  );
}

function Item({ entry }: { entry: Entry }): ReactNode {
  const t = useTranslations("conditions");
  const { label, icon: Icon, menu } = entry;
  return (
    <Combobox.Item
      value={entry}
      aria-label={menu && t("fieldsOf", { name: label })}
      className="menu-item py-1"
    >
      <Icon className={clsx("text-muted", entry.id === BACK && "rtl:rotate-180")} />
      <span className="min-w-0 flex-1 own-direction wrap-anywhere">{label}</span>
      {menu && <ChevronRight className="text-muted rtl:rotate-180" />}
    </Combobox.Item>
  );
}
