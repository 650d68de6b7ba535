"use client";

import { Popover as Base } from "@base-ui/react/popover";
import clsx from "clsx";
import type { ReactNode } from "react";
import { closingOnEscape } from "./escape";

interface PopoverPanelProps {
  label: string;
  /** The button that opens and closes it. */
  anchor: HTMLElement;
  align?: "start" | "end";
  wide?: boolean;
  onClose(): void;
  children: ReactNode;
}

export default function PopoverPanel({
  label,
  anchor,
  align = "start",
  wide,
  onClose,
  children,
}: PopoverPanelProps): ReactNode {
  const close = (_: boolean, { reason, event, cancel }: Base.Root.ChangeEventDetails): void => {
    const target = reason === "focus-out" ? (event as FocusEvent).relatedTarget : event.target;
    // The button closes it with its own click, which would otherwise open it again.
    const isOnButton = reason !== "escape-key" && anchor.contains(target as Node | null);
    // What is typed here outlasts a dialog that comes in between, such as the one to sign in again.
    const isCovered =
      [...document.querySelectorAll("[data-modal][data-open]")].at(-1)?.contains(anchor) === false;
    if (isOnButton || isCovered) cancel();
    else onClose();
  };
  return (
    <Base.Root open onOpenChange={close}>
      <Base.Portal>
        <Base.Positioner anchor={anchor} align={align} sideOffset={4} collisionPadding={8} className="z-50">
          <Base.Popup
            aria-label={label}
            onKeyDownCapture={closingOnEscape(onClose)}
            className={clsx(
              "floating max-h-(--available-height) overflow-y-auto p-3",
              wide ? "w-144 max-w-[calc(100vw-1rem)]" : "w-72",
            )}
          >
            {children}
          </Base.Popup>
        </Base.Positioner>
      </Base.Portal>
    </Base.Root>
  );
}
