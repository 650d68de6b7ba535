import { isPlainObject } from "../json";
import type { Reference } from "../problems";
import { type FieldType, invalid } from "./field-type";
import { isStorable } from "./text";

export const deleteRules = ["restrict", "cascade", "clear"] as const;

export interface ReferenceSettings {
  /** The id of the target model, or a list of ids if there are several. */
  to: number | number[];
  /** The ids of the target's fields by which it is picked, one after another. */
  steps?: number[];
  reverse?: string;
  onDelete?: (typeof deleteRules)[number];
  /** It points to its own model, and never in a loop. */
  tree?: boolean;
}

/** A reference is written as an id, and read as a link. */
export const reference: FieldType<ReferenceSettings, string | Reference> = {
  kind: "reference",
  settings: {
    to: { kind: "models", required: true },
    choices: { kind: "formula" },
    onDelete: { kind: "oneOf", values: deleteRules },
    reverse: { kind: "key" },
    steps: { kind: "targetFields" },
    tree: { kind: "flag" },
  },

  parse(input) {
    const id = isPlainObject(input) ? input.id : input;
    if (typeof id !== "string" || !isStorable(id)) invalid("not_reference");
    return id || null;
  },

  format: (value) => (typeof value === "string" ? value : (value.title ?? "")),
  toText: (value) => (typeof value === "string" ? value : value.id),
  fromText: (text) => text.trim(),
};
