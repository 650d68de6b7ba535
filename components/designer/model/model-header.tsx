"use client";

import { Settings2, Table2 } from "lucide-react";
import { usePathname } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../../locale";
import { ScreenHeader } from "../../shell/screen-header";
import { Button, buttonStyle } from "../../ui/button";
import { ModelEditor } from "./model-editor";

/** The top of each of a model's pages in the designer, with the way to the others. */
export function ModelHeader({ model }: { model: Model }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const pathname = usePathname();
  const [isEditing, setEditing] = useState(false);
  const address = `/settings/models/${model.key}`;
  const pages = [
    { href: address, name: t("fields") },
    { href: `${address}/form`, name: t("formPage") },
    ...(model.singleton ? [] : [{ href: `${address}/list`, name: t("listPage") }]),
    { href: `${address}/workflow`, name: t("workflowPage") },
    { href: `${address}/automations`, name: t("automationsPage") },
    { href: `${address}/documents`, name: t("documentsPage") },
    { href: `${address}/relations`, name: t("relationsPage") },
  ];
  return (
    <>
      <ScreenHeader title={labelOf(model, locale)} parent={{ href: "/settings/models", label: t("models") }}>
        <a href={`/m/${model.key}`} className={buttonStyle("ghost")}>
          <Table2 />
          <span className="max-sm:sr-only">{t("openRecords")}</span>
        </a>
        <Button icon={Settings2} onClick={() => setEditing(true)}>
          <span className="max-sm:sr-only">{t("modelSettings")}</span>
        </Button>
      </ScreenHeader>
      <nav aria-label={t("modelPages")} className="flex shrink-0 gap-5 overflow-x-auto border-b px-4 md:px-6">
        {pages.map(({ href, name }) => (
          <a
            key={href}
            href={href}
            aria-current={href === pathname ? "page" : undefined}
            className="shrink-0 border-b-2 border-transparent pt-2.5 pb-2 font-medium text-muted -outline-offset-2 hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
          >
            {name}
          </a>
        ))}
      </nav>
      {isEditing && <ModelEditor model={model} onClose={() => setEditing(false)} />}
    </>
  );
}
