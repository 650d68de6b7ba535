import { named } from "../../i18n/text";
import { isPlainObject } from "../../json";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import { unknownName } from "../../models/nearest";
import { type HomeItem, homeShows, type Role, viewOf } from "../../models/roles";
import type { HomeBlueprint } from "../blueprint";
import { assign, type Draft } from "../draft";
import { expects, oneOf, readProperties } from "../merge/properties";

/** A role's home page. It names shared views, so their filters, charts and labels are defined once. */

export const HOME_ITEM = { model: expects.string, view: expects.string, show: oneOf(homeShows) };

function isDrawable(catalog: Catalog, item: HomeItem): boolean {
  const view = viewOf(catalog, item);
  return view !== undefined && (item.show === "count" || view.chart !== undefined);
}

/** A key that this blueprint renames or removes keeps its old meaning. */
function resolve(draft: Draft, catalog: Catalog, given: HomeBlueprint, path: string): HomeItem | undefined {
  const { before } = draft;
  const model = [...catalog.models, ...before.models].find(({ key }) => key === given.model);
  if (!model) {
    const known = catalog.models.map(({ key }) => key);
    return void draft.report(`${path}.model`, "unknown_target", unknownName(given.model, known));
  }
  const [now = [], former = []] = [catalog, before].map((source) => source.findModel(model.id)?.views);
  const view = [...now, ...former].find(({ key }) => key === given.view);
  if (!view) {
    const known = now.map(({ key }) => key);
    return void draft.report(`${path}.view`, "home_unknown_view", unknownName(given.view, known));
  }
  const item = { model: model.id, view: view.id, show: given.show ?? "count" };
  if (item.show === "chart" && !view.chart && !isDrawable(before, item)) {
    draft.report(`${path}.show`, "home_no_chart", { name: named(view) });
  }
  return item;
}

function readItem(draft: Draft, input: unknown, path: string): HomeBlueprint | undefined {
  if (!isPlainObject(input)) return void draft.report(path, "expected_object", { name: path });
  const { model, view, show } = readProperties(input, HOME_ITEM, path, draft.problems);
  for (const name of ["model", "view"].filter((needed) => !input[needed])) {
    draft.report(`${path}.${name}`, "home_needs", { name });
  }
  return model && view ? { model, view, show: show ?? undefined } : undefined;
}

export function pruneHome(catalog: Catalog, role: Role): void {
  const kept = role.home?.filter((item) => isDrawable(catalog, item));
  assign(role, "home", kept?.length ? kept : null);
}

/** Its items have no keys to be merged by, so the list is replaced whole. */
export function mergeHome(draft: Draft, role: Role, inputs: unknown[] | null, path: string): void {
  if (inputs && inputs.length > limits.homeItems) {
    return draft.report(path, "too_many", { name: "home", max: limits.homeItems });
  }
  const given = (inputs ?? []).map((input, index) => readItem(draft, input, `${path}.${index}`));
  // Twice, because the views get their charts in the first round.
  draft.later(() =>
    draft.later((catalog) => {
      const items = given.flatMap(
        (one, index) => (one && resolve(draft, catalog, one, `${path}.${index}`)) ?? [],
      );
      role.home = [...new Map(items.map((item) => [`${item.view} ${item.show}`, item])).values()];
      pruneHome(catalog, role);
    }),
  );
}

export function exportHome(catalog: Catalog, { home }: Role): HomeBlueprint[] | undefined {
  return home?.flatMap((item) => {
    const view = viewOf(catalog, item);
    return view ? { model: catalog.modelById(item.model).key, view: view.key, show: item.show } : [];
  });
}
