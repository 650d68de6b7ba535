import { boolean } from "./boolean";
import { choice } from "./choice";
import { computed } from "./computed";
import { date } from "./date";
import { datetime } from "./datetime";
import { decimal } from "./decimal";
import { duration } from "./duration";
import { email } from "./email";
import type { FieldType } from "./field-type";
import { file } from "./file";
import { integer } from "./integer";
import { json } from "./json";
import { multiChoice } from "./multi-choice";
import { reference } from "./reference";
import { references } from "./references";
import { sequence } from "./sequence";
import { slug } from "./slug";
import { longText, markdown, text } from "./text";
import { textList } from "./text-list";
import { time } from "./time";
import { url } from "./url";
import { parseCustom } from "./custom";

// In the order that the designer offers them.
const registry = {
  text,
  longText,
  markdown,
  integer,
  decimal,
  boolean,
  choice,
  multiChoice,
  reference,
  references,
  file,
  date,
  time,
  datetime,
  duration,
  email,
  url,
  slug,
  textList,
  sequence,
  json,
  computed,
};

export type FieldTypeName = keyof typeof registry;

/** Read it when it is needed, and keep no copy in a constant, so that a type can be added after start-up. */
export const fieldTypes: Record<FieldTypeName, FieldType> = registry;

export function fieldTypeNames(): FieldTypeName[] {
  return Object.keys(fieldTypes) as FieldTypeName[];
}

export function isFieldType(name: unknown): name is FieldTypeName {
  return typeof name === "string" && Object.hasOwn(fieldTypes, name);
}

export interface Typed {
  type: FieldTypeName;
  settings: object;
  customType?: string;
}

/** Checks any input for a field, null included. Throws `InvalidValue`. */
export function parseValue(field: Typed, input: unknown, timeZone: string): unknown {
  if (input === null) return null;
  const type = fieldTypes[field.type];
  return field.customType
    ? parseCustom(field, type, input, timeZone)
    : type.parse(input, field.settings, timeZone);
}
