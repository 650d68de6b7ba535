import type { DefinedFormula } from "../../formula/defined";
import type { Formulas } from "../../formula/formulas";
import type { Labelled } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import type { Definitions, Model, SavedName } from "../../models/definitions";
import type { ProblemCode } from "../../problems";
import type { Draft } from "../draft";
import type { FieldReplacer } from "../subtypes/field-replacer";

/** One item of a keyed list, such as a rule. Its id stays the same when its key changes. */
export interface Definition extends Labelled {
  id: number;
}

/** What holds a list of definitions: a model, or the whole site. */
export type Owner = Model | Definitions;

/** Where a definition is. */
export interface Place<Holder extends Owner = Model> {
  owner: Holder;
  /** Its path in a blueprint, such as `models.order.rules.paid`. */
  path: string;
}

/**
 * All that the planner knows about one kind of definition. Matching by key, renaming, removing, ordering, comparing and
 * undoing are the same for every kind, so a kind describes only a single item.
 */
export interface Kind<
  Item extends Definition = Definition,
  Holder extends Owner = Owner,
  Name extends string = string,
  Subject extends string = Name,
> {
  /** Chooses the wording in the messages `in_use` and `dependents`. */
  name: Name;
  /** The property that holds the list, both in a blueprint and in the stored definitions. */
  list: string;
  /**
   * Names its steps in a plan: `view` gives `addView`, `renameView`, `changeView`, `removeView` and
   * `reorderViews`, with the item's key in `step.view`.
   */
  stepSubject: Subject;
  /** The properties besides `label` that are translated. An undo merges them language by language. */
  texts?: string[];
  /** It only affects how records are shown, so a later edit of it does not block an undo. */
  isLayout?: boolean;
  limit?: { max: number; code: ProblemCode };

  /** A new item, before `update` fills it in. Reports why and returns undefined if it cannot make one. */
  create(draft: Draft, key: string, properties: Record<string, unknown>, path: string): Item | undefined;
  /** Merges a blueprint's entry into the item. Keys become ids inside `draft.later`, once all renames are known. */
  update(draft: Draft, item: Item, properties: Record<string, unknown>, place: Place<Holder>): void;
  /** The opposite of `update`: the item as a blueprint writes it. */
  export(catalog: Catalog, item: Item): object;

  /** Reports faults that can be found without checking formulas. */
  check?(draft: Draft, catalog: Catalog, item: Item, place: Place<Holder>): void;
  /** Reports faults that depend on the types of computed fields. It runs only if all else has passed. */
  checkTypes?(draft: Draft, formulas: Formulas, item: Item, place: Place<Holder>): void;

  /** The planner checks these and stores their names as ids, so they follow renames. What they name cannot be removed. */
  formulas(formulas: Formulas, item: Item, place: Place<Holder>): DefinedFormula[];
  /** Anything else that cannot be removed while the item names it. */
  needs?(item: Item): SavedName[];
  /** Drops mentions of removed fields and models that the item can do without. */
  prune?(catalog: Catalog, item: Item, place: Place<Holder>): void;
  /** Points the item at other fields, as when a subtype's field merges into its new parent's. */
  replaceFields(item: Item, replacer: FieldReplacer): void;
  /** How a message names the item, if not by its label. Undefined leaves it unnamed. */
  labelOf?(item: Item): Labelled | undefined;
}

export function fieldNames(...ids: (number | number[] | undefined)[]): SavedName[] {
  return ids.flatMap((id) => id ?? []).map((field) => ({ field }));
}
