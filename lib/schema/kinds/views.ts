import { type Checked, checkFormula } from "../../formula/check";
import { BOOLEAN } from "../../formula/functions/conversions";
import { type DefinedFormula, heldBy } from "../../formula/defined";
import { Formulas } from "../../formula/formulas";
import { writeFormula } from "../../formula/saved";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import type { Field, Model } from "../../models/definitions";
import { fieldsOfLayout, mapLayout } from "../../models/layouts";
import { type FieldOrSubtype, fieldsOfChart, type SavedSelection, type View } from "../../models/views";
import { withoutUndefined } from "../blueprint";
import { checkReach } from "../check/reach";
import { assign } from "../draft";
import { mergeFormula } from "../merge/formula";
import { expects, readProperties } from "../merge/properties";
import { keptLayout, mergeSelection, SELECTION, writeSelection } from "../merge/selection";
import { checkChart, fieldsAfter } from "../merge/view-chart";
import { checkViewLayout } from "../merge/view-layout";
import { fieldNames, type Kind } from "./kind";

export const VIEW = { label: expects.text, ...SELECTION };

export function filterOf(
  catalog: Catalog,
  model: Model,
  view: SavedSelection,
  path: string,
): DefinedFormula[] {
  const scope = { subject: model, allowsUser: true };
  const check = (): Checked =>
    checkFormula(writeFormula(view.filter ?? [], catalog), Formulas.of(catalog), scope, BOOLEAN);
  return heldBy(view, "filter", { role: "view", model, path, check });
}

/** The fields that a layout cannot do without. */
function neededBy(layout: View["layout"]): number[] {
  const least = layout && mapLayout(layout, (id, { isOptional }) => (isOptional ? undefined : id));
  return least ? fieldsOfLayout(least).filter((id) => typeof id === "number") : [];
}

export const viewKind: Kind<View, Model, "view"> = {
  name: "view",
  list: "views",
  stepSubject: "view",
  isLayout: true,
  limit: { max: limits.viewsPerModel, code: "too_many_views" },
  create: (draft, key) => ({ id: draft.nextId(), key }),
  update(draft, view, properties, { owner, path }) {
    const given = readProperties(properties, VIEW, path, draft.problems);
    draft.mergeTexts(view, given, ["label"]);
    mergeFormula(draft, view, "filter", given.filter);
    draft.later((catalog) => {
      // A key that this blueprint renames or removes is still understood, as in a layout.
      const fieldsOf = ({ id }: Model): Field[] => {
        const old = draft.before.findModel(id);
        return [
          ...catalog.familyFields(catalog.modelById(id)),
          ...(old ? draft.before.familyFields(old) : []),
        ];
      };
      const after = fieldsAfter(Formulas.of(catalog), fieldsOf);
      draft.reportUnder(path, mergeSelection(view, given, fieldsOf(owner), after));
    });
  },
  export: (catalog, view) =>
    withoutUndefined({ key: view.key, label: view.label, ...writeSelection(view, catalog) }),
  check(draft, catalog, { layout, chart }, place) {
    const starts = [chart?.by, chart?.split].map((path) => [path].flat()[0]);
    const ids = [...neededBy(layout), ...starts, chart?.total?.field];
    checkReach(draft, catalog, place, ids, (own, model) => own.familyFields(model));
  },
  checkTypes(draft, formulas, { layout, chart }, { owner, path }) {
    if (layout) draft.reportUnder(path, checkViewLayout(formulas, owner, layout));
    if (chart) draft.reportUnder(path, checkChart(formulas, chart));
  },
  formulas: ({ catalog }, view, { owner, path }) => filterOf(catalog, owner, view, `${path}.filter`),
  needs: ({ layout, chart }) => fieldNames([...neededBy(layout), ...(chart ? fieldsOfChart(chart) : [])]),
  prune(catalog, view, { owner }) {
    const fields = catalog.familyFields(catalog.modelById(owner.id));
    const kept = keptLayout(view, fields);
    assign(view, "sort", kept.sort ?? null);
    assign(view, "columns", kept.columns ?? null);
    const ifKept = (id: FieldOrSubtype): FieldOrSubtype | undefined =>
      typeof id === "string" || fields.some((field) => field.id === id) ? id : undefined;
    assign(view, "layout", view.layout && mapLayout(view.layout, ifKept));
  },
  replaceFields: (view, replacer) => replacer.selection(view),
};
