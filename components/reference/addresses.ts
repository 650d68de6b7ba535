import { modelOf } from "@/lib/openapi/reading";

export const DOCUMENT = "/api/v1/openapi.json";

/** Without a part, the first page. */
export function partAddress(part?: string): string {
  return part === undefined ? "/reference" : `/reference/${part}`;
}

export const schemaAnchor = (name: string): string => `schema-${name}`;

/** A model's schemas are on its own page, and the general ones on every page that uses them. */
export function schemaAddress(name: string): string {
  const model = modelOf(name);
  return `${model ? partAddress(model) : ""}#${schemaAnchor(name)}`;
}
