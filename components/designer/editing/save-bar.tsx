"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent } from "react";
import type { WordedProblem } from "@/lib/problems";
import { Problems } from "../../problems";
import { Button } from "../../ui/button";
import { LeaveGuard } from "../../ui/leave-guard";
import { isShortcut } from "../../ui/shortcut";

interface SaveBarProps {
  isDirty: boolean;
  busy: boolean;
  problems: WordedProblem[];
  save(): void;
  discard(): void;
}

/**
 * The footer of a page that is edited in place. It also saves on Ctrl/⌘-S, and warns before leaving unsaved changes.
 */
export function SaveBar({ isDirty, busy, problems, save, discard }: SaveBarProps): ReactNode {
  const t = useTranslations();
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (!isShortcut(event, "s")) return;
    event.preventDefault();
    // A drawer in front has its own Save.
    if (!document.querySelector("[role=dialog][data-open] form")) save();
  });
  useEffect(() => {
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, []);
  // Not `disabled`, which would drop the keyboard's focus once all is saved.
  const idle = {
    "aria-disabled": !isDirty,
    className: "aria-disabled:pointer-events-none aria-disabled:opacity-45",
  };
  return (
    <div className="shrink-0 space-y-2 border-t px-4 py-2 md:px-6">
      <Problems problems={problems} />
      <div className="flex items-center justify-end gap-2">
        <p role="status" className="me-auto min-w-0 truncate text-xs text-muted">
          {isDirty && t("form.unsaved")}
        </p>
        <Button {...idle} onClick={discard}>
          {t("layout.discard")}
        </Button>
        <Button {...idle} variant="primary" busy={busy} onClick={save}>
          {t("common.save")}
        </Button>
      </div>
      {isDirty && <LeaveGuard />}
    </div>
  );
}
