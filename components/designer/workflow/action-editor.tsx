"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { ActionBlueprint } from "@/lib/schema/blueprint";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";
import { DefinitionDialog } from "../editing/definition-dialog";
import { FormulaInput } from "../formula/formula-input";
import { Naming } from "../naming";
import { TextEditor } from "../naming/text-editor";
import { actionsChange, takenActionKeys } from "./actions";
import { usesInput } from "./inputs";
import { InputsEditor } from "./inputs-editor";
import { problemsIn } from "./problems";
import { RunnersControl } from "./runners-control";
import { StepsEditor } from "./steps/steps-editor";
import { useActionDraft } from "./use-action-draft";
import { useInputVariables } from "./use-input-variables";

interface ActionEditorProps {
  model: Model;
  /** Absent for a new one. */
  action?: ActionBlueprint;
  onClose(): void;
}

const PLACED = ["key", "label", "when", "confirm", "ask", "steps"];

export function ActionEditor({ model, action, onClose }: ActionEditorProps): ReactNode {
  const t = useTranslations("workflow.editor");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const { draft, runners, isDirty, check, set, setRunners } = useActionDraft(model, action);
  const variables = useInputVariables(draft.ask ?? []);
  const { problems } = check;
  return (
    <DefinitionDialog
      title={action ? labelOf(action, locale) : t("new")}
      isDirty={isDirty}
      check={check}
      placed={PLACED}
      removal={
        action && {
          label: t("remove"),
          blueprint: actionsChange(model.key, [{ key: action.key, remove: true }]),
        }
      }
      onClose={onClose}
    >
      <Naming
        kind="action"
        value={draft}
        isNew={!action}
        taken={takenActionKeys(catalog, model)}
        keyHelp={t(action ? "renameHelp" : "keyHelp")}
        check={check}
        onChange={set}
      />
      <FormulaInput
        label={t("when")}
        help={t("whenHelp")}
        subject={model}
        gives="condition"
        offersUser
        value={draft.when}
        problem={check.problemAt("when")}
        onChange={(when) => set({ when })}
      />
      <RunnersControl label={t("runners")} model={model} value={runners} onChange={setRunners} />
      <TextEditor
        name={t("confirm")}
        help={t("confirmHelp")}
        error={check.problemAt("confirm")?.message}
        isStacked
        value={draft.confirm}
        onChange={(confirm) => set({ confirm })}
      />
      <hr />
      <InputsEditor
        model={model}
        value={draft.ask ?? []}
        isKeyFixed={(key) =>
          usesInput(draft.steps, key) || (action?.ask?.some((old) => old.key === key) ?? false)
        }
        problems={problemsIn(problems, "ask")}
        onChange={(ask) => set({ ask: ask.length > 0 ? ask : undefined })}
      />
      <hr />
      <StepsEditor
        scope={{ subject: model, variables }}
        value={draft.steps}
        problems={problemsIn(problems, "steps")}
        onChange={(steps) => set({ steps })}
      />
    </DefinitionDialog>
  );
}
