"use client";

import clsx from "clsx";
import { LoaderCircle } from "lucide-react";
import { useTranslations } from "next-intl";
import { type MouseEvent, type ReactNode, useEffect } from "react";
import { PlaceIcon } from "../shell/model-icon";
import type { Entry, Places, Typing } from "./entry";
import { useEntries } from "./use-entries";

interface EntriesProps {
  id: string;
  places: Places;
  typing: Typing;
  onPoint(index: number): void;
  onActive(id: string | undefined): void;
  onGo(href: string): void;
  onClose(): void;
}

export default function Entries({
  id,
  places,
  typing: { text, steps, isEntered },
  onPoint,
  onActive,
  onGo,
  onClose,
}: EntriesProps): ReactNode {
  const t = useTranslations("palette");
  const { entries, isLoading, error } = useEntries(places, text.trim());
  const active = entries.at(steps % entries.length);
  const idOf = ({ key }: Entry): string => `${id}-${encodeURIComponent(key)}`;
  const activeId = active && idOf(active);
  // Enter must not open a record that was found for what was typed before.
  const isDecided = !isLoading || (text.trim() !== "" && active?.group !== "records");

  useEffect(() => {
    onActive(activeId);
    document.getElementById(activeId ?? "")?.scrollIntoView({ block: "nearest" });
  }, [activeId, onActive]);

  // Simulates a click, so that a form with unsaved changes asks first, as it does for any link.
  useEffect(() => {
    if (isEntered && isDecided && activeId) document.getElementById(activeId)?.click();
  }, [isEntered, isDecided, activeId]);

  const choose = (event: MouseEvent, { href, run }: Entry): void => {
    if (href && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    onClose();
    if (event.defaultPrevented) return;
    event.preventDefault();
    if (href) onGo(href);
    run?.();
  };

  const option = (entry: Entry): ReactNode => (
    <a
      key={entry.key}
      id={idOf(entry)}
      role="option"
      aria-selected={entry === active}
      href={entry.href}
      tabIndex={-1}
      className="menu-item min-h-9 scroll-mt-9 scroll-mb-1.5 gap-2.5 px-2.5 aria-selected:bg-hover"
      onMouseMove={() => entry === active || onPoint(entries.indexOf(entry))}
      onClick={(event) => choose(event, entry)}
    >
      <PlaceIcon icon={entry.icon} />
      <bdi className="truncate">{entry.label}</bdi>{" "}
      <bdi className="ms-auto max-w-2/5 shrink-0 truncate text-xs text-muted">{entry.detail}</bdi>
    </a>
  );

  const status = error ?? (isLoading ? t("searching") : entries.length === 0 && t("nothing"));
  return (
    <>
      {entries.length > 0 && (
        <div
          id={id}
          role="listbox"
          aria-label={t("results")}
          tabIndex={-1}
          className="max-h-[min(25rem,55dvh)] overflow-y-auto overscroll-contain p-1.5 outline-none"
        >
          {[...new Set(entries.map(({ group }) => group))].map((group) => (
            <div key={group} role="group" aria-label={t(`groups.${group}`)}>
              <p aria-hidden className="px-2.5 pt-2 pb-1 text-xs font-medium text-muted">
                {t(`groups.${group}`)}
              </p>
              {entries.filter((entry) => entry.group === group).map(option)}
            </div>
          ))}
        </div>
      )}
      <p
        role="status"
        className={clsx(
          "flex items-center gap-2.5 px-4",
          entries.length > 0 ? "min-h-9 border-t py-2 text-xs" : "min-h-11 py-3",
          error ? "text-danger" : "text-muted",
        )}
      >
        {isLoading && <LoaderCircle className="animate-spin" />}
        {status || t("count", { count: entries.length })}
      </p>
    </>
  );
}
