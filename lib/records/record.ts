import type { RecordLink } from "../problems";

/** Values by field key. Read it with `valueOf`, because a field may be called `constructor`. */
export type Values = Record<string, unknown>;

export interface InCurrencies {
  /**
   * By field key, the currency of each amount for which that can differ from record to record. Null where it is hidden
   * from the reader, or the amount is made of several.
   */
  currencies?: Record<string, string | null>;
  /** By field key, what the `format` of a custom type has made of each value. */
  formatted?: Record<string, string>;
}

export interface RecordData extends RecordLink, InCurrencies {
  version: number;
  /** Present only on a draft. */
  draft?: true;
  values: Values;
  /** The keys of the actions that the reader may run on it now. */
  actions: string[];
  /** Present where grants limit the reader. */
  access?: RecordAccess;
  /** Present while it is locked, by its model's `lock` or by an owner's. */
  locked?: Locked;
}

export interface Locked {
  /** In the reader's language. */
  message: string;
  /** The keys of the fields and relations that can still change. */
  except: string[];
}

/** What the reader may do with one record. */
export interface RecordAccess {
  update: boolean;
  delete: boolean;
  /** The keys of the values that an update may not set. */
  readOnly: string[];
  /** The keys of the fields that other records show, and this one does not. */
  hidden: string[];
}

/** The result of a field's conditions for one record. */
export interface FieldState {
  visible: boolean;
  required: boolean;
  /** Present while its `readOnlyWhen` holds. */
  readOnly?: true;
  /** False for a reference that is not among its choices. */
  fits: boolean;
  /** For a reference that is picked in steps: the value of each in its target. */
  steps?: unknown[];
}

export interface Preview extends InCurrencies {
  values: Values;
  /** Only for the fields that have conditions. */
  fields: Record<string, FieldState>;
  /** In the order in which the rows were sent. */
  children?: Record<string, { create: Preview[]; update: Preview[] }>;
}

export function valueOf<Value>(values: Partial<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(values, key) ? values[key] : undefined;
}

type Formatted = { key: string; settings: { currency?: string } };

export function withCurrency<Field extends Formatted>(
  field: Field,
  currency: string | null | undefined,
): Field {
  return currency ? { ...field, settings: { ...field.settings, currency } } : field;
}

/** A field as one record has it, so that whatever shows its value uses that record's currency or formatted text. */
export function inCurrencyOf<Field extends Formatted>(
  record: (InCurrencies & { values?: Values }) | undefined,
  field: Field,
): Field {
  const { currencies = {}, formatted = {}, values = {} } = record ?? {};
  const [text, own] = [valueOf(formatted, field.key), withCurrency(field, valueOf(currencies, field.key))];
  return text === undefined ? own : { ...own, formatted: { value: valueOf(values, field.key), text } };
}

/** What a caller asks to have saved. */
export interface RecordInput {
  /** Absent for a new record. */
  id?: string;
  version?: number;
  /** The key of the subtype that the record should have. */
  model?: string;
  /** True saves it as a draft, and false finishes one. */
  draft?: boolean;
  values: Values;
  /** Works out again the defaults that read a changed reference, in its children too, unless `values` names them. */
  refreshDefaults?: boolean;
  /** By the name of the reverse relation. */
  children?: Record<string, ChildInputs>;
}

export interface ChildInputs {
  create?: RecordInput[];
  update?: RecordInput[];
  /** With its version, a row is not deleted if someone has edited it since. */
  delete?: (string | RowVersion)[];
}

export interface RowVersion {
  id: string;
  version?: number;
}

export function removedRows(changes: ChildInputs): RowVersion[] {
  return changes.delete?.map((row) => (typeof row === "string" ? { id: row } : row)) ?? [];
}
