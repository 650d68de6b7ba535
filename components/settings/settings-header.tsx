"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { ScreenHeader } from "../shell/screen-header";
import { Link } from "../ui/link";

const PAGES = ["models", "changes", "jobs"] as const;

interface SettingsHeaderProps {
  page: (typeof PAGES)[number];
  /** The page's actions. */
  children?: ReactNode;
}

export function SettingsHeader({ page, children }: SettingsHeaderProps): ReactNode {
  const t = useTranslations("settingsPages");
  return (
    <>
      <ScreenHeader title={t(page)}>{children}</ScreenHeader>
      <nav aria-label={t("navigation")} className="flex h-11 shrink-0 items-center gap-1 border-b px-3">
        {PAGES.map((name) => (
          <Link
            key={name}
            href={`/settings/${name}`}
            aria-current={name === page ? "page" : undefined}
            className={clsx(
              "flex h-7 items-center rounded-md px-2.5 font-medium",
              name === page ? "bg-selected" : "text-muted hover:bg-hover hover:text-ink",
            )}
          >
            {t(name)}
          </Link>
        ))}
      </nav>
    </>
  );
}
