"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../../locale";
import { Badge } from "../../ui/badge";

interface PartProps {
  title: string;
  help: string;
  /** The model that it is inherited from, unless this one sets it. */
  parent: Model | undefined;
  isSet: boolean;
  onReset(): void;
  children: ReactNode;
}

/** One property of a layout, which is either set here or left to its default. */
export function Part({ title, help, parent, isSet, onReset, children }: PartProps): ReactNode {
  const t = useTranslations("layout");
  const locale = useViewerLocale();
  return (
    <section aria-label={title} className="space-y-2 pb-3">
      <div>
        <div className="flex min-h-8 items-center justify-between gap-2">
          <h2 className="text-base font-semibold">{title}</h2>
          {isSet ? (
            <button type="button" className="link h-6 shrink-0 text-xs" onClick={onReset}>
              {t("reset")}
            </button>
          ) : (
            <Badge>{parent ? t("asIn", { model: labelOf(parent, locale) }) : t("byDefault")}</Badge>
          )}
        </div>
        <p className="text-xs text-muted">{help}</p>
      </div>
      {children}
    </section>
  );
}
