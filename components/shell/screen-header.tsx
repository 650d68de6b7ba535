"use client";

import clsx from "clsx";
import { ChevronRight, Menu } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { Appearance } from "@/lib/models/appearance";
import { IconButton } from "../ui/button";
import { FrameContext } from "./frame";
import { ModelIcon } from "./model-icon";
import { UnreadDot } from "./unread";

interface ScreenHeaderProps {
  title: string;
  /** The model that the screen is about. Its icon leads the breadcrumbs. */
  model?: Appearance;
  parent?: { href: string; label: string; onClick?(): void; isFetchedAhead?: boolean };
  /** Where it is narrow, the parent gives its room to the title. The actions can query the container `header` too. */
  isCrowded?: boolean;
  /** The screen's actions. */
  children?: ReactNode;
}

export function ScreenHeader({ title, model, parent, isCrowded, children }: ScreenHeaderProps): ReactNode {
  const t = useTranslations("shell");
  const { openNavigation } = use(FrameContext);
  return (
    <header
      className={clsx(
        "flex h-12 shrink-0 items-center gap-2 border-b px-4 max-md:ps-2",
        isCrowded && "@container/header",
      )}
    >
      <IconButton icon={Menu} label={t("openNavigation")} className="md:hidden" onClick={openNavigation} />
      <UnreadDot />
      <nav aria-label={t("breadcrumbs")} className="flex min-w-0 flex-1 items-center gap-1 text-base">
        {model && <ModelIcon model={model} className="me-1" />}
        {parent && (
          <div className="contents @max-2xl/header:hidden">
            <a
              href={parent.href}
              onClick={parent.onClick}
              data-ahead={parent.isFetchedAhead}
              className="max-w-1/2 shrink-0 truncate rounded-xs text-muted hover:text-ink"
            >
              {parent.label}
            </a>
            <ChevronRight className="text-faint rtl:rotate-180" />
          </div>
        )}
        <h1 className="truncate font-semibold">{title}</h1>
      </nav>
      {children}
    </header>
  );
}
