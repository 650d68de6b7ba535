"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/json";
import type { Model } from "@/lib/models/definitions";
import type { LockBlueprint } from "@/lib/schema/blueprint";
import { exportLock } from "@/lib/schema/merge/record-lock";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { DefinitionDialog } from "../editing/definition-dialog";
import { modelChange, patchOf } from "../editing/patches";
import { useCheckedChange } from "../editing/use-checked-change";
import { FormulaInput } from "../formula/formula-input";
import { KeyList } from "../naming/key-list";
import { AddLanguage, TextEditor } from "../naming/text-editor";
import { useExceptions } from "./use-exceptions";

const LOCK_PROPERTY = /^models\.\w+\.lock\.(\w+)/;

export function LockEditor({ model, onClose }: { model: Model; onClose(): void }): ReactNode {
  const t = useTranslations("designer");
  const { catalog } = useDesigner();
  const [saved] = useState((): Partial<LockBlueprint> => exportLock(catalog, model) ?? {});
  const [draft, setDraft] = useState(saved);
  const set = (change: Partial<LockBlueprint>): void => setDraft({ ...draft, ...change });
  const lock = { ...patchOf({ key: "", ...saved }, { key: "", ...draft }), key: undefined };
  const check = useCheckedChange(modelChange({ key: model.key, lock }), LOCK_PROPERTY);
  const options = useExceptions(model);
  const problem = check.problemAt("when");

  return (
    <DefinitionDialog
      title={t("lock.title")}
      lead={t("lock.line")}
      isDirty={!sameJson(draft, saved)}
      check={check}
      placed={["when", "except", "message"]}
      removal={
        model.lock && { label: t("lock.remove"), blueprint: modelChange({ key: model.key, lock: null }) }
      }
      onClose={onClose}
    >
      <FormulaInput
        label={t("lock.when")}
        subject={model}
        gives="condition"
        required
        suggest={() => []}
        value={draft.when}
        problem={problem?.code === "setting_missing" ? { ...problem, message: t("lock.missing") } : problem}
        onChange={(when) => set({ when })}
      />
      <Labelled
        label={t("lock.except")}
        help={t("lock.exceptHelp")}
        error={check.problemAt("except")?.message}
      >
        {(control) => (
          <KeyList
            control={control}
            options={options}
            value={draft.except ?? []}
            addLabel={t("addAnother")}
            onChange={(except) => set({ except: except.length > 0 ? except : undefined })}
          />
        )}
      </Labelled>
      <TextEditor
        name={t("rules.message")}
        help={t("lock.messageHelp")}
        error={check.problemAt("message")?.message}
        aside={<AddLanguage />}
        isStacked
        value={draft.message}
        onChange={(message) => set({ message })}
      />
    </DefinitionDialog>
  );
}
