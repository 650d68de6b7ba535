"use client";

import { Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { pluralOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { actions, type FieldList, fieldLists } from "@/lib/models/roles";
import type { GrantBlueprint, RoleBlueprint } from "@/lib/schema/blueprint";
import { useDesigner } from "../designer/designer-context";
import { FormulaInput } from "../designer/formula-input";
import { KeyList } from "../designer/key-list";
import { useViewerLocale } from "../locale";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { CheckboxRow, Select } from "../ui/controls";
import { EditingDialog } from "../ui/editing-dialog";
import { Labelled } from "../ui/labelled";
import { fieldOptions } from "./field-options";
import { type GrantDraft, useGrantDraft } from "./use-grant-draft";

function ModelControl({ editor }: { editor: GrantDraft }): ReactNode {
  const t = useTranslations();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  return (
    <Labelled label={t("roles.model")} help={t("roles.modelHelp")} required>
      {(control) => (
        <Select
          {...control}
          value={editor.draft.model}
          onChange={({ target }) => editor.setModel(target.value)}
        >
          <option value="">{t("inputs.pick")}</option>
          {catalog.models.map((model) => (
            <option key={model.id} value={model.key}>
              {pluralOf(model, locale)}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

function ActionsControl({ editor: { draft, set } }: { editor: GrantDraft }): ReactNode {
  const t = useTranslations("roles");
  return (
    <fieldset>
      <legend className="mb-1 font-medium">{t("may")}</legend>
      <div className="grid grid-cols-2 @md:grid-cols-3">
        {actions.map((action) => (
          <CheckboxRow
            key={action}
            checked={draft.actions.includes(action)}
            onChange={({ target }) =>
              set({
                actions: actions.filter((other) =>
                  other === action ? target.checked : draft.actions.includes(other),
                ),
              })
            }
          >
            {t(`actions.${action}`)}
          </CheckboxRow>
        ))}
      </div>
    </fieldset>
  );
}

function FieldsControl({
  model,
  list,
  editor,
}: {
  model: Model;
  list: FieldList;
  editor: GrantDraft;
}): ReactNode {
  const t = useTranslations();
  const chosen = editor.draft[list] ?? [];
  const options = fieldOptions(useDesigner().catalog, model, list, chosen, useViewerLocale());
  if (options.length === 0) return null;
  return (
    <Labelled
      label={t(`roles.lists.${list}.label`)}
      help={t(`roles.lists.${list}.help`)}
      error={editor.check.problemAt(list)?.message}
    >
      {(control) => (
        <KeyList
          control={control}
          options={options}
          value={chosen}
          addLabel={t("designer.addAnother")}
          onChange={(keys) => editor.set({ [list]: keys.length > 0 ? keys : undefined })}
        />
      )}
    </Labelled>
  );
}

interface GrantEditorProps {
  role: RoleBlueprint;
  /** Absent for a new one. */
  grant?: GrantBlueprint;
  onClose(): void;
}

export function GrantEditor({ role, grant, onClose }: GrantEditorProps): ReactNode {
  const t = useTranslations("roles");
  const locale = useViewerLocale();
  const editor = useGrantDraft(role, grant, onClose);
  const { draft, check } = editor;
  const model = useDesigner().catalog.models.find(({ key }) => key === draft.model);

  // Removing a grant touches no record, so the toast's Undo is guard enough.
  const removeButton = grant && (
    <Button variant="ghost" icon={Trash2} disabled={editor.busy} className="-ms-2" onClick={editor.remove}>
      {t("removeGrant")}
    </Button>
  );
  return (
    <EditingDialog
      title={grant && model ? t("grantOn", { model: pluralOf(model, locale) }) : t("newGrant")}
      isDirty={editor.isDirty}
      busy={editor.busy}
      aside={removeButton}
      onSubmit={model && editor.save}
      onClose={onClose}
    >
      <Problems problems={[...editor.problems, ...check.problemsOutside(["where", ...fieldLists])]} />
      {!grant && <ModelControl editor={editor} />}
      <ActionsControl editor={editor} />
      {model && (
        <>
          <FormulaInput
            label={t("where")}
            help={t("whereHelp")}
            subject={model}
            gives="condition"
            offersUser
            value={draft.where}
            problem={check.problemAt("where")}
            onChange={(where) => editor.set({ where })}
          />
          {fieldLists.map((list) => (
            <FieldsControl key={list} model={model} list={list} editor={editor} />
          ))}
        </>
      )}
    </EditingDialog>
  );
}
