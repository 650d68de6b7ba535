"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useMemo } from "react";
import { labelOf, translate } from "@/lib/i18n/text";
import type { Field } from "@/lib/models/definitions";
import { type Dependent, dependentsOf } from "@/lib/schema/plan/uses";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";

/** What would feel a change of the field. It shows nothing where there is no such thing. */
export function Dependents({ field, className }: { field: Field; className?: string }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const dependents = useMemo(() => dependentsOf(catalog, field), [catalog, field]);
  if (dependents.length === 0) return null;

  const word = (dependent: Dependent): string => {
    if (dependent.kind === "role") return t("dependents.role", { name: labelOf(dependent.role, locale) });
    const model = labelOf(dependent.model, locale);
    switch (dependent.kind) {
      case "field":
        return t("dependents.field", { model, name: labelOf(dependent.field, locale) });
      case "view":
        return t("dependents.view", { model, name: labelOf(dependent.view, locale) });
      case "rule": {
        const { message, type } = dependent.rule;
        return t("dependents.rule", {
          model,
          name: translate(message, locale) ?? t(`rules.types.${type}.name`),
        });
      }
      default:
        return t("dependents.title", { model });
    }
  };
  return (
    <div className={className}>
      <p className="mb-1 text-xs font-medium text-muted">{t("dependents.heading")}</p>
      <ul aria-label={t("dependents.heading")} className="list-disc space-y-0.5 ps-4 marker:text-faint">
        {dependents.map((dependent) => (
          <li key={`${dependent.kind} ${dependent.path}`}>{word(dependent)}</li>
        ))}
      </ul>
    </div>
  );
}
