import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import type { View } from "../../models/views";
import { assign, type Draft } from "../draft";
import { mergeByKey } from "../merge/by-key";
import { mergeFormula } from "../merge/formula";
import { expects, readProperties } from "../merge/properties";
import { keptLayout, mergeSelection, SELECTION } from "../merge/selection";

const VIEW = { label: expects.text, ...SELECTION };

function updateView(
  draft: Draft,
  model: Model,
  view: View,
  properties: Record<string, unknown>,
  path: string,
): void {
  const given = readProperties(properties, VIEW, path, draft.problems);
  draft.mergeTexts(view, given, ["label"]);
  mergeFormula(draft, view, "filter", given.filter);
  draft.later((catalog) => {
    // A key that this blueprint renames or removes is still understood, as in a layout.
    const old = draft.before.findModel(model.id);
    const fields = [
      ...catalog.familyFields(catalog.modelById(model.id)),
      ...(old ? draft.before.familyFields(old) : []),
    ];
    draft.reportUnder(path, mergeSelection(view, given, fields));
  });
}

export function mergeViews(draft: Draft, model: Model, inputs: unknown[], path: string): void {
  const views = mergeByKey<View>(draft, model.views ?? [], inputs, path, {
    key: expects.key,
    create: (key) => ({ id: draft.nextId(), key }),
    update: (view, properties, viewPath) => updateView(draft, model, view, properties, viewPath),
  });
  assign(model, "views", views.length > 0 ? views : null);
}

/** A removed field simply leaves the columns and the sort. One that a filter or a chart needs cannot be removed. */
export function pruneViews(catalog: Catalog, model: Model): void {
  for (const view of model.views ?? []) {
    const kept = keptLayout(view, catalog.familyFields(catalog.modelById(model.id)));
    assign(view, "sort", kept.sort ?? null);
    assign(view, "columns", kept.columns ?? null);
  }
}
