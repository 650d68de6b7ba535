"use client";

import dynamic from "next/dynamic";
import {
  cloneElement,
  type ComponentProps,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  startTransition,
  Suspense,
  useState,
} from "react";
import { patiently } from "./patiently";

// Placing a panel takes more code than any screen's own, and most visits open none.
const PopoverPanel = dynamic(() => patiently(() => import("./popover-panel")));

interface PopoverProps {
  label: string;
  trigger: ReactElement;
  align?: "start" | "end";
  open?: boolean;
  onOpenChange?(open: boolean): void;
  children: ReactNode;
}

export function Popover({ trigger, open, onOpenChange, ...panel }: PopoverProps): ReactNode {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const [isOpenItself, setOpenItself] = useState(false);
  const [isOpen, setOpen] = [open ?? isOpenItself, onOpenChange ?? setOpenItself];
  const toggle = ({ currentTarget }: MouseEvent<HTMLElement>): void =>
    startTransition(() => {
      setAnchor(currentTarget);
      setOpen(!isOpen);
    });
  return (
    <>
      {cloneElement(trigger as ReactElement<ComponentProps<"button">>, {
        "aria-haspopup": "dialog",
        "aria-expanded": isOpen,
        onClick: toggle,
      })}
      <Suspense>
        {isOpen && anchor && <PopoverPanel {...panel} anchor={anchor} onClose={() => setOpen(false)} />}
      </Suspense>
    </>
  );
}
