/** How stored formulas and sorts name other definitions: by id, so that they survive a change of key. */

export type SavedName =
  | { field: number }
  | { field: number; option: string }
  | { reverse: number }
  /** `@order`, or as text the `"order"` that `_model` is compared with. */
  | { model: number; asText?: true };

/** A formula as it was written, with each name of a field, option, relation or model replaced by its id. */
export type SavedFormula = (string | SavedName)[];

export interface SortKey {
  /** A field's id, or the name of a system field. */
  by: number | string;
  descending: boolean;
}
