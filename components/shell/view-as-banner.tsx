"use client";

import { Eye } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Viewer } from "@/lib/auth/viewer";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Button } from "../ui/button";
import { useViewAs } from "./use-view-as";

export function ViewAsBanner({ viewer: { name, email } }: { viewer: Viewer }): ReactNode {
  const t = useTranslations("viewAs");
  const { stop } = useViewAs();
  return (
    <section
      aria-label={t("banner", { name })}
      className="flex shrink-0 items-center gap-2 border-b border-warning/40 bg-warning-soft py-1.5 ps-4 pe-4"
    >
      <Eye className="text-warning" />
      <p className="line-clamp-2 min-w-0 flex-1 wrap-anywhere">
        <strong className="font-semibold">{t("banner", { name })}</strong>{" "}
        <span className="mx-1 max-md:hidden">{email}</span>{" "}
        <span className="text-warning">{t("readOnly")}</span>
      </p>
      <div className="shrink-0">
        <DisabledUntilHydrated>
          <Button onClick={stop}>{t("stop")}</Button>
        </DisabledUntilHydrated>
      </div>
    </section>
  );
}
