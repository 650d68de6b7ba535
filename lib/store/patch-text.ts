import { sameJson } from "../json";
import type { Field } from "../models/definitions";
import type { Patch } from "./store";

/** The column's own text for a field. Undefined if there is none, or the save has since given the field another value. */
export function patchText({ values, texts }: Patch, field: Field): string | null | undefined {
  const found = texts?.get(field);
  return found && values.has(field) && sameJson(found.value, values.get(field)) ? found.text : undefined;
}
