import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { ViewLink } from "@/lib/views";
import { byGroup } from "../model-groups";
import { type Folds, isOpen } from "./folds";

/** Some of the sidebar's models. */
export interface Section {
  /** Absent for the first models that have no group. They do not fold. */
  id?: string;
  /** Absent for models that have no group. */
  title?: string;
  /** Their keys. */
  models: string[];
  startsFolded?: boolean;
}

/** Where one user can go. */
export interface Navigation {
  models: ModelSummary[];
  sections: Section[];
  views: ViewLink[];
  hasTrash: boolean;
  /** The names of the pages under Settings. */
  settings: string[];
}

/** The home page holds this many tiles, and any page holds all the models of a site that has no more. */
export const MODELS_IN_PAGE = 24;

/** In the home page's order. */
export function tiledModels(models: ModelSummary[]): ModelSummary[] {
  const listed = models.filter(({ builtIn, navigation }) => !builtIn && navigation);
  return byGroup(listed).flatMap(([, members]) => members);
}

/** What is sent with each page: all that the sidebar shows before a group is unfolded. Undefined if that is the whole. */
export function firstPart(whole: Navigation, folds: Folds): Navigation | undefined {
  if (whole.models.filter(({ builtIn }) => !builtIn).length <= MODELS_IN_PAGE) return undefined;
  const sections = whole.sections.map((section) =>
    isOpen(section, folds) ? section : { ...section, models: [] },
  );
  const shown = new Set(sections.flatMap(({ models }) => models));
  const models = whole.models.filter(({ key, builtIn }) => builtIn || shown.has(key));
  const views = whole.views.filter((view) => models.some(({ key }) => key === view.model));
  return { ...whole, sections, models, views };
}
