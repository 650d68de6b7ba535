"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Navigation } from "./navigation/navigation";
import { settingsPages } from "./settings-pages";
import { SidebarGroup } from "./sidebar-group";

type SettingsMenuProps = Pick<Navigation, "settings" | "views"> & { onNavigate?(): void };

export default function SettingsMenu({ settings, views, onNavigate }: SettingsMenuProps): ReactNode {
  const t = useTranslations("shell");
  const pageName = useTranslations("settingsPages");
  const pages = settingsPages
    .filter(({ name }) => settings.includes(name))
    .map(({ name, icon }) => ({
      href: `/settings/${name}`,
      icon,
      label: pageName(name),
      views: name === "users" ? views.filter(({ model }) => model === "user") : [],
    }));
  return (
    <div className="ms-4 border-s border-edge/60 ps-1.75">
      <SidebarGroup title={t("settings")} destinations={pages} onNavigate={onNavigate} />
    </div>
  );
}
