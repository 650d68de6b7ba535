"use client";

import clsx from "clsx";
import { TriangleAlert } from "lucide-react";
import dynamic from "next/dynamic";
import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, useCallback, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { useController } from "react-hook-form";
import { kindOf } from "@/lib/fields/traits";
import type { RecordLink } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import { recordAddress } from "../../addresses";
import { fieldUi } from "../../fields";
import { chosenIn } from "../../fields/reference/unchosen";
import { useViewerLocale } from "../../locale";
import { Labelled } from "../../ui/labelled";
import { retryImport } from "../../ui/retry-import";
import { draftName, isGivenOnSave, type Part, shownDraft, shownField, stateOf } from "../state/parts";
import { usePicker } from "../related/use-picker";
import type { RecordForm } from "../state/use-record-form";

const AddRecordDrawer = dynamic(() => retryImport(() => import("../related/add-record-drawer")), {
  loading: () => null,
});

interface InputFieldProps {
  editor: RecordForm;
  part: Part;
  field: FieldView;
  canAdd: boolean;
  /** For a cell of an inline row, whose column has the label and the help. It names the input for those who cannot see that. */
  cellLabel?: string;
}

export function InputField({ editor, part, field, canAdd, cellLabel }: InputFieldProps): ReactNode {
  const t = useTranslations("form");
  const format = useFormatter();
  const locale = useViewerLocale();
  const [adding, setAdding] = useState<{ search: string }>();
  const [defaultValue] = useState(() => shownDraft(part, field, locale));
  const {
    field: { value = defaultValue, ref },
    fieldState: { error },
  } = useController({ control: editor.control, name: draftName(part, field), defaultValue });
  const picker = usePicker(editor, part, field, canAdd ? (search) => setAdding({ search }) : undefined);

  // A default that arrives under the cursor is selected, so that typing replaces it rather than adds to it.
  const input = useRef<HTMLElement>(null);
  const selectSuggestion = useEffectEvent(() => {
    const element = input.current;
    const isText = element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
    if (isText && element === document.activeElement && editor.isSuggested(part, field)) element.select();
  });
  useLayoutEffect(() => selectSuggestion(), [value]);
  const attach = useCallback(
    (element: HTMLElement | null) => {
      input.current = element;
      ref(element);
    },
    [ref],
  );

  const { visible, required, fits } = stateOf(part, field);
  if (!visible && !error) return null;

  const { Input, wide, withLink = (_: unknown, link: RecordLink) => link } = fieldUi[field.valueType];
  const link = field.valueType === "reference" && (chosenIn(value) as RecordLink | null);
  const narrowers = part.model.fields
    .filter(({ key }) => field.narrowedBy.includes(key))
    .map(({ label }) => label);
  const flag = !fits && value !== null && !error && (
    <p role="status" className="flex gap-1 text-warning">
      <TriangleAlert className="mt-px size-3.5" />
      {t("noLongerFits")}
    </p>
  );
  const notes = cellLabel
    ? []
    : [
        field.help,
        isGivenOnSave(part, field) && (part.model.table ?? field.random) && t("filledIn"),
        narrowers.length > 0 && t("narrowedBy", { fields: format.list(narrowers) }),
      ].filter(Boolean);
  const help = (flag || notes.length > 0) && (
    <>
      {flag}
      {notes.map((note, index) => (
        <p key={index}>{note}</p>
      ))}
    </>
  );
  const open = link && !cellLabel && (
    <a href={recordAddress(link)} tabIndex={-1} className="link -my-0.5 flex h-6 items-center text-xs">
      {t("open")}
    </a>
  );
  const change = (draft: unknown): void => editor.change(part, field, draft);
  return (
    <>
      <Labelled
        label={cellLabel ?? field.label}
        hidesLabel={cellLabel !== undefined}
        required={required && kindOf(field.valueType) !== "boolean" && !isGivenOnSave(part, field)}
        help={help}
        error={error?.message}
        aside={open}
        className={clsx((wide || field.steps) && "col-span-full")}
      >
        {(control) => (
          <Input
            field={shownField(part, field)}
            value={value}
            control={{ ...control, ref: attach }}
            picker={picker}
            onChange={change}
          />
        )}
      </Labelled>
      {adding && (
        <AddRecordDrawer
          field={field}
          search={adding.search}
          opener={part}
          renderInput={(form, own) => <InputField editor={form} part={form.main} field={own} canAdd />}
          onAdded={(added) => change(withLink(value, added))}
          onClose={() => setAdding(undefined)}
        />
      )}
    </>
  );
}
