"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import { labelOf } from "@/lib/i18n/text";
import type { Field, Model } from "@/lib/models/definitions";
import { isAdopted, readOnlyCause } from "@/lib/models/tables";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { PlanDialog } from "../../changes/plan-dialog";
import { carriedDisplay } from "../../conditions/values/number-display";
import { useViewerLocale } from "../../locale";
import { Problems } from "../../problems";
import { Button } from "../../ui/button";
import { EditingDialog } from "../../ui/editing-dialog";
import { RemoveButton } from "../../ui/remove-button";
import { ColumnControl } from "./column-control";
import { Dependents } from "./dependents";
import { useDesigner } from "../designer-context";
import { CONDITIONS, FieldConditions, FieldRules, FLAGS } from "./field-rules";
import { Naming } from "../naming";
import { fieldsChange } from "../editing/patches";
import { RowsEditor } from "../rows/rows-editor";
import { PREFIX_SETTINGS, SequenceControls } from "./sequence-controls";
import { SettingControl } from "./setting-control";
import { SiblingFields } from "./sibling-fields";
import { suggestReverse } from "./suggest-reverse";
import { mayBeTarget, typesFor } from "./table-limits";
import { Languages, TextEditor } from "../naming/text-editor";
import { TypeSummary, TypeTiles } from "./type-tiles";
import { useFieldDraft } from "./use-field-draft";

interface FieldEditorProps {
  model: Model;
  /** Absent for a new one. */
  field?: Field;
  onClose(): void;
}

export function FieldEditor({ model, field, onClose }: FieldEditorProps): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const editor = useFieldDraft(model, field);
  const [isPickingType, setPickingType] = useState(!field);
  const [isAddingRows, setAddingRows] = useState(false);
  const [isRemoving, setRemoving] = useState(false);
  // Some controls keep their own state, so they are reset when another field is copied.
  const [copies, setCopies] = useState(0);
  const copy = (other: FieldBlueprint): void => {
    editor.copy(other);
    setCopies(copies + 1);
  };
  const { draft, check, set } = editor;
  const { settings, generated } = fieldTypes[draft.type];
  const hasPrefix = "prefixFormula" in settings;
  const isBuiltIn = field?.accountColumn !== undefined;
  const name = field && labelOf(field, locale);
  const typeLimit = field?.columns ? "typesOfColumn" : readOnlyCause(model) && "typesOfReadOnly";
  const placed = [
    "key",
    "column",
    "label",
    "help",
    "default",
    ...FLAGS,
    ...CONDITIONS,
    ...Object.keys(settings),
  ];

  if (isAddingRows) {
    return <RowsEditor parent={model} onChangeType={() => setAddingRows(false)} onClose={onClose} />;
  }
  const removeButton = field && !isBuiltIn && (
    <RemoveButton onClick={() => setRemoving(true)}>{t("removeField")}</RemoveButton>
  );
  const details = (
    <Languages>
      <Problems problems={check.problemsOutside(placed)} />
      <div className="flex items-center gap-2.5 rounded-lg border p-2.5">
        <TypeSummary type={draft.type} customType={draft.customType} />
        {!isBuiltIn && <Button onClick={() => setPickingType(true)}>{t("changeType")}</Button>}
      </div>
      {isAdopted(model) && <ColumnControl model={model} isNew={!field} editor={editor} />}
      <Naming
        kind="field"
        value={draft}
        isNew={!field}
        isFixed={isBuiltIn}
        taken={model.fields.map(({ key }) => key)}
        check={check}
        onChange={set}
      />
      {!field && <SiblingFields model={model} draft={draft} onCopy={copy} />}
      {!isBuiltIn && (
        <div key={copies} className="grid gap-4 empty:hidden @md:grid-cols-2">
          {hasPrefix && <SequenceControls model={model} field={field} editor={editor} />}
          {Object.entries(settings)
            .filter(([key]) => !hasPrefix || !PREFIX_SETTINGS.includes(key))
            .map(([key, setting]) => (
              <SettingControl
                key={key}
                name={key}
                setting={setting}
                model={model}
                field={draft}
                problem={check.problemAt(key)}
                onChange={(value) =>
                  set({
                    [key]: value,
                    ...(key === "formula" && carriedDisplay(catalog, model.key, draft, String(value ?? ""))),
                    ...(key === "to" &&
                      (!field || field.columns) &&
                      !draft.to && { reverse: suggestReverse(catalog, model, value) }),
                  })
                }
              />
            ))}
        </div>
      )}
      {!generated && !isBuiltIn && <FieldRules model={model} editor={editor} />}
      <TextEditor
        name={t("help")}
        value={draft.help}
        error={check.problemAt("help")?.message}
        onChange={(help) => set({ help })}
      />
      {!isBuiltIn && <FieldConditions model={model} editor={editor} />}
      {field && <Dependents field={field} className="border-t pt-3" />}
    </Languages>
  );
  return (
    <EditingDialog
      title={name ?? t("newField")}
      isDirty={editor.isDirty}
      busy={check.busy}
      aside={removeButton}
      onSubmit={isPickingType ? undefined : () => check.submit(onClose)}
      onClose={onClose}
    >
      {isPickingType ? (
        <>
          {typeLimit && <p className="text-muted">{t(`table.${typeLimit}`)}</p>}
          <TypeTiles
            types={typesFor(model, field)}
            current={field && draft}
            onPick={({ type, customType }) => {
              editor.setType(type, customType);
              setPickingType(false);
            }}
            onPickRows={
              !field && mayBeTarget(model, []) && !readOnlyCause(model)
                ? () => setAddingRows(true)
                : undefined
            }
          />
        </>
      ) : (
        details
      )}
      {check.review && <PlanDialog title={t("changeTitle", { name: name ?? "" })} {...check.review} />}
      {isRemoving && field && (
        <PlanDialog
          title={t("removeTitle", { name: name ?? "" })}
          request={{ blueprint: fieldsChange(model.key, [{ key: field.key, remove: true }]) }}
          removes={field.columns ? "column" : "field"}
          onApplied={onClose}
          onClose={() => setRemoving(false)}
        />
      )}
    </EditingDialog>
  );
}
