"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Model, Rule } from "@/lib/models/definitions";
import { DefinitionDialog } from "../editing/definition-dialog";
import { rulesChange } from "../editing/patches";
import { ruleControls } from "./rule-controls";
import { AddLanguage, TextEditor } from "../naming/text-editor";
import { useRuleDraft } from "./use-rule-draft";

interface RuleEditorProps {
  model: Model;
  type: Rule["type"];
  /** Absent for a new one. */
  rule?: Rule;
  onClose(): void;
}

const PLACED = ["fields", "start", "end", "per", "where", "formula", "message"];

export function RuleEditor({ model, type, rule, onClose }: RuleEditorProps): ReactNode {
  const t = useTranslations("designer.rules");
  const editor = useRuleDraft(model, type, rule);
  const { draft, check, set } = editor;
  const Controls = ruleControls[type];

  return (
    <DefinitionDialog
      title={t(`types.${type}.name`)}
      lead={
        <>
          {t(`types.${type}.line`)} {model.table && t("onlyHere")}
        </>
      }
      isDirty={editor.isDirty}
      check={check}
      placed={PLACED}
      removal={
        rule && { label: t("remove"), blueprint: rulesChange(model.key, [{ key: draft.key, remove: true }]) }
      }
      onClose={onClose}
    >
      <Controls model={model} editor={editor} />
      <TextEditor
        name={t("message")}
        help={t(`types.${type}.messageHelp`)}
        error={check.problemAt("message")?.message}
        aside={<AddLanguage />}
        isStacked
        value={draft.message}
        onChange={(message) => set({ message })}
      />
    </DefinitionDialog>
  );
}
