"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { RevertProps } from "../../history/revert-dialog";
import { IconButton } from "../../ui/button";
import { retryImport } from "../../ui/retry-import";
import type { SidePanelState } from "./use-side-panel";

const Timeline = dynamic(() => retryImport(() => import("../../history/timeline")), { loading: () => null });
const HistoryDrawer = dynamic(() => retryImport(() => import("../../history/history-drawer")), {
  loading: () => null,
});

/** A record's timeline. The server draws only the empty panel, so the record does not wait for its history. */
export function SidePanel({
  state: { place, panelStyle, toggle },
  onClosed,
  ...props
}: RevertProps & { state: SidePanelState; onClosed(): void }): ReactNode {
  const t = useTranslations("form");
  const comments = useTranslations("comments");
  if (place === "drawer") return <HistoryDrawer {...props} onClose={toggle} />;
  const close = (): void => {
    toggle();
    onClosed();
  };
  return (
    panelStyle && (
      <aside
        aria-label={t("history")}
        className={clsx("flex w-80 shrink-0 flex-col border-s bg-panel 2xl:w-96", panelStyle)}
      >
        <div className="flex h-12 shrink-0 items-center justify-between border-b ps-4 pe-2">
          <h2 className="font-semibold">{comments("panel")}</h2>
          <IconButton icon={X} label={t("hideHistory")} onClick={close} />
        </div>
        <div
          tabIndex={0}
          className="@container relative min-h-0 flex-1 space-y-4 overflow-y-auto p-4 wrap-anywhere -outline-offset-2"
        >
          {place && <Timeline {...props} />}
        </div>
      </aside>
    )
  );
}
