"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import { sameJson } from "@/lib/json";
import type { AutomationBlueprint } from "@/lib/models/automations";
import type { Model } from "@/lib/models/definitions";
import { withoutUndefined } from "@/lib/schema/blueprint";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";
import { DefinitionDialog } from "../editing/definition-dialog";
import { patchOf } from "../editing/patches";
import { FormulaInput } from "../formula/formula-input";
import { Naming } from "../naming";
import { problemsIn } from "../workflow/problems";
import { StepsEditor } from "../workflow/steps/steps-editor";
import { useStepsCheck } from "../workflow/use-steps-check";
import { automationsChange, nameOfTrigger, takenAutomationKeys } from "./automations";
import { TriggerControls } from "./trigger-controls";
import { Trial } from "./trial";

interface AutomationEditorProps {
  model: Model;
  start: AutomationBlueprint;
  isNew: boolean;
  onClose(): void;
}

const PLACED = ["key", "label", "on", "at", "every", "when", "steps"];

export function AutomationEditor({ model, start, isNew, onClose }: AutomationEditorProps): ReactNode {
  const t = useTranslations("workflow.automations");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const [draft, setDraft] = useState(start);
  const set = (change: Partial<AutomationBlueprint>): void =>
    setDraft(withoutUndefined({ ...draft, ...change }));
  const saved = isNew ? undefined : start;
  const taken = takenAutomationKeys(catalog, model);
  const check = useStepsCheck(
    { model, list: "automations", key: draft.key, savedKey: saved?.key, taken },
    (key) => automationsChange(model, [patchOf(saved, { ...draft, key })]),
  );
  const trigger = nameOfTrigger(draft);
  // Only a write has a writer, and a record before it.
  const isAboutWrite = trigger === "write" && !draft.on?.includes("match");
  return (
    <DefinitionDialog
      title={saved ? labelOf(saved, locale) : t("new")}
      isDirty={!sameJson(draft, start)}
      check={check}
      placed={PLACED}
      removal={
        saved && {
          label: t("remove"),
          blueprint: automationsChange(model, [{ key: saved.key, remove: true }]),
        }
      }
      onClose={onClose}
    >
      <Naming
        kind="automation"
        value={draft}
        isNew={isNew}
        taken={taken}
        keyHelp={t("keyHelp")}
        check={check}
        onChange={set}
      />
      <hr />
      <TriggerControls model={model} value={draft} check={check} onChange={set} />
      <FormulaInput
        key={String(isAboutWrite)}
        label={t(trigger === "match" ? "condition" : trigger === "every" ? "forEach" : "if")}
        help={trigger === "match" ? undefined : t("ifHelp")}
        subject={model}
        gives="condition"
        offersUser={isAboutWrite}
        offersOld={isAboutWrite}
        isCompact
        suggest={() => []}
        value={draft.when}
        problem={check.problemAt("when")}
        onChange={(when) => set({ when })}
      />
      <hr />
      <StepsEditor
        title={t("then")}
        scope={{ subject: model, variables: [] }}
        value={draft.steps}
        problems={problemsIn(check.problems, "steps")}
        onChange={(steps) => set({ steps })}
      />
      <hr />
      <Trial model={model} automation={draft} isFinished={check.isPlannable} />
    </DefinitionDialog>
  );
}
