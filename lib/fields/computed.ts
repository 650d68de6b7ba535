import { displaySettings } from "./decimal";
import { type FieldType, invalid, verbatim } from "./field-type";

/** Its values are shown by the type of the formula's result. */
export const computed: FieldType<object, string> = {
  generated: true,
  settings: { formula: { kind: "formula", required: true }, ...displaySettings, writes: { kind: "writes" } },
  ...verbatim,
  parse: () => invalid("read_only"),
};
