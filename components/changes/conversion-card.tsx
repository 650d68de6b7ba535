"use client";

import { ArrowRight, CircleCheck, TriangleAlert } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Field } from "@/lib/models/definitions";
import type { Sample } from "@/lib/schema/plan/steps";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { Dependents } from "../designer/field/dependents";
import { RecordLinks } from "../problems";

interface ConversionCardProps {
  step: WordedStep;
  /** The field as it is before the conversion. */
  field: Field | undefined;
}

function SampleRow({ sample, isLost }: { sample: Sample; isLost?: boolean }): ReactNode {
  const t = useTranslations("changes.plan");
  const { before, after } = sample;
  return (
    <tr className="border-t align-top *:px-3 *:py-1.5 *:wrap-anywhere">
      <td>
        <RecordLinks records={[sample]} />
      </td>
      <td>
        <bdi>{before}</bdi>
      </td>
      <td>
        <div className="flex items-start gap-1.5">
          {isLost ? (
            <TriangleAlert role="img" aria-label={t("isLost")} className="mt-0.5 shrink-0 text-warning" />
          ) : (
            <ArrowRight className="mt-0.5 shrink-0 text-faint rtl:rotate-180" />
          )}
          {typeof after === "string" ? (
            <bdi>{after}</bdi>
          ) : (
            <span className="text-muted">{t(after === null ? "emptied" : "computed")}</span>
          )}
        </div>
      </td>
    </tr>
  );
}

/** How many of a field's values convert, a few of them before and after, and what depends on them. */
export function ConversionCard({ step, field }: ConversionCardProps): ReactNode {
  const t = useTranslations("changes.plan");
  const types = useTranslations("types");
  const { converted = 0, lost = 0, losses = [], samples = [], description: title, types: retyped } = step;
  return (
    <section aria-label={title} className="overflow-hidden rounded-lg border">
      <div className="space-y-1.5 bg-panel px-3 py-2.5">
        <h3 className="font-medium">{title}</h3>
        {retyped && retyped.from !== retyped.to && (
          <p className="text-muted">
            {t("retyped", { from: types(`${retyped.from}.name`), to: types(`${retyped.to}.name`) })}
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
      {losses.length + samples.length > 0 && (
        <table className="w-full table-fixed">
          <thead className="text-xs text-muted">
            <tr className="border-t *:px-3 *:py-1.5 *:text-start *:font-medium">
              <th>{t("record")}</th>
              <th>{t("value")}</th>
              <th>{t("after")}</th>
            </tr>
          </thead>
          <tbody>
            {losses.map((loss) => (
              <SampleRow key={loss.id} sample={loss} isLost />
            ))}
            {lost > losses.length && (
              <tr className="border-t text-xs text-muted">
                <td colSpan={3} className="px-3 py-1.5">
                  {t("more", { count: lost - losses.length })}
                </td>
              </tr>
            )}
            {samples.map((sample) => (
              <SampleRow key={sample.id} sample={sample} />
            ))}
          </tbody>
        </table>
      )}
      {field && <Dependents field={field} className="border-t px-3 py-2" />}
    </section>
  );
}
