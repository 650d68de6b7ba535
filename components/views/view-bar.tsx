"use client";

import { TriangleAlert } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { SavedView } from "@/lib/views";
import { Button, buttonStyle } from "../ui/button";
import { viewAddress } from "./address";
import { useShown } from "./use-shown";
import { useViewActions } from "./use-view-actions";

/**
 * Shows a notice when the list differs from its saved view: it was changed here, or part of the view is no longer
 * valid.
 */
export default function ViewBar({ view, onSaveAs }: { view: SavedView; onSaveAs(): void }): ReactNode {
  const t = useTranslations("views");
  const { selection, isChanged } = useShown(view);
  const { mayChange, busy, update } = useViewActions(view);
  const { problems } = view;
  // A view without columns shows each reader's own, and goes on doing so.
  const changes = view.columns ? selection : { ...selection, columns: null };
  if (!isChanged && problems.length === 0) return null;
  return (
    <div
      role="note"
      className="flex shrink-0 flex-wrap items-center gap-x-2 gap-y-1 border-b bg-panel px-4 py-1.5"
    >
      <div className="me-auto space-y-1 text-muted">
        {problems.map(({ path, message }) => (
          <p key={path} className="flex gap-2 text-warning">
            <TriangleAlert className="mt-0.5" />
            {message}
          </p>
        ))}
        {problems.length === 0 && t("changed")}
      </div>
      <div className="flex flex-wrap gap-1">
        {isChanged && (
          <a href={viewAddress(view)} className={buttonStyle("ghost")}>
            {t("reset")}
          </a>
        )}
        <Button variant={mayChange ? "ghost" : "secondary"} onClick={onSaveAs}>
          {t("saveAs")}
        </Button>
        {mayChange && (
          <Button busy={busy} onClick={() => update(changes)}>
            {t(view.shared ? "updateShared" : "update")}
          </Button>
        )}
      </div>
    </div>
  );
}
