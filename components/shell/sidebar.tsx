"use client";

import { House, Inbox, Settings, Trash2 } from "lucide-react";
import dynamic from "next/dynamic";
import { usePathname } from "next/navigation";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Viewer } from "@/lib/auth/viewer";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { PaletteButton } from "../palette/palette";
import { Logo } from "../ui/logo";
import { retryImport } from "../ui/retry-import";
import { type Folds, isOpen } from "./navigation/folds";
import type { Navigation, Section } from "./navigation/navigation";
import { type Destination, isWithin, Row, SidebarGroup } from "./sidebar-group";
import { SidebarSection } from "./sidebar-section";
import { UnreadCount } from "./unread";
import { UserMenu } from "./user-menu";

const SettingsMenu = dynamic(() => retryImport(() => import("./settings-menu")));

interface SidebarProps extends Navigation {
  viewer: Viewer;
  isAdministrator: boolean;
  folds: Folds;
  withBrand?: boolean;
  onToggle(section: Section): void;
  onNavigate?(): void;
}

/** One entry, which lists its pages while one of them is open. */
function SettingsEntry({ settings, views, isAdministrator, onNavigate }: SidebarProps): ReactNode {
  const t = useTranslations("shell");
  const pathname = usePathname();
  const isInside = isWithin(pathname, "/settings") || (isAdministrator && isWithin(pathname, "/m/user"));
  return (
    settings[0] && (
      <div data-scrolls className="max-h-3/5 shrink-0 space-y-px overflow-y-auto border-t p-2">
        {/* On a phone the menu stays open, to show the pages. */}
        <Row href={`/settings/${settings[0]}`} isCurrent={false}>
          <Settings className="text-muted" />
          <span className="truncate">{t("settings")}</span>
        </Row>
        {isInside && <SettingsMenu settings={settings} views={views} onNavigate={onNavigate} />}
      </div>
    )
  );
}

export function Sidebar(props: SidebarProps): ReactNode {
  const { viewer, isAdministrator, models, sections, views, hasTrash, folds, onToggle, onNavigate } = props;
  const t = useTranslations("shell");
  const inbox = useTranslations("inbox");
  const byKey = new Map(models.map((model) => [model.key, model]));
  const toModel = (model: ModelSummary): Destination => ({
    href: `/m/${model.key}`,
    icon: model,
    label: model.singleton ? model.label : model.plural,
    views: views.filter((view) => view.model === model.key),
  });
  const places = [
    { href: "/", icon: House, label: t("home") },
    { href: "/inbox", icon: Inbox, label: inbox("title"), aside: <UnreadCount /> },
    ...(hasTrash ? [{ href: "/trash", icon: Trash2, label: t("trash") }] : []),
  ];
  // An administrator reaches the users' records through the page of their accounts.
  const builtIn = models.filter((model) => model.builtIn && !isAdministrator);
  return (
    <>
      {props.withBrand && (
        <div className="flex h-12 shrink-0 items-center gap-2 px-4 text-base font-semibold">
          <Logo className="size-5" />
          {t("product")}
        </div>
      )}
      <nav aria-label={t("navigation")} className="flex min-h-0 flex-1 flex-col">
        <div data-scrolls className="flex-1 overflow-y-auto p-2">
          <div className="space-y-px pb-3">
            <PaletteButton onClick={onNavigate} />
            <SidebarGroup destinations={places} onNavigate={onNavigate} />
          </div>
          {sections.map((section) => (
            <SidebarSection
              key={section.id ?? ""}
              section={section}
              destinations={section.models.flatMap((key) => byKey.get(key) ?? []).map(toModel)}
              isOpen={isOpen(section, folds)}
              onToggle={() => onToggle(section)}
              onNavigate={onNavigate}
            />
          ))}
          {builtIn.length > 0 && <SidebarGroup destinations={builtIn.map(toModel)} onNavigate={onNavigate} />}
        </div>
        <SettingsEntry {...props} />
      </nav>
      <div className="border-t p-1.5">
        <UserMenu viewer={viewer} onNavigate={onNavigate} />
      </div>
    </>
  );
}
