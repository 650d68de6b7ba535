"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { ListLayout, Model } from "@/lib/models/definitions";
import { useDesigner } from "../designer-context";
import { ModelHeader } from "../model/model-header";
import { SaveBar } from "../editing/save-bar";
import { Workbench } from "../workbench";
import { fieldChoice } from "./choices";
import { ListPreview } from "./list-preview";
import { Part } from "./part";
import { PickedList } from "./picked-list";
import { SharedViews, type ViewDraft } from "./shared-views";
import { SortList } from "./sort-list";
import { useLayoutChange } from "./use-layout-change";

/** Only what was touched. Null, like an empty list, goes back to the default. */
type ListDraft = Partial<Record<keyof ListLayout, string[] | string | null>>;

function Designer({ model }: { model: Model }): ReactNode {
  const t = useTranslations("layout");
  const [draft, setDraft] = useState<ListDraft>({});
  const [views, setViews] = useState<ViewDraft[]>([]);
  const change = useLayoutChange(model, { list: draft, ...(views.length > 0 && { views }) }, () => {
    setDraft({});
    setViews([]);
  });
  const { after, view } = change;
  const own = after.definitions.models.find(({ id }) => id === model.id)?.list;
  const fields = [...view.fields, ...view.subtypeFields].map(fieldChoice);
  const searched = (after.modelById(model.id).list?.search ?? []).flatMap(
    (id) => after.findField(id)?.field.key ?? [],
  );

  const setter = (name: keyof ListLayout) => (value: string[] | string | null) =>
    setDraft({ ...draft, [name]: value });
  const partFor = (name: keyof ListLayout) => ({
    parent: after.findModel(model.extends),
    isSet: own?.[name] !== undefined,
    onReset: () => setter(name)(null),
  });
  return (
    <>
      <ModelHeader model={model} />
      <Workbench
        previewTitle={t("listPreview")}
        previewHelp={t("listPreviewHelp")}
        preview={<ListPreview view={view} searched={searched} />}
      >
        <fieldset role="none" disabled={change.busy} className="min-w-0 space-y-4">
          <Part title={t("columns")} help={t("columnsHelp")} {...partFor("columns")}>
            <PickedList
              choices={fields}
              picked={view.list.columns}
              least={1}
              addLabel={t("addColumn")}
              onChange={setter("columns")}
            />
          </Part>
          <Part title={t("sort")} help={t("sortHelp")} {...partFor("sort")}>
            <SortList view={view} fields={fields} onChange={setter("sort")} />
          </Part>
          <Part title={t("search")} help={t("searchHelp")} {...partFor("search")}>
            <PickedList
              choices={fields}
              picked={searched}
              addLabel={t("addSearched")}
              onChange={setter("search")}
            />
          </Part>
          <Part title={t("filters")} help={t("filtersHelp")} {...partFor("filters")}>
            <PickedList
              choices={fields}
              picked={view.list.filters}
              addLabel={t("addFilter")}
              onChange={setter("filters")}
            />
          </Part>
          <SharedViews {...{ model, after, view }} drafts={views} onChange={setViews} />
        </fieldset>
      </Workbench>
      <SaveBar {...change} />
    </>
  );
}

export function ListDesigner({ modelKey }: { modelKey: string }): ReactNode {
  const model = useDesigner().catalog.models.find(({ key }) => key === modelKey);
  return model && <Designer model={model} />;
}
