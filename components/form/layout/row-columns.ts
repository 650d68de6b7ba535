import { hasDate, isSingleChoice, kindOf } from "@/lib/fields/traits";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from "../../fields";

/** Widths of inline rows, in rem. */

const BUTTON_WIDTH = 2.5;
/** A phone has cards, however few the columns are. */
const NARROWEST_TABLE = 30;
/** The width in `em` below which `.inline-rows` in globals.css turns a table into cards. */
const CARDS_BELOW = 30;

function leastWidth({ valueType, settings, steps }: FieldView): number {
  if (steps) return 24;
  if (kindOf(valueType) === "boolean") return 5;
  if (fieldUi[valueType].numeric) return kindOf(valueType) === "decimal" && !settings.percent ? 7 : 6;
  if (hasDate(valueType)) return kindOf(valueType) === "date" ? 9 : 12;
  return isSingleChoice(valueType) ? 8.5 : 11;
}

export function isFigure({ readOnly, valueType }: FieldView): boolean {
  return readOnly && fieldUi[valueType].numeric === true;
}

/** On a card, it takes a whole line. */
export function isWide(field: FieldView): boolean {
  return leastWidth(field) > 9;
}

interface Widths {
  /** Of each column, as a share of the table. */
  shares: string[];
  /** A container query cannot read a variable, but its `em` is the container's font size. So that carries the width. */
  fontSize: string;
}

export function widthsOf(columns: FieldView[]): Widths {
  const widths = columns.map(leastWidth);
  const whole = widths.reduce((sum, width) => sum + width, BUTTON_WIDTH);
  return {
    shares: widths.map((width) => `${((100 * width) / whole).toFixed(2)}%`),
    fontSize: `${(Math.max(whole, NARROWEST_TABLE) / CARDS_BELOW).toFixed(3)}rem`,
  };
}
