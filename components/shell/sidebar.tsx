"use client";

import clsx from "clsx";
import { House, type LucideIcon, Trash2 } from "lucide-react";
import { usePathname } from "next/navigation";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Viewer } from "@/lib/auth/viewer";
import type { ModelSummary } from "@/lib/records/model-view";
import { Link } from "../ui/link";
import { Logo } from "../ui/logo";
import { byGroup, modelIcon } from "./model-groups";
import { settingsPages } from "./settings-pages";
import { UserMenu } from "./user-menu";

export interface SidebarProps {
  viewer: Viewer;
  isAdministrator: boolean;
  models: ModelSummary[];
}

interface Destination {
  href: string;
  icon: LucideIcon;
  label: string;
}

function Group({
  title,
  destinations,
  onNavigate,
}: {
  title?: string;
  destinations: Destination[];
  onNavigate?(): void;
}): ReactNode {
  const pathname = usePathname();
  return (
    <div>
      {title && <p className="truncate px-2 pb-1 text-xs font-medium text-muted">{title}</p>}
      <ul aria-label={title} className="space-y-px">
        {destinations.map(({ href, icon: Icon, label }) => {
          const isCurrent = pathname === href || pathname.startsWith(`${href}/`);
          return (
            <li key={href}>
              <Link
                href={href}
                onClick={onNavigate}
                aria-current={isCurrent ? "page" : undefined}
                className={clsx(
                  "flex h-7.5 items-center gap-2 rounded-md px-2",
                  isCurrent ? "bg-selected font-medium" : "hover:bg-hover",
                )}
              >
                <Icon className="text-muted" />
                <span className="truncate">{label}</span>
              </Link>
            </li>
          );
        })}
      </ul>
    </div>
  );
}

export function Sidebar({
  viewer,
  isAdministrator,
  models,
  withBrand,
  onNavigate,
}: SidebarProps & { withBrand?: boolean; onNavigate?(): void }): ReactNode {
  const t = useTranslations("shell");
  const pageName = useTranslations("settingsPages");
  const toModel = (model: ModelSummary): Destination => ({
    href: `/m/${model.key}`,
    icon: modelIcon(model),
    label: model.plural,
  });
  const mayDelete = models.some(({ actions, table }) => actions.includes("delete") && !table);
  const places = [
    { href: "/", icon: House, label: t("home") },
    ...(mayDelete ? [{ href: "/trash", icon: Trash2, label: t("trash") }] : []),
  ];
  const settings = [
    ...(isAdministrator ? settingsPages : []).map(({ name, icon }) => ({
      href: `/settings/${name}`,
      icon,
      label: pageName(name),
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
        <Group destinations={places} onNavigate={onNavigate} />
        {byGroup(models.filter(({ builtIn }) => !builtIn)).map(([group, members]) => (
          <Group
            key={group}
            title={group || undefined}
            destinations={members.map(toModel)}
            onNavigate={onNavigate}
          />
        ))}
        {settings.length > 0 && (
          <Group title={t("settings")} destinations={settings} onNavigate={onNavigate} />
        )}
      </nav>
      <div className="border-t p-1.5">
        <UserMenu viewer={viewer} onNavigate={onNavigate} />
      </div>
    </>
  );
}
