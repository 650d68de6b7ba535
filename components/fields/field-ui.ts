import type { LucideIcon } from "lucide-react";
import type { ComponentType, ReactNode, Ref } from "react";
import type { RecordLink } from "@/lib/problems";
import type { StepOption } from "@/lib/records/forms/choices";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ControlProps } from "../ui/labelled";

/** The browser's half of a field type. The other half is in lib/fields. */

/** Where a reference's input finds its choices. */
export interface Picker {
  load(
    search: string,
    cursor: string | undefined,
    signal: AbortSignal,
  ): Promise<{ items: RecordLink[]; next: string | null }>;
  /** Offers to add a record, starting from what was typed. */
  add?(search: string): void;
  /** Pages through the records that a list of references holds already. */
  loadLinked?: Picker["load"];
  steps?: {
    current: unknown[] | undefined;
    load(chosen: unknown[], signal: AbortSignal): Promise<StepOption[]>;
  };
}

export interface InputProps<Draft> {
  field: FieldView;
  value: Draft;
  onChange(draft: Draft): void;
  control: ControlProps & { ref?: Ref<never>; disabled?: boolean };
  picker?: Picker;
}

export interface CellProps<Value> {
  field: FieldView;
  value: Value;
}

export type FilterOperator =
  | "is"
  | "isNot"
  | "contains"
  | "lacks"
  | "startsWith"
  | "matches"
  | "mentions"
  | "anyOf"
  | "noneOf"
  | "less"
  | "atMost"
  | "greater"
  | "atLeast"
  | "within"
  | "empty"
  | "filled";

export interface FieldUi<Value = never, Draft = string> {
  icon: LucideIcon;
  Input: ComponentType<InputProps<Draft>>;
  /** Shows a non-empty value on one line. The default is the text from the type's `format`. */
  Cell?: ComponentType<CellProps<Value>>;
  /** Shows the value in a read-only form. The default is `Cell`. */
  Detail?: ComponentType<CellProps<Value>>;
  /** Shown for an empty value. The default is a dash. */
  placeholder?(field: FieldView): ReactNode;
  /** Besides "is empty" and "is not empty". The first is the default. */
  filters: FilterOperator[];
  /** Its values repeat, so a filter offers the commonest with their counts. */
  faceted?: boolean;
  /** Whether `less` reads as "before". */
  chronological?: boolean;
  /** Drops detail that nobody would type, such as milliseconds, from a default or computed value in a form. */
  rounded?(value: Value): Value;
  /** A field added in the designer starts as required, with this default. */
  startsAs?: Value;
  /** The input holds the value itself, rather than text to be parsed. */
  holdsValue?: boolean;
  /** For an input that holds more than the value. `toInput` throws `InvalidValue`. */
  draft?: { from(value: Value | null): Draft; toInput(draft: Draft): unknown };
  /** Puts a newly created record into the draft. By default the record replaces the draft. */
  withLink?(draft: Draft, link: RecordLink): Draft;
  numeric?: boolean;
  /** The width in pixels that its cell needs in addition to its text. */
  pictureWidth?: number;
  /** Its cell is a link, and so cannot also be the one that opens the record. */
  linked?: boolean;
  /** It takes a whole row of a form. */
  wide?: boolean;
}

export const textFilters: FilterOperator[] = ["contains", "lacks", "is", "isNot", "startsWith", "matches"];

export const rangeFilters: FilterOperator[] = ["is", "isNot", "greater", "atLeast", "less", "atMost"];
