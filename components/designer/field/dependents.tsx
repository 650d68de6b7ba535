"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useMemo } from "react";
import { labelOf, translate } from "@/lib/i18n/text";
import type { Field, Rule } from "@/lib/models/definitions";
import { type Dependent, dependentsOf } from "@/lib/schema/plan/uses";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";

/** Lists the definitions that depend on a field, if there are any. */
export function Dependents({ field, className }: { field: Field; className?: string }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const dependents = useMemo(() => dependentsOf(catalog, field), [catalog, field]);
  if (dependents.length === 0) return null;

  const ruleName = ({ message, type }: Rule): string =>
    translate(message, locale) ?? t(`rules.types.${type}.name`);
  const word = (dependent: Dependent): string => {
    const model = dependent.model ? labelOf(dependent.model, locale) : "";
    if (!("item" in dependent)) {
      return t(dependent.kind === "lock" ? "dependents.lock" : "dependents.title", { model });
    }
    const { kind, item } = dependent;
    const name = kind === "rule" ? ruleName(item as Rule) : labelOf(item, locale);
    return t(`dependents.${kind}`, { model, name });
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
