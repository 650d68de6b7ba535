"use client";

import { House, Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Viewer } from "@/lib/auth/viewer";
import type { ModelSummary } from "@/lib/records/describe/model-view";
import type { ViewLink } from "@/lib/views";
import { PaletteButton } from "../palette/palette";
import { Logo } from "../ui/logo";
import { byGroup, modelIcon } from "./model-groups";
import { offeredSettings } from "./offered-settings";
import { type Destination, SidebarGroup } from "./sidebar-group";
import { UserMenu } from "./user-menu";

export interface SidebarProps {
  viewer: Viewer;
  isAdministrator: boolean;
  models: ModelSummary[];
  views: ViewLink[];
}

export function Sidebar({
  viewer,
  isAdministrator,
  models,
  views,
  withBrand,
  onNavigate,
}: SidebarProps & { withBrand?: boolean; onNavigate?(): void }): ReactNode {
  const t = useTranslations("shell");
  const pageName = useTranslations("settingsPages");
  const toModel = (model: ModelSummary): Destination => ({
    href: `/m/${model.key}`,
    icon: modelIcon(model),
    label: model.plural,
    views: views.filter((view) => view.model === model.key),
  });
  // A saved view is listed under its model.
  const listed = models.filter(
    ({ key, builtIn, navigation }) => !builtIn && (navigation || views.some(({ model }) => model === key)),
  );
  const mayDelete = models.some(({ actions, table }) => actions.includes("delete") && !table);
  const places = [
    { href: "/", icon: House, label: t("home") },
    ...(mayDelete ? [{ href: "/trash", icon: Trash2, label: t("trash") }] : []),
  ];
  const settings = [
    ...offeredSettings(isAdministrator, models).map(({ name, icon }) => ({
      href: `/settings/${name}`,
      icon,
      label: pageName(name),
      views: name === "users" ? views.filter(({ model }) => model === "user") : [],
    })),
    // An administrator reaches the users' records through the page of their accounts.
    ...models.filter(({ builtIn }) => builtIn && !isAdministrator).map(toModel),
  ];
  return (
    <>
      {withBrand && (
        <div className="flex h-12 shrink-0 items-center gap-2 px-4 text-base font-semibold">
          <Logo className="size-5" />
          {t("product")}
        </div>
      )}
      <nav aria-label={t("navigation")} className="flex-1 space-y-4 overflow-y-auto p-2">
        <div className="space-y-px">
          <PaletteButton onClick={onNavigate} />
          <SidebarGroup destinations={places} onNavigate={onNavigate} />
        </div>
        {byGroup(listed).map(([group, members]) => (
          <SidebarGroup
            key={group}
            title={group || undefined}
            destinations={members.map(toModel)}
            onNavigate={onNavigate}
          />
        ))}
        {settings.length > 0 && (
          <SidebarGroup title={t("settings")} destinations={settings} onNavigate={onNavigate} />
        )}
      </nav>
      <div className="border-t p-1.5">
        <UserMenu viewer={viewer} onNavigate={onNavigate} />
      </div>
    </>
  );
}
