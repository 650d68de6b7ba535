"use client";

import { LogOut, UserRound } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Viewer } from "@/lib/auth/viewer";
import { PreferenceFields } from "../account/preferences";
import { useApi } from "../api";
import { Problems } from "../problems";
import { Button, buttonStyle } from "../ui/button";
import { useAction } from "../use-action";
import { useViewAs } from "./use-view-as";

export interface UserMenuProps {
  viewer: Viewer;
  onNavigate?(): void;
}

function OwnPanel({ viewer, onNavigate }: UserMenuProps): ReactNode {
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

export default function UserPanel(props: UserMenuProps): ReactNode {
  return props.viewer.readOnly ? <ViewingPanel {...props} /> : <OwnPanel {...props} />;
}
