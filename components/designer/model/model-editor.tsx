"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import { sameJson } from "@/lib/json";
import { appearanceOf } from "@/lib/models/appearance";
import type { Model } from "@/lib/models/definitions";
import { shownWithin } from "@/lib/models/navigation";
import type { Problem } from "@/lib/problems";
import { type ModelBlueprint, pathOf } from "@/lib/schema/blueprint";
import { exportModel } from "@/lib/schema/export";
import { PlanDialog } from "../../changes/plan-dialog";
import { useViewerLocale } from "../../locale";
import { Problems } from "../../problems";
import { CheckboxRow } from "../../ui/controls";
import { EditingDialog } from "../../ui/editing-dialog";
import { RemoveButton } from "../../ui/remove-button";
import { useDesigner } from "../designer-context";
import { FormulaInput } from "../formula/formula-input";
import { Naming } from "../naming";
import { AppearancePicker } from "./appearance-picker";
import { ParentControls } from "./parent-controls";
import { modelChange, patchOf } from "../editing/patches";
import { followLabel } from "./suggest-plural";
import { Languages, TextEditor } from "../naming/text-editor";
import { useCheckedChange } from "../editing/use-checked-change";

const MODEL_PROPERTY = /^models\.\w+\.(\w+)$/;
const TEXTS = ["plural", "group", "help"] as const;

export function ModelEditor({ model, onClose }: { model?: Model; onClose(): void }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const router = useRouter();
  const { catalog, siteLanguage } = useDesigner();
  const [initial] = useState((): ModelBlueprint =>
    model ? exportModel(catalog, model) : { key: "", fields: [] },
  );
  const [draft, setDraft] = useState(initial);
  const [isRemoving, setRemoving] = useState(false);
  const set = (change: Partial<ModelBlueprint>): void => setDraft({ ...draft, ...change });
  const rename = (change: Partial<ModelBlueprint>): void =>
    set("label" in change ? { ...change, plural: followLabel(draft, change.label, siteLanguage) } : change);

  const parent = catalog.models.find(({ key }) => key === draft.extends);
  const inheritsDrafts = parent?.drafts ?? false;
  const isListedByDefault = !model || shownWithin(catalog, model).length === 0;
  const isOwn = !model?.builtIn && !model?.table;
  const taken = catalog.models.map(({ key }) => key);
  // A blueprint would treat a new model with an existing key as an edit of that model.
  const own: Problem[] =
    !model && taken.includes(draft.key)
      ? [{ path: pathOf(draft, undefined, "key"), code: "key_taken", params: { name: draft.key } }]
      : [];
  const check = useCheckedChange(modelChange(patchOf(model && initial, draft)), MODEL_PROPERTY, own);
  const onSaved = (): void => {
    onClose();
    if (draft.key !== initial.key) router[model ? "replace" : "push"](`/settings/models/${draft.key}`);
  };

  const removeButton = model && !model.builtIn && (
    <RemoveButton onClick={() => setRemoving(true)}>{t("removeModel")}</RemoveButton>
  );
  return (
    <EditingDialog
      title={t(model ? "modelSettings" : "newModel")}
      submitLabel={model ? undefined : t("createModel")}
      isDirty={!sameJson(draft, initial)}
      busy={check.busy}
      aside={removeButton}
      onSubmit={() => check.submit(onSaved)}
      onClose={onClose}
    >
      <Languages>
        <Problems problems={check.problemsOutside(["key", "label", "title", "extends", ...TEXTS])} />
        <Naming
          kind="model"
          value={draft}
          isNew={!model}
          isFixed={model?.builtIn}
          taken={taken}
          check={check}
          onChange={rename}
        />
        <AppearancePicker
          shown={appearanceOf([draft, ...(parent ? catalog.lineage(parent) : [])])}
          isChosen={Boolean(draft.icon ?? draft.color)}
          onChange={set}
        />
        {TEXTS.map((name) => (
          <TextEditor
            key={name}
            name={t(`modelTexts.${name}.label`)}
            help={t(`modelTexts.${name}.help`)}
            error={check.problemAt(name)?.message}
            value={draft[name]}
            onChange={(text) => set({ [name]: text })}
          />
        ))}
        {model && (
          <FormulaInput
            label={t("title")}
            help={t("titleHelp")}
            gives="value"
            subject={model}
            value={draft.title}
            problem={check.problemAt("title")}
            onChange={(title) => set({ title })}
          />
        )}
        {model && !model.builtIn && (
          <CheckboxRow
            hint={t("navigationHelp")}
            checked={draft.navigation ?? isListedByDefault}
            onChange={({ target: { checked } }) =>
              set({ navigation: checked === isListedByDefault ? undefined : checked })
            }
          >
            {t("navigation")}
          </CheckboxRow>
        )}
        {isOwn && <ParentControls model={model} draft={draft} set={set} check={check} />}
        {isOwn && (
          <CheckboxRow
            hint={t("singletonHelp")}
            checked={draft.singleton === true}
            onChange={({ target }) => set({ singleton: target.checked || undefined })}
          >
            {t("singleton")}
          </CheckboxRow>
        )}
        {isOwn && (
          <CheckboxRow
            hint={t(inheritsDrafts ? "draftsInherited" : "draftsHelp")}
            checked={inheritsDrafts || draft.drafts === true}
            disabled={inheritsDrafts}
            onChange={({ target }) => set({ drafts: target.checked || undefined })}
          >
            {t("drafts")}
          </CheckboxRow>
        )}
        {model?.table && <p className="text-muted">{t("table.noModelOptions")}</p>}
      </Languages>
      {check.review && model && (
        <PlanDialog title={t("changeTitle", { name: labelOf(model, locale) })} {...check.review} />
      )}
      {isRemoving && model && (
        <PlanDialog
          title={t("removeTitle", { name: labelOf(model, locale) })}
          request={{ blueprint: modelChange({ key: model.key, remove: true }) }}
          removes={model.table ? "table" : "model"}
          onApplied={() => router.replace("/settings/models")}
          onClose={() => setRemoving(false)}
        />
      )}
    </EditingDialog>
  );
}
