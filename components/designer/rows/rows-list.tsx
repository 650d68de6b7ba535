"use client";

import { ChevronRight, Rows3 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { RelationView } from "@/lib/records/describe/relation-view";
import { useViewerLocale } from "../../locale";
import { Notice } from "../../ui/notice";
import { useDesigner } from "../designer-context";

/** The tables of rows in a model's form. Their columns are the fields of another model, to which each leads. */
export function RowsList({ tables }: { tables: RelationView[] }): ReactNode {
  const t = useTranslations("rows");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const columnsOf = ({ target, inline = [] }: RelationView): string => {
    const fields = catalog.models.find(({ key }) => key === target.key)?.fields ?? [];
    const shown = inline.flatMap((key) => fields.filter((field) => field.key === key));
    return shown.map((field) => labelOf(field, locale)).join(", ");
  };
  if (tables.length === 0) return null;
  return (
    <ul aria-label={t("tables")} className="divide-y overflow-hidden rounded-lg border">
      {tables.map((table) => (
        <li key={table.key} className="hover:bg-panel">
          <a
            href={`/settings/models/${table.target.key}`}
            className="flex h-10 items-center gap-2 rounded-md ps-10 pe-2 -outline-offset-2"
          >
            <Rows3 className="text-accent" />
            <span className="truncate font-medium">{table.label}</span>{" "}
            <span className="min-w-0 flex-1 truncate text-xs text-muted">{columnsOf(table)}</span>{" "}
            <span className="flex shrink-0 items-center text-xs text-accent">
              {t("editColumns")}
              <ChevronRight className="rtl:rotate-180" />
            </span>
          </a>
        </li>
      ))}
    </ul>
  );
}

/** On the page of a model whose records are rows of another, it says so and leads back. */
export function RowsNotice({ owners }: { owners: Model[] }): ReactNode {
  const t = useTranslations("rows");
  const locale = useViewerLocale();
  return owners.map((owner) => (
    <Notice key={owner.id} tone="info">
      <p>
        {t("areColumns", { model: labelOf(owner, locale) })}{" "}
        <a href={`/settings/models/${owner.key}`} className="link underline">
          {t("backTo", { model: labelOf(owner, locale) })}
        </a>
      </p>
    </Notice>
  ));
}
