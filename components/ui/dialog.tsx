"use client";

import { Dialog as Base } from "@base-ui/react/dialog";
import clsx from "clsx";
import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import { IconButton } from "./button";

const PLACES = {
  center: "inset-x-4 top-[12dvh] mx-auto max-h-[80dvh] max-w-md rounded-xl border",
  wide: "inset-0 mx-auto max-w-6xl sm:inset-x-6 sm:top-[6dvh] sm:bottom-auto sm:max-h-[88dvh] sm:rounded-xl sm:border",
  end: "inset-y-0 inset-e-0 w-full max-w-xl border-s",
  start: "inset-y-0 inset-s-0 w-72 border-e",
};

interface DialogProps {
  title: string;
  /** `start` and `end` make it a drawer. */
  place?: keyof typeof PLACES;
  /** For one that holds typing, which a stray click outside should not throw away. */
  persistent?: boolean;
  /** Left out while it cannot be closed. */
  onClose?(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, place = "center", persistent, onClose, children }: DialogProps): ReactNode {
  const t = useTranslations("common");
  const popup = useRef<HTMLDivElement>(null);
  // The dialog for signing in again stands in front of any other without being inside it, and its Escape is its own.
  const isForAnother = ({ target }: Event): boolean =>
    target instanceof Element && (target.closest("[data-modal]") ?? popup.current) !== popup.current;
  return (
    <Base.Root
      open
      onOpenChange={(open, { event }) => open || isForAnother(event) || onClose?.()}
      disablePointerDismissal={persistent}
    >
      <Base.Portal>
        <Base.Backdrop forceRender className="fixed inset-0 z-40 bg-scrim" />
        <Base.Popup
          ref={popup}
          data-modal
          className={clsx("fixed z-40 flex flex-col bg-page shadow-float outline-none", PLACES[place])}
        >
          <Base.Title className="shrink-0 border-b py-3.5 ps-5 pe-14 text-base font-semibold">
            <span className="line-clamp-2 wrap-anywhere">{title}</span>
          </Base.Title>
          {children}
          <Base.Close
            disabled={!onClose}
            render={<IconButton icon={X} label={t("close")} className="absolute inset-e-3 top-2" />}
          />
        </Base.Popup>
      </Base.Portal>
    </Base.Root>
  );
}

export function DialogBody({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="@container min-h-0 flex-1 space-y-4 overflow-y-auto p-5 wrap-anywhere">{children}</div>
  );
}

export function DialogFooter({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex shrink-0 flex-wrap items-center justify-end gap-2 border-t px-5 py-3">
      {children}
    </div>
  );
}
