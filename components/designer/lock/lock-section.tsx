"use client";

import { Lock } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { translate } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { exportLock } from "@/lib/schema/merge/record-lock";
import { useViewerLocale } from "../../locale";
import { Button } from "../../ui/button";
import { useDesigner } from "../designer-context";
import { DeclaredRow } from "../editing/declared-row";
import { ConditionSummary } from "../formula/condition-summary";
import { LockEditor } from "./lock-editor";
import { useExceptions } from "./use-exceptions";

function LockSummary({ model }: { model: Model }): ReactNode {
  const t = useTranslations("designer.lock");
  const locale = useViewerLocale();
  const labels = new Map(useExceptions(model));
  const { when = "", except = [], message } = exportLock(useDesigner().catalog, model) ?? {};
  const fields = new Intl.ListFormat(locale.language).format(except.map((key) => labels.get(key) ?? key));
  return (
    <>
      <Lock className="mt-px text-accent" />
      <span className="min-w-0 flex-1 wrap-anywhere">
        <span className="me-1 font-medium">{t("when")}</span>{" "}
        <ConditionSummary model={model} formula={when} />{" "}
        {fields && <span className="block text-xs text-muted">{t("excepted", { fields })}</span>}{" "}
        <span className="block text-xs text-muted">{translate(message, locale)}</span>
      </span>
    </>
  );
}

/** The locks that hold for a model. */
export function LockSection({ model }: { model: Model }): ReactNode {
  const t = useTranslations("designer");
  const [isEditing, setEditing] = useState(false);
  const owners = useDesigner()
    .catalog.lineage(model)
    .filter(({ lock }) => lock);
  return (
    <section aria-label={t("lock.title")} className="space-y-4 pt-4">
      <div className="flex min-h-8 items-center gap-2">
        <h2 className="me-auto text-base font-semibold">{t("lock.title")}</h2>
        {!model.lock && (
          <Button icon={Lock} onClick={() => setEditing(true)}>
            {t("lock.add")}
          </Button>
        )}
      </div>
      {owners.length === 0 ? (
        <p className="rounded-lg border border-dashed p-3 text-muted">{t("lock.empty")}</p>
      ) : (
        <ul className="divide-y overflow-hidden rounded-lg border">
          {owners.map((owner) => (
            <DeclaredRow key={owner.id} model={model} owner={owner} onOpen={() => setEditing(true)}>
              <LockSummary model={owner} />
            </DeclaredRow>
          ))}
        </ul>
      )}
      {isEditing && <LockEditor model={model} onClose={() => setEditing(false)} />}
    </section>
  );
}
