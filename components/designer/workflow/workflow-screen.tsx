"use client";

import { ArrowRightLeft, LoaderCircle, Plus, Stamp, Workflow } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useMemo, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import { asIn } from "@/lib/models/definitions";
import type { ActionBlueprint } from "@/lib/schema/blueprint";
import { stateFields } from "@/lib/workflows/transitions";
import { useViewerLocale } from "../../locale";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/empty-state";
import { retryImport } from "../../ui/retry-import";
import { useDesigner } from "../designer-context";
import { ModelHeader } from "../model/model-header";
import { Workbench } from "../workbench";
import { ActionEditor } from "./action-editor";
import { ActionList } from "./action-list";
import { actionsOf } from "./actions";
import { hasApproval } from "./templates/approval";
import { ApprovalDialog } from "./templates/approval-dialog";
import { ConversionDialog } from "./templates/conversion-dialog";
import { type Phrasebook, sayingFor } from "./templates/phrases";

const StateDiagram = dynamic(() => retryImport(() => import("./states/state-diagram")), {
  ssr: false,
  loading: () => <LoaderCircle aria-busy className="mx-auto animate-spin text-muted" />,
});

type Open = { editor: "action"; action?: ActionBlueprint } | { editor: "approval" | "conversion" };

export function WorkflowScreen({
  modelKey,
  phrasebook,
}: {
  modelKey: string;
  phrasebook: Phrasebook;
}): ReactNode {
  const t = useTranslations("workflow");
  const locale = useViewerLocale();
  const router = useRouter();
  const { catalog, siteLanguage } = useDesigner();
  const say = useMemo(
    () => sayingFor(catalog, siteLanguage, phrasebook),
    [catalog, siteLanguage, phrasebook],
  );
  const [open, setOpen] = useState<Open>();
  const close = (): void => setOpen(undefined);
  const model = catalog.models.find(({ key }) => key === modelKey);
  if (!model) return null;

  const declared = actionsOf(catalog, model);
  const fields = stateFields(model).map((field) => asIn(model, field));
  const openAction = (action: ActionBlueprint): void => {
    const owner = declared.find((one) => one.action.key === action.key)?.owner ?? model;
    if (owner.id === model.id) setOpen({ editor: "action", action });
    else router.push(`/settings/models/${owner.key}/workflow`);
  };
  const isEmpty = declared.length === 0;
  const templates = (
    <>
      {!hasApproval(catalog, model, say) && (
        <Button
          variant={isEmpty ? "primary" : "secondary"}
          icon={Stamp}
          onClick={() => setOpen({ editor: "approval" })}
        >
          {t("approval.title")}
        </Button>
      )}
      <Button icon={ArrowRightLeft} onClick={() => setOpen({ editor: "conversion" })}>
        {t("conversion.open")}
      </Button>
    </>
  );
  const addAction = (
    <Button variant={isEmpty ? "ghost" : "primary"} icon={Plus} onClick={() => setOpen({ editor: "action" })}>
      {t("addAction")}
    </Button>
  );
  const diagrams = fields.map((field) => (
    <div key={field.id} className="space-y-2">
      {fields.length > 1 && <h3 className="text-xs font-medium text-muted">{labelOf(field, locale)}</h3>}
      <StateDiagram field={field} actions={declared.map(({ action }) => action)} onOpen={openAction} />
    </div>
  ));

  return (
    <>
      <ModelHeader model={model} />
      {isEmpty ? (
        <div className="min-h-0 flex-1 overflow-y-auto">
          <EmptyState icon={Workflow} title={t("noActions")} body={t("noActionsBody")}>
            {templates}
            {addAction}
          </EmptyState>
        </div>
      ) : (
        <Workbench
          previewTitle={t("states")}
          previewHelp={t("statesHelp")}
          preview={
            fields.length > 0 ? (
              diagrams
            ) : (
              <p className="rounded-lg border border-dashed p-3 text-muted">{t("noStates")}</p>
            )
          }
        >
          <div className="flex items-center gap-2">
            <h2 className="me-auto text-base font-semibold">{t("actions")}</h2>
            {addAction}
          </div>
          <ActionList model={model} actions={declared} onOpen={openAction} />
          <div className="flex flex-wrap gap-2">{templates}</div>
        </Workbench>
      )}
      {open?.editor === "action" && <ActionEditor model={model} action={open.action} onClose={close} />}
      {open?.editor === "approval" && <ApprovalDialog model={model} say={say} onClose={close} />}
      {open?.editor === "conversion" && <ConversionDialog model={model} say={say} onClose={close} />}
    </>
  );
}
