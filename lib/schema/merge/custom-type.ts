import { isFieldType } from "../../fields";
import type { Field } from "../../models/definitions";
import { codeOutline } from "../../site-code";

/**
 * A blueprint gives a custom type as `type: "iban"`. The designer works on the stored form, `type: "text"` with
 * `customType: "iban"`, and this turns the first into the second. A field keeps its type even if the code is missing.
 */
export function withBaseType(properties: Record<string, unknown>, field?: Field): Record<string, unknown> {
  const { type, customType } = properties;
  const isShort = typeof type === "string" && !isFieldType(type);
  const name = isShort ? type : customType;
  if (typeof name !== "string") return type === undefined ? properties : { customType: null, ...properties };
  const declared = codeOutline().types.find(({ key }) => key === name);
  const base = declared?.base ?? (field?.customType === name ? field.type : undefined);
  // An unknown name is reported as a type that does not exist.
  return base
    ? { ...properties, type: base, customType: name }
    : { ...properties, type: name, customType: undefined };
}
