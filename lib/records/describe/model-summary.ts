import type { Rights } from "../../access/rights";
import type { Locale } from "../../i18n/locale";
import { labelOf, pluralOf, translate } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { type Action, actions } from "../../models/roles";
import { type Appearance, appearanceOf } from "../../models/appearance";
import { shownWithin } from "../../models/navigation";
import { nameOnly, type ReadOnlyCause, readOnlyCause, type TableName } from "../../models/tables";
import { treesOf } from "../../models/trees";

export interface ModelSummary extends Appearance {
  key: string;
  label: string;
  plural: string;
  help?: string;
  group?: string;
  /** Whether the sidebar and the home page list it. */
  navigation: boolean;
  singleton: boolean;
  builtIn: boolean;
  abstract: boolean;
  drafts: boolean;
  /** The key of the model that it extends. */
  parent?: string;
  /** The key of the reference that makes a tree of its records. */
  tree?: string;
  actions: Action[];
  /** Set for an adopted table, which has no trash, no drafts, and history only for edits made in Fieldhouse. */
  table?: TableName & { readOnly?: ReadOnlyCause };
}

export function summarizeModel(rights: Rights, model: Model, locale: Locale): ModelSummary {
  return {
    key: model.key,
    label: labelOf(model, locale),
    plural: pluralOf(model, locale),
    help: translate(model.help, locale),
    group: translate(model.group, locale),
    ...appearanceOf(rights.catalog.lineage(model)),
    // Someone who may read lines but not their owners has no other way to them.
    navigation:
      model.navigation ?? !shownWithin(rights.catalog, model).some((owner) => rights.may("read", owner)),
    singleton: model.singleton ?? false,
    builtIn: model.builtIn ?? false,
    abstract: model.abstract ?? false,
    drafts: model.drafts ?? false,
    parent: rights.catalog.findModel(model.extends)?.key,
    tree: treesOf(rights.catalog, model).find((field) => rights.showing(model, field) !== false)?.key,
    actions: actions.filter((action) => rights.may(action, model)),
    table: model.table && { ...nameOnly(model.table), readOnly: readOnlyCause(model) },
  };
}
