"use client";

import { useTranslations } from "next-intl";
import { createElement, type ReactNode } from "react";
import { pluralOf } from "@/lib/i18n/text";
import { fieldLists } from "@/lib/models/roles";
import type { GrantBlueprint } from "@/lib/schema/blueprint";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { modelIcon } from "../shell/model-groups";
import { Badge } from "../ui/badge";
import { fieldOptions } from "./field-options";

function Detail({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <>
      <span className="text-muted">{name}</span> <span>{children}</span>{" "}
    </>
  );
}

export function GrantSummary({ grant }: { grant: GrantBlueprint }): ReactNode {
  const t = useTranslations("roles");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const model = catalog.model(grant.model);
  const lists = fieldLists.flatMap((list) => {
    const chosen = grant[list] ?? [];
    const labels = new Map(fieldOptions(catalog, model, list, chosen, locale));
    return chosen.length > 0 ? { list, names: chosen.map((key) => labels.get(key)).join(", ") } : [];
  });
  return (
    <>
      {createElement(modelIcon(model), { className: "mt-0.5 text-accent" })}
      <span className="min-w-0 flex-1 space-y-1.5 wrap-anywhere">
        <span className="flex flex-wrap items-center gap-1">
          <span className="me-auto pe-2 font-medium">{pluralOf(model, locale)}</span>{" "}
          {grant.actions.map((action) => (
            <Badge key={action}>{t(`actions.${action}`)}</Badge>
          ))}
          {grant.actions.length === 0 && <span className="text-xs text-muted">{t("noAccess")}</span>}
        </span>{" "}
        <span className="grid grid-cols-[8rem_1fr] gap-x-2 gap-y-0.5 text-xs">
          <Detail name={t("records")}>
            {grant.where ? <code dir="ltr">{grant.where}</code> : t("allRecords")}
          </Detail>
          {lists.map(({ list, names }) => (
            <Detail key={list} name={t(`lists.${list}.label`)}>
              {names}
            </Detail>
          ))}
        </span>
      </span>
    </>
  );
}
