import type { Schema } from "../fields/json-schema";

/** Shorthands for writing JSON Schema. */

export type { Schema };

export const SCHEMAS = "#/components/schemas/";

export const anything: Schema = {};
export const string: Schema = { type: "string" };
export const integer: Schema = { type: "integer" };
export const number: Schema = { type: "number" };
export const boolean: Schema = { type: "boolean" };
export const moment: Schema = { type: "string", format: "date-time" };
export const bytes: Schema = { type: "string", format: "binary" };

export const among = (values: readonly string[]): Schema => ({ type: "string", enum: values });
export const listOf = (items: Schema): Schema => ({ type: "array", items });
export const mapOf = (values: Schema): Schema => ({ type: "object", additionalProperties: values });
export const strings = listOf(string);

export function anyOf(schemas: Schema[]): Schema {
  const [only, ...others] = schemas;
  return only && others.length === 0 ? only : { anyOf: schemas };
}

export function nullable(schema: Schema): Schema {
  if (schema.$ref || schema.anyOf) return { anyOf: [...(schema.anyOf ?? [schema]), { type: "null" }] };
  if (!schema.type) return schema;
  return { ...schema, type: [...[schema.type].flat(), "null"], enum: schema.enum && [...schema.enum, null] };
}

/** A name that ends in `?` is optional, and a property that is `undefined` is left out. */
export type Properties = Record<string, Schema | undefined>;

/** An answer, to which a later release may add. */
export function object(properties: Properties): Schema {
  const given = Object.entries(properties).flatMap(([name, schema]) => (schema ? { name, schema } : []));
  const required = given.map(({ name }) => name).filter((name) => !name.endsWith("?"));
  return {
    type: "object",
    properties: Object.fromEntries(given.map(({ name, schema }) => [name.replace(/\?$/, ""), schema])),
    required: required.length > 0 ? required : undefined,
  };
}

/** A request, in which any other property is refused. */
export function exactly(properties: Properties): Schema {
  return { ...object(properties), additionalProperties: false };
}

/** An object of which only the main properties are described. */
export function atLeast(properties: Properties): Schema {
  return { ...object(properties), additionalProperties: true };
}

export const itemsOf = (item: Schema): Schema => object({ items: listOf(item) });
export const pageOf = (item: Schema): Schema => object({ items: listOf(item), next: nullable(string) });

const DEFINITION = Symbol("definition");

type Named = Schema & { [DEFINITION]?: () => Schema };

/** A reference to a component. It is made only if the document uses it, and so may refer to itself. */
export function named(name: string, define: () => Schema): Schema {
  const reference: Named = { $ref: SCHEMAS + name, [DEFINITION]: define };
  return reference;
}

/** Every component that some part of a document leads to, by name. */
export function componentsOf(part: unknown): Record<string, Schema> {
  const found = new Map<string, Schema>();
  const waiting = [part];
  for (const next of waiting) {
    if (typeof next !== "object" || next === null) continue;
    const { $ref, [DEFINITION]: define } = next as Named;
    const name = define && $ref?.slice(SCHEMAS.length);
    if (define && name && !found.has(name)) {
      found.set(name, define());
      waiting.push(found.get(name));
    }
    waiting.push(...Object.values(next));
  }
  return Object.fromEntries([...found].sort(([a], [b]) => (a < b ? -1 : 1)));
}
