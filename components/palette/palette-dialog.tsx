"use client";

import { Search, X } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, type ReactNode, useId, useLayoutEffect, useRef, useState } from "react";
import { limits } from "@/lib/limits";
import { IconButton } from "../ui/button";
import { retryImport } from "../ui/retry-import";
import type { Places, Typing } from "./entry";

const Entries = dynamic(() => retryImport(() => import("./entries")), {
  loading: () => <div className="h-11" />,
});

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

interface PaletteDialogProps {
  places: Places;
  onGo(href: string): void;
  onClose(): void;
}

/** Only the box to type in, in the browser's own dialog. It needs nothing loaded, so no keystroke is missed. */
export function PaletteDialog({ places, onGo, onClose }: PaletteDialogProps): ReactNode {
  const t = useTranslations();
  const listId = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const [typing, setTyping] = useState<Typing>({ text: "", steps: 0, isEntered: false });
  const [activeId, setActiveId] = useState<string>();

  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing it, rather than only removing it, gives the focus back.
    return () => element?.close();
  }, []);

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (event.nativeEvent.isComposing || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    setTyping(({ text, steps }) => ({ text, steps: steps + (step ?? 0), isEntered: !step }));
  };

  return (
    <dialog
      ref={dialog}
      aria-label={t("palette.title")}
      className="floating mx-auto mt-[12dvh] w-xl max-w-[calc(100%-2rem)] overflow-hidden rounded-xl text-ink backdrop:bg-scrim"
      onCancel={onClose}
      onClick={({ target, currentTarget }) => target === currentTarget && onClose()}
    >
      <div className="flex h-12 items-center gap-2.5 border-b ps-4 pe-2">
        <Search className="text-muted" />
        <input
          role="combobox"
          aria-label={t("palette.title")}
          aria-autocomplete="list"
          aria-expanded={activeId !== undefined}
          aria-controls={activeId && listId}
          aria-activedescendant={activeId}
          autoComplete="off"
          spellCheck={false}
          enterKeyHint="go"
          maxLength={limits.searchLength}
          placeholder={t("palette.placeholder")}
          className="h-full min-w-0 flex-1 text-base outline-none placeholder:text-muted"
          value={typing.text}
          onChange={({ target }) => setTyping({ text: target.value, steps: 0, isEntered: false })}
          onKeyDown={onKeyDown}
        />
        <IconButton icon={X} label={t("common.close")} onClick={onClose} />
      </div>
      <Entries
        id={listId}
        places={places}
        typing={typing}
        onPoint={(steps) => setTyping({ ...typing, steps, isEntered: false })}
        onActive={setActiveId}
        onGo={onGo}
        onClose={onClose}
      />
    </dialog>
  );
}
