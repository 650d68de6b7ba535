"use client";

import { House, Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Viewer } from "@/lib/auth/viewer";
import type { ModelSummary } from "@/lib/records/describe/model-view";
import { PaletteButton } from "../palette/palette";
import { Logo } from "../ui/logo";
import { byGroup, modelIcon } from "./model-groups";
import { type Navigation, type Rest, sidebarModels } from "./navigation/navigation";
import { settingsPages } from "./settings-pages";
import { type Destination, SidebarGroup } from "./sidebar-group";
import { UserMenu } from "./user-menu";

interface SidebarProps extends Navigation {
  viewer: Viewer;
  isAdministrator: boolean;
  /** The models that have not come yet. */
  awaited?: Rest;
  withBrand?: boolean;
  onNavigate?(): void;
}

/** Keeps what follows from moving when the rest comes. The heights are those of a row and of a group's title. */
function Placeholder({ rows, groups }: Rest): ReactNode {
  const height = `calc(${rows} * (1.875rem + 1px) + ${groups} * (2.25rem - 1px))`;
  return <div aria-hidden className="mb-0" style={{ height }} />;
}

export function Sidebar({
  viewer,
  isAdministrator,
  awaited,
  withBrand,
  onNavigate,
  ...navigation
}: SidebarProps): ReactNode {
  const { models, views, hasTrash } = navigation;
  const t = useTranslations("shell");
  const pageName = useTranslations("settingsPages");
  const toModel = (model: ModelSummary): Destination => ({
    href: `/m/${model.key}`,
    icon: modelIcon(model),
    label: model.plural,
    views: views.filter((view) => view.model === model.key),
  });
  const places = [
    { href: "/", icon: House, label: t("home") },
    ...(hasTrash ? [{ href: "/trash", icon: Trash2, label: t("trash") }] : []),
  ];
  const settings = [
    ...settingsPages
      .filter(({ name }) => navigation.settings.includes(name))
      .map(({ name, icon }) => ({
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
        {byGroup(sidebarModels(navigation)).map(([group, members]) => (
          <SidebarGroup
            key={group}
            title={group || undefined}
            destinations={members.map(toModel)}
            onNavigate={onNavigate}
          />
        ))}
        {awaited && <Placeholder {...awaited} />}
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
