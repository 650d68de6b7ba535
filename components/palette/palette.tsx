"use client";

import { Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState, useTransition } from "react";
import { ProgressBar } from "../ui/progress-bar";
import { isShortcut } from "../ui/shortcut";
import { useBrowserValue } from "../ui/use-browser-value";
import type { Places } from "./entry";
import { PaletteDialog } from "./palette-dialog";

const OPEN = "fieldhouse:palette";

/** Opens on Ctrl/⌘-K, and on a click of any `PaletteButton`. */
export function Palette(places: Places): ReactNode {
  const router = useRouter();
  const [isOpen, setOpen] = useState(false);
  const [isLeaving, startLeaving] = useTransition();

  useEffect(() => {
    const listening = new AbortController();
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || !isShortcut(event, "k")) return;
      event.preventDefault();
      // An open dialog must be finished or cancelled first.
      const isOccupied = document.querySelector("[data-modal][data-open]") !== null;
      if (!event.repeat && !isOccupied) setOpen((wasOpen) => !wasOpen);
    };
    addEventListener("keydown", onKeyDown, listening);
    addEventListener(OPEN, () => setOpen(true), listening);
    return () => listening.abort();
  }, []);

  // The next Tab then starts in the screen that was asked for, and not in the sidebar.
  useEffect(() => {
    if (isLeaving) document.getElementById("main")?.focus();
  }, [isLeaving]);

  const go = (href: string): void => startLeaving(() => router.push(href));
  return (
    <>
      {isOpen && <PaletteDialog places={places} onGo={go} onClose={() => setOpen(false)} />}
      {isLeaving && <ProgressBar />}
    </>
  );
}

export function PaletteButton({ onClick }: { onClick?(): void }): ReactNode {
  const t = useTranslations("palette");
  const keys = useBrowserValue(
    () => (/Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘K" : t("shortcut")),
    undefined,
  );
  const open = (): void => {
    onClick?.();
    dispatchEvent(new Event(OPEN));
  };
  return (
    <button
      type="button"
      aria-haspopup="dialog"
      aria-keyshortcuts="Control+K Meta+K"
      className="flex h-7.5 w-full items-center gap-2 rounded-md px-2 hover:bg-hover"
      onClick={open}
    >
      <Search className="text-muted" />
      <span className="truncate">{t("open")}</span>
      <kbd aria-hidden className="ms-auto shrink-0 font-sans text-xs text-muted max-md:hidden">
        {keys}
      </kbd>
    </button>
  );
}
