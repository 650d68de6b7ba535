"use client";

import dynamic from "next/dynamic";
import {
  cloneElement,
  type ComponentProps,
  type ReactElement,
  type ReactNode,
  startTransition,
  Suspense,
  useImperativeHandle,
  useState,
} from "react";
import { retryImport } from "./retry-import";

// Placing a panel takes more code than any screen's own, and most visits open none.
const PopoverPanel = dynamic(() => retryImport(() => import("./popover-panel")));

interface PopoverProps {
  label: string;
  trigger: ReactElement;
  align?: "start" | "end";
  wide?: boolean;
  open?: boolean;
  onOpenChange?(open: boolean): void;
  children: ReactNode;
}

export function Popover({ trigger, open, onOpenChange, ...panel }: PopoverProps): ReactNode {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const button = trigger as ReactElement<ComponentProps<"button">>;
  // The button's own ref, which the anchor's takes the place of.
  useImperativeHandle(button.props.ref, () => anchor as HTMLButtonElement, [anchor]);
  const [isOpenItself, setOpenItself] = useState(false);
  const [isOpen, setOpen] = [open ?? isOpenItself, onOpenChange ?? setOpenItself];
  return (
    <>
      {cloneElement(button, {
        "aria-haspopup": "dialog",
        "aria-expanded": isOpen,
        ref: setAnchor,
        onClick: () => startTransition(() => setOpen(!isOpen)),
      })}
      <Suspense>
        {isOpen && anchor && <PopoverPanel {...panel} anchor={anchor} onClose={() => setOpen(false)} />}
      </Suspense>
    </>
  );
}
