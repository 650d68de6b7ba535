import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useState, useTransition } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData, Values } from "@/lib/records/record";
import { recordAddress, recordPath } from "../../addresses";
import { useApi } from "../../api";
import { noteAdded } from "../../list/controller/list-address";
import type { RecordPanel } from "../../list/controller/use-record-panel";
import { refusalToast } from "../../refusal-toast";
import { toast } from "../../ui/toast";
import { canSave } from "../state/allowed";
import type { AfterSave } from "./form-menu";
import type { FormStart } from "../form-start";
import { closeRecord } from "../page/form-place";
import { isOwned, stateOf } from "../state/parts";
import type { RecordForm } from "../state/use-record-form";
import { useUndoSave } from "../saving/use-undo-save";

/** Asked before saving a copy that would not get all that was typed. */
export interface CopyQuestion {
  /** The labels of the relations whose changes would be left behind. */
  relations: string[];
  onConfirm(): void;
  onClose(): void;
}

/** Asked before saving a copy whose key or required unique values must be typed, because they cannot be generated. */
export interface KeyQuestion {
  fields: FieldView[];
  onConfirm(key: Values): void;
  onClose(): void;
}

export interface FormActions {
  /** True while the form is about to be replaced by another screen. */
  isLeaving: boolean;
  copyQuestion?: CopyQuestion;
  keyQuestion?: KeyQuestion;
  save(then: AfterSave, draft?: boolean): void;
  onDeleted(record: RecordData): void;
  onReverted(): void;
  /** Starts the form again from what is stored now. */
  reload(): void;
}

/** What happens after a save, a delete or a revert: the message shown, and where the user goes. */
export function useFormActions(
  model: ModelView,
  start: FormStart,
  editor: RecordForm,
  onRestart: () => void,
  panel?: RecordPanel,
): FormActions {
  const t = useTranslations("form");
  const router = useRouter();
  const api = useApi();
  const undoOf = useUndoSave(editor);
  const [uncopied, setUncopied] = useState<string[]>();
  const [keyStep, setKeyStep] = useState<"asked" | "refused">();
  const [isLeaving, startLeaving] = useTransition();

  // The refresh drops the pages that Back would otherwise show as they were before the change.
  const go = (navigate: () => void): void =>
    startLeaving(() => {
      navigate();
      router.refresh();
    });
  const save = async (then: AfterSave, draft?: boolean, key?: Values): Promise<void> => {
    // An undo would leave the rows that the record does not own as they are.
    const addsOnlyOwned = editor.rows.every((row) => row.record || isOwned(editor.main, row));
    const mayUndo = !editor.changesRows() || (addsOnlyOwned && editor.uncopied().length === 0);
    const saved = await editor.save({ asCopy: then === "copy", draft, key });
    setKeyStep(key && !saved ? "refused" : undefined);
    if (!saved) return;
    toast(
      t(saved.id === editor.main.record?.id ? "saved" : "created", { title: saved.title }),
      mayUndo ? undoOf(saved) : undefined,
    );
    if (saved.id !== start.record?.id) noteAdded(model, saved.id);
    if (then === "close") go(() => router.push(closeRecord(model, saved, panel)));
    else if (then === "another") go(() => (start.record ? router.push(`/m/${model.key}/new`) : onRestart()));
    else if (then === "stay" && start.record?.model === model.key) router.refresh();
    else go(() => router[then === "copy" ? "push" : "replace"](recordAddress(saved)));
  };
  const typedKey = editor.main.model.fields.filter((field) => {
    const { visible, required } = stateOf(editor.main, field);
    if (field.readOnly || field.random || !visible) return false;
    const isMissing = field.unique && !field.derived && !editor.isEdited(editor.main, field);
    return field.fixed || (isMissing && required && !editor.main.record?.draft);
  });
  const copy = (): void => (typedKey.length > 0 ? setKeyStep("asked") : void save("copy"));
  // Problems with anything but the key are shown in the form, which the dialog would cover.
  const isKeyRefused = editor.problems.some(({ path }) => typedKey.some(({ key }) => key === path));
  const asksKey = keyStep === "asked" || (keyStep === "refused" && isKeyRefused);
  return {
    isLeaving,
    keyQuestion: asksKey
      ? {
          fields: typedKey,
          onConfirm: (key) => void save("copy", undefined, key),
          onClose() {
            // They are about the copy, and would read as the original's.
            if (isKeyRefused) editor.clearProblems();
            setKeyStep(undefined);
          },
        }
      : undefined,
    copyQuestion: uncopied && {
      relations: uncopied,
      onConfirm() {
        setUncopied(undefined);
        copy();
      },
      onClose: () => setUncopied(undefined),
    },

    save(then, draft) {
      if (model.table?.readOnly || (then !== "copy" && !canSave(editor, start))) return;
      const lost = then === "copy" ? editor.uncopied() : [];
      if (lost.length > 0) setUncopied(lost);
      else if (then === "copy") copy();
      else void save(then, draft);
    },

    onDeleted(deleted) {
      const undo = (): Promise<void> =>
        api("POST", `${recordPath(deleted)}/restore`).then(
          () => router.push(recordAddress(deleted)),
          refusalToast,
        );
      toast(
        t("deleted", { title: deleted.title }),
        model.table ? undefined : { label: t("undo"), run: undo },
      );
      go(() => router.replace(closeRecord(model, deleted, panel)));
    },

    onReverted() {
      toast(t("reverted"));
      go(onRestart);
    },

    reload: () => go(onRestart),
  };
}
