"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { fieldLists } from "@/lib/models/roles";
import type { GrantBlueprint } from "@/lib/schema/blueprint";
import { useDesigner } from "../designer/designer-context";
import { ConditionSummary } from "../designer/formula/condition-summary";
import { useViewerLocale } from "../locale";
import { fieldOptions } from "./field-options";

function Detail({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <span>
      <span className="me-1 text-muted">{name}</span> {children}{" "}
    </span>
  );
}

/** The records and fields that a grant is limited to. */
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
    <span className="flex flex-wrap gap-x-4 gap-y-0.5">
      {grant.where && (
        <Detail name={t("where")}>
          <ConditionSummary model={model} formula={grant.where} />
        </Detail>
      )}
      {lists.map(({ list, names }) => (
        <Detail key={list} name={t(`lists.${list}.label`)}>
          {names}
        </Detail>
      ))}
    </span>
  );
}
