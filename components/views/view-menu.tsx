"use client";

import { BookmarkPlus, Columns3, Pencil, Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { SavedView } from "@/lib/views";
import { useShown } from "./use-shown";
import { useViewActions } from "./use-view-actions";
import type { Naming } from "./view-dialog";

interface ViewMenuProps {
  view: SavedView;
  onName(naming: Naming): void;
  onClose(): void;
}

export default function ViewMenu({ view, onName, onClose }: ViewMenuProps): ReactNode {
  const t = useTranslations("views");
  const { selection } = useShown(view);
  const { mayChange, update, remove } = useViewActions(view);
  const actions = [
    { icon: BookmarkPlus, label: t("saveAs"), run: () => onName("new"), isOffered: true },
    // A view without columns shows the user's own, so changing those does not count as changing it.
    {
      icon: Columns3,
      label: t("keepColumns"),
      run: () => update(selection),
      isOffered: mayChange && !view.columns,
    },
    { icon: Pencil, label: t("rename"), run: () => onName("rename"), isOffered: mayChange },
    { icon: Trash2, label: t("delete"), run: remove, isOffered: mayChange },
  ];
  return (
    <div className="-m-2">
      <p className="mb-1 border-b px-2 pt-1.5 pb-2 text-xs text-muted">
        {t(view.shared ? "sharedHelp" : "personalHelp")}
      </p>
      {actions
        .filter(({ isOffered }) => isOffered)
        .map(({ icon: Icon, label, run }) => (
          <button
            key={label}
            type="button"
            className="menu-item outline-accent hover:bg-hover focus-visible:outline-2 focus-visible:outline-solid"
            onClick={() => {
              onClose();
              run();
            }}
          >
            <Icon className="text-muted" />
            {label}
          </button>
        ))}
    </div>
  );
}
