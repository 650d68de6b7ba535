"use client";

import clsx from "clsx";
import { ArrowRight } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import { parseJson, stringifyJson } from "@/lib/json";
import type { BulkPreview } from "@/lib/records/bulk";
import type { EditSample } from "@/lib/records/bulk/edit";
import type { Edit } from "@/lib/records/bulk/formulas";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";
import { FieldValue } from "../fields/field-value";

const TYPING_PAUSE_MS = 300;

interface Outcome {
  request: string;
  samples: EditSample[];
  refusal?: string;
}

interface EditPreviewProps {
  model: ModelView;
  /** A few of the selected records. */
  ids: string[];
  edit: Edit;
  /** Not while the refusal of the edit itself is on show. */
  showsRefusal: boolean;
}

function Change({ field, sample }: { field: FieldView; sample: EditSample }): ReactNode {
  const t = useTranslations("bulk");
  return (
    <div className="flex min-w-0 items-center gap-1.5 tabular-nums">
      <span className="truncate text-muted">
        <FieldValue field={field} value={sample.before[field.key]} />
      </span>
      <ArrowRight role="img" aria-hidden={false} aria-label={t("becomes")} className="size-3! text-muted" />
      <span className="truncate font-medium">
        <FieldValue field={field} value={sample.after[field.key]} />
      </span>
    </div>
  );
}

/** Tries the edit on a few records, so that it shows what the server will really make of them. */
export function EditPreview({ model, ids, edit, showsRefusal }: EditPreviewProps): ReactNode {
  const t = useTranslations("bulk");
  const api = useApi();
  const [outcome, setOutcome] = useState<Outcome>();
  const request = stringifyJson({ action: "update", ids, ...edit });
  useEffect(
    () =>
      askAfter(TYPING_PAUSE_MS, async (signal) => {
        const path = `models/${model.key}/bulk?dryRun=true`;
        const found = await api<BulkPreview>("POST", path, parseJson(request), signal).then(
          ({ samples = [] }) => ({ samples }),
          (error) => ({ samples: [], refusal: problemsOf(error)[0]?.message }),
        );
        if (!signal.aborted) setOutcome({ request, ...found });
      }),
    [api, model.key, request],
  );

  const { samples = [], refusal } = outcome ?? {};
  const fields = model.fields.filter(({ key }) => Object.hasOwn(samples[0]?.after ?? {}, key));
  const isStale = outcome?.request !== request;
  if (refusal && showsRefusal && !isStale) return <p className="text-warning">{refusal}</p>;
  return (
    fields.length > 0 && (
      <section
        aria-label={t("preview")}
        aria-busy={isStale}
        className={clsx("rounded-lg border bg-panel px-3 py-2", isStale && "opacity-60")}
      >
        <h3 className="text-xs font-medium text-muted">{t("preview")}</h3>
        <ul className="divide-y">
          {samples.map((sample) => (
            <li key={sample.id} className="grid grid-cols-[1fr_2fr] gap-3 py-1.5">
              <span className="truncate">{sample.title}</span>
              <div className="min-w-0 space-y-0.5">
                {fields.map((field) => (
                  <div key={field.id} className="flex justify-end gap-2">
                    {fields.length > 1 && (
                      <span className="me-auto max-w-2/5 shrink-0 truncate text-muted">{field.label}</span>
                    )}
                    <Change field={field} sample={sample} />
                  </div>
                ))}
              </div>
            </li>
          ))}
        </ul>
      </section>
    )
  );
}
