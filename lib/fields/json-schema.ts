import { fieldTypes, type Typed } from ".";
import type { ChoiceSettings } from "./choice";
import type { ValueKind } from "./field-type";

type JsonType = "string" | "integer" | "number" | "boolean" | "array" | "object" | "null";

/** As much of JSON Schema 2020-12 as Fieldhouse writes. */
export interface Schema {
  $ref?: string;
  type?: JsonType | JsonType[];
  title?: string;
  description?: string;
  enum?: readonly unknown[];
  format?: string;
  pattern?: string;
  examples?: unknown[];
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  anyOf?: Schema[];
  readOnly?: boolean;
  /** For a reference: the keys of the models that it points to. */
  "x-models"?: string[];
}

/** The schemas of records and files within a value: objects when they are read, and ids when they are written. */
export interface LinkSchemas {
  record: Schema;
  records: Schema;
  file: Schema;
}

type Settings = Partial<ChoiceSettings> & {
  multiple?: boolean;
  maxLength?: number;
  min?: unknown;
  max?: unknown;
};

function textSchema({ options }: Settings): Schema {
  // An empty `enum` is not allowed.
  return options?.length ? { type: "string", enum: options.map(({ key }) => key) } : { type: "string" };
}

const BY_KIND: Record<ValueKind, (settings: Settings, linkSchemas: LinkSchemas) => Schema> = {
  text: textSchema,
  integer: () => ({ type: "integer" }),
  decimal: () => ({ type: "string", format: "decimal" }),
  boolean: () => ({ type: "boolean" }),
  date: () => ({ type: "string", format: "date" }),
  // The format `time` demands an offset, which a time of day does not have.
  time: () => ({ type: "string", format: "time-local" }),
  datetime: () => ({ type: "string", format: "date-time" }),
  duration: () => ({ type: "number", format: "seconds" }),
  list: (settings) => ({ type: "array", items: textSchema(settings) }),
  json: () => ({}),
  file: ({ multiple }, { file }) => (multiple ? { type: "array", items: file } : file),
  reference: (_, { record }) => record,
};

/** The schema of a non-empty value. For a computed field, pass the type of its result. */
export function valueSchema({ type, settings }: Typed, linkSchemas: LinkSchemas): Schema {
  const { kind } = fieldTypes[type];
  return kind ? BY_KIND[kind](settings, linkSchemas) : linkSchemas.records;
}

/** The schema of input, with the field's limits. Output has none, since an adopted row or a formula can exceed them. */
export function inputSchema(field: Typed, linkSchemas: LinkSchemas): Schema {
  const schema = valueSchema(field, linkSchemas);
  const { maxLength, min, max }: Settings = field.settings;
  const bound = (limit: unknown): number | undefined => (limit === undefined ? undefined : Number(limit));
  const takesNumber = fieldTypes[field.type].kind === "decimal";
  return {
    ...schema,
    ...(takesNumber && { type: ["string", "number"] }),
    maxLength,
    minimum: bound(min),
    maximum: bound(max),
  };
}
