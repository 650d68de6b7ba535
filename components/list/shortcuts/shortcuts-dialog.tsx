"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { CheckboxRow } from "../../ui/controls";
import { Dialog, DialogBody } from "../../ui/dialog";
import { areSingleKeysOn, setSingleKeys } from "./keys";

/** Each is some keys that are held together. A space parts those that are alternatives. */
const SHORTCUTS = {
  anywhere: { search: "/", filter: "F", create: "C", page: "P N", enter: "↓ J", toast: "F6", help: "?" },
  inRows: {
    move: "↑ ↓ ← →",
    ends: "Home End",
    open: "Enter",
    panel: "O",
    edit: "E F2",
    tick: "space X",
    range: "shift+↑ shift+↓",
    all: "ctrl+A",
    cells: "shift+↓ shift+→",
    copy: "ctrl+C",
    paste: "ctrl+V",
  },
  onBoard: { amongCards: "↑ ↓ ← →", nextLane: "shift+← shift+→", anyLane: "M" },
  inCalendar: { period: "P N T", pickUp: "space", carry: "↑ ↓ ← →", lengthen: "shift+← shift+→" },
  selected: { bulkEdit: "B", bulkDelete: "Delete", clear: "Esc" },
  inRecord: { neighbours: "K J", closePanel: "Esc" },
  inCell: { save: "Enter ctrl+Enter", cancel: "Esc" },
} as const;

type Section = keyof typeof SHORTCUTS;
type Action = { [Name in Section]: keyof (typeof SHORTCUTS)[Name] }[Section];

function Keys({ keys }: { keys: string }): ReactNode {
  const t = useTranslations("shortcuts");
  const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);
  const names: Record<string, string> = {
    space: t("space"),
    shift: t("shift"),
    ctrl: isApple ? "⌘" : t("ctrl"),
  };
  return keys.split(" ").map((chord) => (
    <kbd
      key={chord}
      dir="ltr"
      className="min-w-6 rounded-sm border bg-panel px-1.5 py-0.5 text-center font-sans text-xs whitespace-nowrap"
    >
      {chord
        .split("+")
        .map((key) => names[key] ?? key)
        .join(" + ")}
    </kbd>
  ));
}

export default function ShortcutsDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useTranslations("shortcuts");
  const [areOn, setOn] = useState(areSingleKeysOn);
  const toggle = (): void => {
    setSingleKeys(!areOn);
    setOn(!areOn);
  };
  return (
    <Dialog title={t("title")} place="end" onClose={onClose}>
      <DialogBody>
        <CheckboxRow checked={areOn} onChange={toggle}>
          {t("singleKeys")}
        </CheckboxRow>
        {Object.entries(SHORTCUTS).map(([section, shortcuts]) => (
          <section key={section}>
            <h3 className="mb-1 border-b pb-1 text-xs font-semibold text-muted">
              {t(`sections.${section as Section}`)}
            </h3>
            <dl>
              {Object.entries(shortcuts).map(([action, keys]) => (
                <div key={action} className="flex min-h-7 items-center justify-between gap-4">
                  <dt>{t(`actions.${action as Action}`)}</dt>
                  <dd className="flex gap-1">
                    <Keys keys={keys} />
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </DialogBody>
    </Dialog>
  );
}
