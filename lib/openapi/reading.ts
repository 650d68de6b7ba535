import type { Answer, OpenApiDocument, OperationObject, Parameter, Pointer } from "./document";
import { type Schema, SCHEMAS } from "./schema";

/** Finding one's way in a written document, as the reference page does. */

export interface Entry extends Omit<OperationObject, "parameters" | "responses"> {
  method: string;
  path: string;
  parameters: Parameter[];
  /** By status, without the refusal that every operation can give. */
  answers: [status: string, answer: Answer][];
}

const lastPart = ({ $ref }: Pointer): string => $ref.slice($ref.lastIndexOf("/") + 1);

export function entriesOf({ paths, components }: OpenApiDocument): Entry[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { parameters, responses, ...operation }]) => ({
      ...operation,
      method: method.toUpperCase(),
      path,
      parameters: parameters.flatMap((one) =>
        "$ref" in one ? (components.parameters[lastPart(one)] ?? []) : one,
      ),
      answers: Object.entries(responses).flatMap(([status, answer]): Entry["answers"] =>
        "$ref" in answer ? [] : [[status, answer]],
      ),
    })),
  );
}

export function nameOf({ $ref }: Schema): string | undefined {
  return $ref?.slice(SCHEMAS.length);
}

export function resolve(document: OpenApiDocument, schema: Schema): Schema {
  const name = nameOf(schema);
  return name ? resolve(document, document.components.schemas[name] ?? {}) : schema;
}

/** The key of the model that a component belongs to. */
export function modelOf(name: string): string | undefined {
  return /^(\w+)\./.exec(name)?.[1];
}

/** The components to show with some operations: all of their model's, and the general ones that those lead to. */
export function schemasBeside(document: OpenApiDocument, part: unknown, model?: string): [string, Schema][] {
  const { schemas } = document.components;
  const own = Object.keys(schemas).filter((name) => model !== undefined && modelOf(name) === model);
  // The fields are what a reader comes for.
  const found = new Set([...own.filter((name) => name.endsWith(".Values")), ...own]);
  const waiting = [part, ...own.map((name) => schemas[name])];
  for (const next of waiting) {
    if (typeof next !== "object" || next === null) continue;
    const name = nameOf(next);
    if (name && !modelOf(name) && !found.has(name)) {
      found.add(name);
      waiting.push(schemas[name]);
    }
    waiting.push(...Object.values(next));
  }
  return [...found].map((name) => [name, schemas[name] ?? {}]);
}
