import type { ModelSummary } from "@/lib/records/describe/model-view";
import type { ViewLink } from "@/lib/views";
import { byGroup } from "../model-groups";

/** Where one user can go. */
export interface Navigation {
  models: ModelSummary[];
  views: ViewLink[];
  hasTrash: boolean;
  /** The names of the pages under Settings. */
  settings: string[];
}

/** What a page leaves out of a long navigation. */
export interface Rest {
  /** Of the whole navigation. It changes with the contents, so a browser can keep the answer. */
  address: string;
  /** The sidebar keeps room for them. */
  rows: number;
  groups: number;
}

/** A page holds this many models, which about fill a window. */
export const MODELS_IN_PAGE = 24;

/** In the sidebar's order. A saved view is listed under its model. */
export function sidebarModels({ models, views }: Navigation): ModelSummary[] {
  const withViews = new Set(views.map(({ model }) => model));
  const listed = models.filter(
    ({ key, builtIn, navigation }) => !builtIn && (navigation || withViews.has(key)),
  );
  return byGroup(listed).flatMap(([, members]) => members);
}

/** In the home page's order. */
export function tiledModels(models: ModelSummary[]): ModelSummary[] {
  const listed = models.filter(({ builtIn, navigation }) => !builtIn && navigation);
  return byGroup(listed).flatMap(([, members]) => members);
}

/** The part of a navigation that is sent with each page. */
export function firstPart(whole: Navigation, address: string): { first: Navigation; rest?: Rest } {
  const builtIn = whole.models.filter((model) => model.builtIn);
  if (whole.models.length - builtIn.length <= MODELS_IN_PAGE) return { first: whole };
  const listed = sidebarModels(whole);
  const shown = listed.slice(0, MODELS_IN_PAGE);
  const models = [...shown, ...builtIn];
  const views = whole.views.filter((view) => models.some(({ key }) => key === view.model));
  const rows = listed.length - shown.length + whole.views.length - views.length;
  const groups = byGroup(listed).length - byGroup(shown).length;
  return { first: { ...whole, models, views }, rest: { address, rows, groups } };
}
