"use client";

import { ChevronsUpDown, LogOut, UserRound } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { Viewer } from "@/lib/auth/viewer";
import { PreferenceFields } from "../account/preferences";
import { useApi } from "../api";
import { Problems } from "../problems";
import { Button, buttonStyle } from "../ui/button";
import { Popover } from "../ui/popover";
import { useAction } from "../use-action";
import { useViewAs } from "./use-view-as";

interface UserMenuProps {
  viewer: Viewer;
  onNavigate?(): void;
}

function Panel({ viewer, onNavigate }: UserMenuProps): ReactNode {
  const t = useTranslations("userMenu");
  const api = useApi();
  const { problems, run } = useAction();
  const signOut = (): Promise<void> =>
    run(() => api("POST", "/api/auth/sign-out", {}).then(() => location.replace("/login")));
  return (
    <div className="space-y-3">
      <p className="truncate text-muted">{viewer.email}</p>
      <Problems problems={problems} />
      <PreferenceFields saved={viewer} className="space-y-3" />
      <div className="grid grid-cols-2 gap-2">
        <a href="/account" className={buttonStyle()} onClick={onNavigate}>
          <UserRound />
          {t("account")}
        </a>
        <Button icon={LogOut} onClick={signOut}>
          {t("signOut")}
        </Button>
      </div>
    </div>
  );
}

/** Shown while viewing as another user. The usual menu would change the administrator's own account. */
function ViewingPanel({ viewer }: UserMenuProps): ReactNode {
  const t = useTranslations("viewAs");
  const { stop } = useViewAs();
  return (
    <div className="space-y-3">
      <p className="truncate text-muted">{viewer.email}</p>
      <Button className="w-full" onClick={stop}>
        {t("stop")}
      </Button>
    </div>
  );
}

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
      {viewer.readOnly ? <ViewingPanel viewer={viewer} /> : <Panel viewer={viewer} onNavigate={leave} />}
    </Popover>
  );
}
