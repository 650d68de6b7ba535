"use client";

import { ChevronsUpDown } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { Popover } from "../ui/popover";
import { retryImport } from "../ui/retry-import";
import type { UserMenuProps } from "./user-panel";

const UserPanel = dynamic(() => retryImport(() => import("./user-panel")));

export function UserMenu({ viewer, onNavigate }: UserMenuProps): ReactNode {
  const t = useTranslations("userMenu");
  const [isOpen, setOpen] = useState(false);
  const leave = (): void => {
    setOpen(false);
    onNavigate?.();
  };
  const trigger = (
    <button
      aria-label={t("open", { name: viewer.name })}
      className="flex h-8 w-full items-center gap-2 rounded-md px-2 hover:bg-hover"
    >
      <span
        aria-hidden
        className="grid size-5.5 shrink-0 place-items-center rounded-full bg-accent-soft text-xs font-semibold text-accent uppercase"
      >
        {[...viewer.name][0]}
      </span>
      <span className="truncate font-medium">{viewer.name}</span>
      <ChevronsUpDown className="ms-auto text-muted" />
    </button>
  );
  return (
    <Popover label={t("title")} trigger={trigger} open={isOpen} onOpenChange={setOpen}>
      <UserPanel viewer={viewer} onNavigate={leave} />
    </Popover>
  );
}
