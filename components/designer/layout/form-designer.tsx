"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useMemo } from "react";
import type { Model } from "@/lib/models/definitions";
import { useDesigner } from "../designer-context";
import { FormPreview, type PreviewedForm } from "../model/form-preview";
import { ModelHeader } from "../model/model-header";
import { SaveBar } from "../editing/save-bar";
import { Languages } from "../naming/text-editor";
import { Workbench } from "../workbench";
import { fieldChoice } from "./choices";
import { InlineList } from "./inline-list";
import { Part } from "./part";
import { PickedList } from "./picked-list";
import { SectionList } from "./section-list";
import { useFormLayout } from "./use-form-layout";

function Designer({ model, form }: { model: Model; form: PreviewedForm }): ReactNode {
  const t = useTranslations();
  const parent = useDesigner().catalog.findModel(model.extends);
  const { change, own, sections, inlines, setHeader, setSections, setInlines } = useFormLayout(model);
  // The fields stay the same objects, so what was typed into the preview stays while they move.
  const view = useMemo(
    () => ({ ...form.view, sections: change.view.sections, relations: change.view.relations }),
    [form.view, change.view],
  );
  const children = view.relations.filter(
    ({ isManyToMany, target }) => !isManyToMany && !target.table?.readOnly,
  );
  return (
    <>
      <ModelHeader model={model} />
      <Workbench previewTitle={t("designer.preview")} preview={<FormPreview {...form} view={view} />}>
        <fieldset role="none" disabled={change.busy} className="min-w-0 space-y-4">
          <Part
            title={t("layout.header")}
            help={t("layout.headerHelp")}
            parent={parent}
            isSet={own?.header !== undefined}
            onReset={() => setHeader(null)}
          >
            <PickedList
              choices={view.fields.map(fieldChoice)}
              picked={change.view.header}
              addLabel={t("layout.addToHeader")}
              onChange={setHeader}
            />
          </Part>
          <Part
            title={t("layout.sections")}
            help={t("layout.sectionsHelp")}
            parent={parent}
            isSet={own?.sections !== undefined}
            onReset={() => setSections(null)}
          >
            <Languages>
              <SectionList sections={sections} fields={view.fields.map(fieldChoice)} onChange={setSections} />
            </Languages>
          </Part>
          {children.length > 0 && (
            <Part
              title={t("designer.inlines")}
              help={t("designer.inlinesHelp")}
              parent={parent}
              isSet={own?.inlines !== undefined}
              onReset={() => setInlines(null)}
            >
              <InlineList relations={children} inlines={inlines} onChange={setInlines} />
            </Part>
          )}
        </fieldset>
      </Workbench>
      <SaveBar {...change} />
    </>
  );
}

export function FormDesigner(form: PreviewedForm): ReactNode {
  const model = useDesigner().catalog.models.find(({ key }) => key === form.view.key);
  return model && <Designer model={model} form={form} />;
}
