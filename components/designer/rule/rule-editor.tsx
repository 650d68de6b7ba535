"use client";

import { Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Model, Rule } from "@/lib/models/definitions";
import { useSchemaChange } from "../../changes/use-schema-change";
import { Problems } from "../../problems";
import { Button } from "../../ui/button";
import { EditingDialog } from "../../ui/editing-dialog";
import { rulesChange } from "../editing/patches";
import { ruleControls } from "./rule-controls";
import { AddLanguage, Languages, TextEditor } from "../naming/text-editor";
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
  const removal = useSchemaChange();
  const { draft, check, set } = editor;
  const Controls = ruleControls[type];

  // Removing a rule changes no record, so the toast's Undo is enough protection.
  const remove = (): Promise<void> =>
    removal.apply(
      { blueprint: rulesChange(model.key, [{ key: draft.key, remove: true }]) },
      { onApplied: onClose },
    );
  const removeButton = rule && (
    <Button variant="ghost" icon={Trash2} busy={removal.busy} className="-ms-2" onClick={remove}>
      {t("remove")}
    </Button>
  );
  return (
    <EditingDialog
      title={t(`types.${type}.name`)}
      isDirty={editor.isDirty}
      busy={check.busy}
      aside={removeButton}
      onSubmit={() => check.submit(onClose)}
      onClose={onClose}
    >
      <Languages>
        <p className="text-muted">
          {t(`types.${type}.line`)} {model.table && t("onlyHere")}
        </p>
        <Problems problems={[...check.problemsOutside(PLACED), ...removal.problems]} />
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
      </Languages>
    </EditingDialog>
  );
}
