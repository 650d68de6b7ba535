import type { Locale } from "../i18n/locale";
import type { MessageParams, ProblemCode } from "../problems";

/** What a value is to formulas and to SQL. Many field types share one kind. */
export type ValueKind =
  | "text"
  | "integer"
  | "decimal"
  | "boolean"
  | "date"
  | "time"
  | "datetime"
  | "duration"
  | "list"
  | "json"
  | "file"
  | "reference";

/** One setting of a field type. The blueprint checks and the designer's controls are derived from these. */
export type Setting = {
  required?: boolean;
  /** The setting is a maximum or a minimum. Tightening it converts the stored values, and filters ignore it. */
  bound?: "upper" | "lower";
} & (
  | { kind: "integer"; min: number; max: number }
  | { kind: "oneOf"; values: readonly string[] }
  | {
      kind:
        | "decimal"
        | "text"
        | "flag"
        | "currency"
        | "fileTypes"
        | "key"
        | "options"
        | "model"
        | "models"
        | "field"
        | "targetFields"
        | "formula"
        | "writes";
    }
);

/** How texts are compared. All are normalised to NFC, a `line` is also trimmed, and an `email` also ignores case. */
export type TextForm = "text" | "line" | "email";

export interface FieldType<Settings = object, Value = unknown> {
  /** Absent for a type whose value is not kept in its record: `computed` and `references`. */
  kind?: ValueKind;
  settings: Record<string, Setting>;
  /** Fieldhouse makes the value, and nobody can write it. */
  generated?: boolean;
  /** Searched unless the model says otherwise. The first `short` one is also the default title. */
  prose?: "short" | "long";
  /** Set for text that users type. Other values are compared exactly. */
  textForm?: TextForm;
  /** It accepts any text, where an email address or a URL has a format. */
  freeText?: boolean;
  /** How Fieldhouse fills in an empty value: with the next number, or with a slug of another field. */
  autoFill?: "counter" | "slug";
  /** Whether a chart can group by it. The default is true for text, booleans, dates and a reference. */
  groupable?: boolean;
  /** How values sort, where the kind's own order would be wrong. */
  order?: "options" | "trailingNumber";

  /** Checks a value that is not null, and gives the form in which it is stored. Throws `InvalidValue`. */
  parse(input: unknown, settings: Settings, timeZone: string): Value | null;
  /** The value as it is displayed. */
  format(value: Value, settings: Settings, locale: Locale): string;
  /** The value as it is edited in a text input. */
  toText(value: Value, settings: Settings, locale: Locale): string;
  /** The readable form, such as an option's label, for a conversion to free text. The default is the API's form. */
  toWords?(value: Value, settings: Settings, locale: Locale): string;
  /** What a person typed, as input for `parse`. Throws `InvalidValue`. */
  fromText(text: string, settings: Settings, locale: Locale): unknown;
  /** Finds settings that are each valid but contradict each other. */
  conflict?(settings: Settings): { setting: string; code: ProblemCode } | undefined;
}

export class InvalidValue extends Error {
  constructor(
    readonly code: ProblemCode,
    readonly params: MessageParams = {},
  ) {
    super(code);
  }
}

export function invalid(code: ProblemCode, params?: MessageParams): never {
  throw new InvalidValue(code, params);
}

/** For types whose values are shown and typed just as they are stored. */
export const verbatim = {
  format: (value: string): string => value,
  toText: (value: string): string => value,
  fromText: (text: string): string => text,
};
