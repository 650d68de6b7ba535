"use client";

import { Menu as Base } from "@base-ui/react/menu";
import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ReactElement, ReactNode } from "react";

export function Menu({ trigger, children }: { trigger: ReactElement; children: ReactNode }): ReactNode {
  return (
    <Base.Root>
      <Base.Trigger render={trigger} />
      <Base.Portal>
        {/* Fixed, so that a menu whose button has left the window cannot widen the page. */}
        <Base.Positioner positionMethod="fixed" align="end" sideOffset={4} className="z-50">
          <Base.Popup className="floating min-w-48 p-1">{children}</Base.Popup>
        </Base.Positioner>
      </Base.Portal>
    </Base.Root>
  );
}

interface MenuItemProps {
  icon: LucideIcon;
  danger?: boolean;
  onClick(): void;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, danger, onClick, children }: MenuItemProps): ReactNode {
  return (
    <Base.Item onClick={onClick} className={clsx("menu-item", danger && "text-danger")}>
      <Icon className={clsx(!danger && "text-muted")} />
      {children}
    </Base.Item>
  );
}
