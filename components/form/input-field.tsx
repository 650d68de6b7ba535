"use client";

import clsx from "clsx";
import { TriangleAlert } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useController } from "react-hook-form";
import type { RecordLink } from "@/lib/problems";
import type { FieldView } from "@/lib/records/model-view";
import { useApi } from "../api";
import { fieldUi } from "../fields";
import type { Picker } from "../fields/field-ui";
import { Labelled } from "../ui/labelled";
import { Link } from "../ui/link";
import { draftName } from "./form-start";
import type { RecordForm } from "./use-record-form";

interface InputFieldProps {
  editor: RecordForm;
  field: FieldView;
  onAdd?(search: string): void;
}

export function InputField({ editor, field, onAdd }: InputFieldProps): ReactNode {
  const t = useTranslations("form");
  const format = useFormatter();
  const api = useApi();
  const { model } = editor;
  const {
    field: { value, ref },
    fieldState: { error },
  } = useController({ control: editor.form.control, name: draftName(field) });
  const { visible, required, fits } = editor.stateOf(field);
  if (!visible && !error) return null;

  const { Input, wide } = fieldUi[field.valueType];
  const picker: Picker = {
    load: (search, cursor, signal) =>
      api(
        "POST",
        `models/${model.key}/choices/${field.key}`,
        { ...editor.unsaved(), search, cursor },
        signal,
      ),
    add: field.target?.actions.includes("create") && !field.target.singleton ? onAdd : undefined,
  };
  const link = field.target && (value as RecordLink | null);
  const narrowers = model.fields
    .filter(({ key }) => field.narrowedBy.includes(key))
    .map(({ label }) => label);
  const isFlagged = !fits && link && !error;
  const help = (isFlagged || field.help || narrowers.length > 0) && (
    <>
      {isFlagged && (
        <p role="status" className="flex gap-1 text-warning">
          <TriangleAlert className="mt-px size-3.5" />
          {t("noLongerFits")}
        </p>
      )}
      {field.help && <p>{field.help}</p>}
      {narrowers.length > 0 && <p>{t("narrowedBy", { fields: format.list(narrowers) })}</p>}
    </>
  );
  const open = link && (
    <Link
      href={`/m/${link.model}/${link.id}`}
      tabIndex={-1}
      className="link -my-0.5 flex h-6 items-center text-xs"
    >
      {t("open")}
    </Link>
  );
  return (
    <Labelled
      label={field.label}
      required={required && field.valueType !== "boolean"}
      help={help}
      error={error?.message}
      aside={open}
      className={clsx(wide && "col-span-full")}
    >
      {(control) => (
        <Input
          field={field}
          value={value}
          control={{ ...control, ref }}
          picker={picker}
          onChange={(draft) => editor.change(field, draft)}
        />
      )}
    </Labelled>
  );
}
