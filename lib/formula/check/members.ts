import type { Catalog } from "../../models/catalog";
import type { Field, Model, SavedName } from "../../models/definitions";
import type { Expression } from "../expression";

export interface Named {
  expression: Expression;
  name: SavedName;
  /** Where fields of several models share the key and read as one: all of them. */
  namesakes?: SavedName[];
}

/** Looks up the names that a formula uses, and expands computed fields and titles. */
export interface Members {
  catalog: Catalog;
  /** Those that `@model` can name. */
  models: Model[];
  /** All that `named` may know. */
  keysOf(of: Expression): string[];
  named(of: Expression, key: string): Named | undefined;
  title(of: Expression): Expression;
  toText(value: Expression): Expression;
  /** The currency that a field's `currencyFormula` gives for the record at hand, if it has one. */
  currency(field: Field): Expression | undefined;
}
