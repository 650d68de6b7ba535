"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import { asIn } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import type { Preview } from "@/lib/records/record";
import { RecordFields } from "../../form/layout/record-fields";
import { useRecordForm } from "../../form/state/use-record-form";
import { useViewerLocale } from "../../locale";
import { Problems } from "../../problems";
import { useDesigner } from "../designer-context";

export interface PreviewedForm {
  view: ModelView;
  preview: Preview;
  /** Why the form cannot be previewed. */
  problems: WordedProblem[];
}

function LiveFields({ view, preview }: Omit<PreviewedForm, "problems">): ReactNode {
  const rows = view.relations.map(
    (relation) => relation.inline && <RowOutline key={relation.key} relation={relation} />,
  );
  return <RecordFields editor={useRecordForm(view, preview)} rows={rows} canAdd={false} />;
}

/** A new record has no children, so a placeholder row is shown instead. */
function RowOutline({ relation: { label, target, inline = [] } }: { relation: RelationView }): ReactNode {
  const locale = useViewerLocale();
  const child = useDesigner().catalog.models.find(({ key }) => key === target.key);
  const columns = inline.flatMap((key) => child?.fields.filter((field) => field.key === key) ?? []);
  return (
    <section aria-label={label}>
      <h2 className="mb-2 truncate border-b pb-2 text-base font-semibold">{label}</h2>
      <ul className="flex gap-2">
        {columns.map((field) => (
          <li key={field.id} className="min-w-0 flex-1 truncate text-xs font-medium text-muted">
            {child && labelOf(asIn(child, field), locale)}
            <div className="mt-1 h-8 rounded-md border border-dashed border-edge" />
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The real form, with its defaults, choices and computed fields at work, and no way to save. */
export function FormPreview({ view, preview, problems }: PreviewedForm): ReactNode {
  const t = useTranslations();
  const { catalog } = useDesigner();
  const tabs = view.relations.filter(({ inline }) => !inline);
  return (
    <>
      <Problems problems={problems} />
      <div className="space-y-7 rounded-lg border bg-page p-5">
        {view.fields.length === 0 && (
          <p className="mb-0 text-center text-muted">{t("designer.emptyPreview")}</p>
        )}
        <LiveFields key={catalog.version} view={view} preview={preview} />
        {tabs.length > 0 && (
          <ul
            aria-label={t("related.title")}
            className="flex flex-wrap gap-x-4 border-b text-base font-medium text-muted"
          >
            {tabs.map(({ key, label }) => (
              <li key={key} className="truncate py-2">
                {label}
              </li>
            ))}
          </ul>
        )}
      </div>
    </>
  );
}
