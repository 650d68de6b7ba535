import { isPlainObject } from "../json";
import type { RecordLink } from "../problems";
import { type FieldType, invalid } from "./field-type";
import { reference } from "./reference";

export interface LinkSettings {
  symmetrical?: boolean;
  /** The id of the model whose records are the links. */
  through?: number;
}

/** A change to a list of references: either the whole new list, or the ids to add and to remove. */
export interface LinkEdit {
  replace: boolean;
  add: string[];
  remove: string[];
}

function idsOf(items: unknown = []): string[] {
  if (!Array.isArray(items)) invalid("not_references");
  return [
    ...new Set(
      items.map((item) => String(reference.parse(item, { to: [] }, "UTC") ?? invalid("not_reference"))),
    ),
  ];
}

/** Written as a `LinkEdit`, and read as links. */
export const references: FieldType<LinkSettings, LinkEdit | RecordLink[]> = {
  groupable: true,
  settings: {
    to: { kind: "model", required: true },
    choices: { kind: "formula" },
    reverse: { kind: "key" },
    symmetrical: { kind: "flag" },
    through: { kind: "model" },
  },

  parse(input) {
    if (Array.isArray(input)) return { replace: true, add: idsOf(input), remove: [] };
    if (!isPlainObject(input) || Object.keys(input).some((key) => key !== "add" && key !== "remove")) {
      invalid("not_references");
    }
    const [add, remove] = [idsOf(input.add), idsOf(input.remove)];
    return add.some((id) => remove.includes(id))
      ? invalid("added_and_removed")
      : { replace: false, add, remove };
  },

  format: (value) => (Array.isArray(value) ? value.map(({ title }) => title) : value.add).join(", "),
  toText: (value) => (Array.isArray(value) ? value.map(({ id }) => id) : value.add).join(","),
  fromText: (text) => text.split(",").map((id) => id.trim()),
};
