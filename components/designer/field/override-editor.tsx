"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { labelOf } from "@/lib/i18n/text";
import { sameJson } from "@/lib/json";
import { type Field, isStored, isWritableType, type Model, type Override } from "@/lib/models/definitions";
import { viewModel } from "@/lib/records/describe/model-view";
import { pathOf } from "@/lib/schema/blueprint";
import { fieldUi } from "../../fields";
import { readDraft, toDraft } from "../../fields/drafts";
import { useModelPicker } from "../../fields/reference/use-model-picker";
import { useViewerLocale } from "../../locale";
import { Problems } from "../../problems";
import { CheckboxRow } from "../../ui/controls";
import { EditingDialog } from "../../ui/editing-dialog";
import { Labelled } from "../../ui/labelled";
import { Notice } from "../../ui/notice";
import { useDesigner } from "../designer-context";
import { fieldsChange, patchOf } from "../editing/patches";
import { Languages, TextEditor } from "../naming/text-editor";
import { useCheckedChange } from "../editing/use-checked-change";
import { useDefaultValue } from "./use-default-value";
import { FIELD_PROPERTY } from "./use-field-draft";

/** What a subtype can change, for itself alone, about a field that it inherits. */
export function OverrideEditor({
  model,
  field,
  onClose,
}: {
  model: Model;
  field: Field;
  onClose(): void;
}): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const owner = catalog.findField(field.id)?.model ?? model;
  const [saved] = useState(() => ({
    key: field.key,
    ...catalog.definitions.models.find(({ id }) => id === model.id)?.overrides?.[field.id],
  }));
  const [view] = useState(
    () =>
      viewModel(rightsOf({ catalog, actor: operator }), model, locale)
        .fields.filter(({ id }) => id === field.id)
        .map((found) => ({ ...found, required: false }))[0],
  );
  const [draft, setDraft] = useState<Override & { key: string }>(saved);
  const [typed, setTyped] = useState<{ draft: unknown }>();
  const targets = view?.targets.map(({ key }) => key) ?? [];
  const picker = useModelPicker(targets);
  const savedDefault = useDefaultValue(draft.default, targets);

  const read = view && typed && readDraft(view, typed.draft, locale);
  const patch = patchOf(saved, {
    ...draft,
    ...(read && !read.problem && { default: read.value ?? undefined }),
  });
  const check = useCheckedChange(
    fieldsChange(model.key, [patch]),
    FIELD_PROPERTY,
    read?.problem ? [{ ...read.problem, path: pathOf(model, field, "default") }] : [],
  );
  const { Input } = fieldUi[field.type];
  const inherited =
    catalog.modelById(model.extends).overrides?.[field.id]?.readOnly ?? field.readOnly ?? false;
  return (
    <EditingDialog
      title={view?.label ?? field.key}
      isDirty={typed !== undefined || !sameJson(draft, saved)}
      busy={check.busy}
      onSubmit={() => check.submit(onClose)}
      onClose={onClose}
    >
      <Languages>
        <Notice tone="info">
          <p>{t("inheritedHelp", { model: labelOf(model, locale) })}</p>
          <a href={`/settings/models/${owner.key}`} className="link underline">
            {t("editIn", { model: labelOf(owner, locale) })}
          </a>
        </Notice>
        <Problems problems={check.problemsOutside(["default"])} />
        <TextEditor
          name={t("label")}
          placeholder={labelOf(field, locale)}
          value={draft.label}
          onChange={(label) => setDraft({ ...draft, label })}
        />
        <TextEditor name={t("help")} value={draft.help} onChange={(help) => setDraft({ ...draft, help })} />
        {view && isStored(field) && isWritableType(field) && (
          <Labelled label={t("default")} error={check.problemAt("default")?.message}>
            {(control) => (
              <Input
                field={view}
                control={control}
                picker={picker}
                value={typed ? typed.draft : toDraft(view, savedDefault, locale)}
                onChange={(value) => setTyped({ draft: value })}
              />
            )}
          </Labelled>
        )}
        {isWritableType(field) && (
          <CheckboxRow
            hint={t("flags.readOnly.help")}
            checked={draft.readOnly ?? inherited}
            onChange={({ target }) =>
              setDraft({ ...draft, readOnly: target.checked === inherited ? undefined : target.checked })
            }
          >
            {t("flags.readOnly.label")}
          </CheckboxRow>
        )}
      </Languages>
    </EditingDialog>
  );
}
