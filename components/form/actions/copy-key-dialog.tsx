"use client";

import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { Problems } from "../../problems";
import { EditingDialog } from "../../ui/editing-dialog";
import { InputField } from "../layout/input-field";
import type { KeyQuestion } from "./use-form-actions";
import { type RecordForm, useRecordForm } from "../state/use-record-form";

/** Asks for the key and the unique values of a copy, starting from the original's. */
export default function CopyKeyDialog({
  original,
  fields,
  onConfirm,
  onClose,
}: KeyQuestion & { original: RecordForm }): ReactNode {
  const t = useTranslations("form");
  const [{ model, start }] = useState(() => ({
    model: { ...original.main.model, fields, relations: [], reactive: false },
    start: { values: original.main.preview.values, fields: {}, prefilled: fields.map(({ key }) => key) },
  }));
  const editor = useRecordForm(model, start);
  const format = useFormatter();
  const uniques = fields.filter(({ fixed }) => !fixed).map(({ label }) => label);
  return (
    <EditingDialog
      title={t("saveAsNew")}
      place="center"
      isDirty={false}
      busy={original.isSaving}
      onSubmit={() => onConfirm(editor.unsaved(editor.main).values)}
      onClose={onClose}
    >
      {fields.some(({ fixed }) => fixed) && <p className="text-muted">{t("copyNeedsKey")}</p>}
      {uniques.length > 0 && (
        <p className="text-muted">{t("copyNeedsValue", { fields: format.list(uniques) })}</p>
      )}
      <Problems problems={original.problems} />
      {editor.main.inputs.map((field) => (
        <InputField key={field.id} editor={editor} part={editor.main} field={field} canAdd={false} />
      ))}
    </EditingDialog>
  );
}
