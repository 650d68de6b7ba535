"use client";

import { CircleCheck, TriangleAlert } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Field } from "@/lib/models/definitions";
import type { Step } from "@/lib/schema/steps";
import { Dependents } from "../designer/dependents";
import { useViewerLocale } from "../locale";
import { RecordLinks } from "../problems";
import { formatQuoted } from "./lost-values";

interface ConversionCardProps {
  title: string;
  step: Step;
  /** The field as it is before the conversion. */
  field: Field | undefined;
  /** Its type afterwards, where that is known. */
  becomes?: Field["type"];
}

/** How many of a field's values convert, the first of those that do not, and what depends on them. */
export function ConversionCard({ title, step, field, becomes }: ConversionCardProps): ReactNode {
  const t = useTranslations("changes.plan");
  const types = useTranslations("types");
  const locale = useViewerLocale();
  const { converted = 0, lost = 0, losses = [] } = step;
  return (
    <section aria-label={title} className="overflow-hidden rounded-lg border">
      <div className="space-y-1.5 bg-panel px-3 py-2.5">
        <h3 className="font-medium">{title}</h3>
        {field && becomes && becomes !== field.type && (
          <p className="text-muted">
            {t("retyped", { from: types(`${field.type}.name`), to: types(`${becomes}.name`) })}
          </p>
        )}
        <div className="flex flex-wrap gap-x-4 gap-y-1">
          {converted > 0 && (
            <p className="flex items-center gap-1.5">
              <CircleCheck className="text-success" />
              {t("converted", { count: converted })}
            </p>
          )}
          {lost > 0 && (
            <p className="flex items-center gap-1.5">
              <TriangleAlert className="text-warning" />
              {t("lost", { count: lost })}
            </p>
          )}
        </div>
      </div>
      {losses.length > 0 && (
        <table className="w-full table-fixed">
          <thead className="text-xs text-muted">
            <tr className="border-t *:px-3 *:py-1.5 *:text-start *:font-medium">
              <th>{t("record")}</th>
              <th>{t("value")}</th>
            </tr>
          </thead>
          <tbody>
            {losses.map((loss) => (
              <tr key={loss.id} className="border-t align-top *:px-3 *:py-1.5">
                <td>
                  <RecordLinks records={[loss]} />
                </td>
                <td>{formatQuoted(field, loss.value, locale)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {lost > losses.length && (
        <p className="border-t px-3 py-1.5 text-xs text-muted">
          {t("more", { count: lost - losses.length })}
        </p>
      )}
      {field && <Dependents field={field} className="border-t px-3 py-2" />}
    </section>
  );
}
