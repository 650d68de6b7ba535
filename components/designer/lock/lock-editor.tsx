"use client";

import { Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/json";
import type { Model } from "@/lib/models/definitions";
import type { LockBlueprint } from "@/lib/schema/blueprint";
import { exportLock } from "@/lib/schema/merge/record-lock";
import { useSchemaChange } from "../../changes/use-schema-change";
import { Problems } from "../../problems";
import { Button } from "../../ui/button";
import { EditingDialog } from "../../ui/editing-dialog";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { modelChange, patchOf } from "../editing/patches";
import { useCheckedChange } from "../editing/use-checked-change";
import { FormulaInput } from "../formula/formula-input";
import { KeyList } from "../naming/key-list";
import { AddLanguage, Languages, TextEditor } from "../naming/text-editor";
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
  const removal = useSchemaChange();
  const options = useExceptions(model);
  const problem = check.problemAt("when");

  const remove = (): Promise<void> =>
    removal.apply({ blueprint: modelChange({ key: model.key, lock: null }) }, { onApplied: onClose });
  const removeButton = model.lock && (
    <Button variant="ghost" icon={Trash2} busy={removal.busy} className="-ms-2" onClick={remove}>
      {t("lock.remove")}
    </Button>
  );
  return (
    <EditingDialog
      title={t("lock.title")}
      isDirty={!sameJson(draft, saved)}
      busy={check.busy}
      aside={removeButton}
      onSubmit={() => check.submit(onClose)}
      onClose={onClose}
    >
      <Languages>
        <p className="text-muted">{t("lock.line")}</p>
        <Problems problems={[...check.problemsOutside(["when", "except", "message"]), ...removal.problems]} />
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
      </Languages>
    </EditingDialog>
  );
}
