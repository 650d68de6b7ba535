"use client";

import { Popover } from "@base-ui/react/popover";
import clsx from "clsx";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, type ReactNode, Suspense, useEffect, useRef, useState } from "react";
import { useFormState } from "react-hook-form";
import { sameJson } from "@/lib/json";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import { fieldUi } from "../../../fields";
import CollisionDialog from "../../../form/conflicts/collision-dialog";
import { InputField } from "../../../form/layout/input-field";
import { draftName, stateOf } from "../../../form/state/parts";
import { type RecordForm, useRecordForm } from "../../../form/state/use-record-form";
import { useUndoSave } from "../../../form/saving/use-undo-save";
import { Problems } from "../../../problems";
import { Button } from "../../../ui/button";
import { closingOnEscape } from "../../../ui/escape";
import { Form } from "../../../ui/form";
import { LeaveGuard } from "../../../ui/leave-guard";
import { ProgressBar } from "../../../ui/progress-bar";
import { toast } from "../../../ui/toast";
import { useList } from "../../controller/list-context";
import { anchorAt } from "./cell-anchor";
import type { TypeAhead } from "./type-ahead";
import type { EditedCell } from "./use-cell-editing";
import { type CellStart, useCellStart } from "./use-cell-start";

/** A cell is edited in its record's form, of which only that field shows. So the same rules and questions apply. */

interface CellEditorProps {
  cell: EditedCell;
  onSaved(record: RecordData): void;
  onClose(): void;
}

/**
 * The other fields that stand in the way of saving, or whose defaults follow the edit. They stay once shown, so that
 * they can be put right here.
 */
function useAffectedFields({ main, control, isDirty }: RecordForm, edited: FieldView): FieldView[] {
  const { errors } = useFormState({ control });
  const [keys, setKeys] = useState<string[]>([]);
  const others = main.inputs.filter((field) => field !== edited);
  const follows = ({ derived, key }: FieldView): boolean =>
    edited.valueType === "reference" &&
    derived &&
    !sameJson(valueOf(main.preview.values, key), valueOf(main.record?.values ?? {}, key));
  const found = others.filter(
    (field) =>
      !keys.includes(field.key) &&
      (errors[draftName(main, field)] || (isDirty && (!stateOf(main, field).fits || follows(field)))),
  );
  if (found.length > 0) setKeys([...keys, ...found.map(({ key }) => key)]);
  return others.filter(({ key }) => keys.includes(key));
}

interface InputsProps {
  editor: RecordForm;
  field: FieldView;
  typeAhead: TypeAhead;
}

function Inputs({ editor, field, typeAhead }: InputsProps): ReactNode {
  const others = useAffectedFields(editor, field);
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const input = top.current?.querySelector<HTMLElement>("input:not([hidden]), textarea, select, button");
    input?.focus();
    if (input instanceof HTMLInputElement) input.select();
    if (input instanceof HTMLTextAreaElement) input.setSelectionRange(input.value.length, input.value.length);
    typeAhead.finish(input);
  }, [typeAhead]);
  return (
    <div ref={top} className="space-y-2">
      <InputField editor={editor} part={editor.main} field={field} cellLabel={field.label} canAdd />
      <Suspense>
        {others.map((other) => (
          <InputField key={other.id} editor={editor} part={editor.main} field={other} canAdd />
        ))}
      </Suspense>
      <Problems problems={editor.problems} />
    </div>
  );
}

function CellForm({ model, start, cell, onSaved, onClose }: CellStart & CellEditorProps): ReactNode {
  const t = useTranslations();
  const router = useRouter();
  const editor = useRecordForm(model, start);
  const undoOf = useUndoSave(editor);
  const { main, isDirty, isSaving, question } = editor;
  const [anchor] = useState(() => anchorAt(cell.element));
  const [field] = useState(() =>
    main.inputs.find((input) => input.key === cell.fieldKey && stateOf(main, input).visible),
  );

  const save = async (): Promise<void> => {
    if (!isDirty) return onClose();
    const saved = await editor.save();
    if (!saved) return;
    toast(t("form.saved", { title: saved.title }), undoOf(saved));
    onSaved(saved);
    onClose();
    router.refresh();
  };
  // Enter does not submit from a list of options, and starts a new line in a long text.
  const saveOnEnter = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, target, currentTarget } = event;
    if (key !== "Enter" || !currentTarget.contains(target as Node)) return;
    if (!ctrlKey && !metaKey && !(target instanceof HTMLSelectElement)) return;
    event.preventDefault();
    void save();
  };
  const giveUp = (): void => void (isSaving || onClose());
  const dismiss = (_: boolean, { reason, cancel }: Popover.Root.ChangeEventDetails): void =>
    isSaving || (isDirty && reason !== "escape-key") ? cancel() : onClose();

  return (
    <Popover.Root open modal onOpenChange={dismiss}>
      <Popover.Portal>
        <Popover.Positioner
          anchor={anchor}
          align="start"
          sideOffset={({ anchor }) => -anchor.height - 5}
          alignOffset={-5}
          collisionPadding={8}
          className="z-30"
        >
          <Popover.Popup
            data-modal
            aria-label={t("list.editing", { title: cell.record.title })}
            initialFocus={!field}
            finalFocus={() => cell.element}
            onKeyDown={saveOnEnter}
            onKeyDownCapture={closingOnEscape(giveUp)}
            className={clsx(
              "floating max-h-(--available-height) max-w-[calc(100vw-1rem)] overflow-y-auto p-1.5",
              field && fieldUi[field.valueType].wide ? "w-112" : "w-[max(17rem,var(--anchor-width)+10px)]",
            )}
          >
            <Form onSubmit={save} className="space-y-1.5">
              <Suspense fallback={<div className="control" />}>
                {field ? (
                  <Inputs editor={editor} field={field} typeAhead={cell.typeAhead} />
                ) : (
                  <p className="p-1.5">{t("list.notEditable")}</p>
                )}
              </Suspense>
              <div className="flex justify-end gap-1">
                <Popover.Close render={<Button variant="ghost" className="h-7!" />} onClick={giveUp}>
                  {t(field ? "common.cancel" : "common.close")}
                </Popover.Close>
                {field && (
                  <Button type="submit" variant="primary" busy={isSaving} className="h-7!">
                    {t("common.save")}
                  </Button>
                )}
              </div>
            </Form>
          </Popover.Popup>
        </Popover.Positioner>
      </Popover.Portal>
      {question && <CollisionDialog {...question} />}
      {isDirty && !isSaving && <LeaveGuard />}
    </Popover.Root>
  );
}

export default function CellEditor(props: CellEditorProps): ReactNode {
  const loaded = useCellStart(useList().model, props.cell.record, props.onClose);
  return loaded ? <CellForm {...props} {...loaded} /> : <ProgressBar />;
}
