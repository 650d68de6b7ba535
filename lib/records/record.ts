import type { RecordLink } from "../problems";

/** Values by field key. Read it with `valueOf`, because a field may be called `constructor`. */
export type Values = Record<string, unknown>;

export interface RecordData extends RecordLink {
  version: number;
  values: Values;
}

/** What a field's conditions come to for one record. */
export interface FieldState {
  visible: boolean;
  required: boolean;
  /** False for a reference that is not among its choices. */
  fits: boolean;
}

export interface Preview {
  values: Values;
  /** Only for the fields that have conditions. */
  fields: Record<string, FieldState>;
}

export function valueOf<Value>(values: Partial<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(values, key) ? values[key] : undefined;
}
