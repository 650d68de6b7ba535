import { useMemo, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import type { Locale } from "@/lib/i18n/locale";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type RecordData, valueOf, withCurrency } from "@/lib/records/record";
import { fieldUi } from "../../../fields";
import { useViewerLocale } from "../../../locale";
import type { RecordTableProps } from "./table-props";

export const MIN_WIDTH = 64;
export const MAX_WIDTH = 1200;

const CHARACTER_WIDTH = 7;
const DRAFT_BADGE_WIDTH = 56;
const TICK_WIDTH = 32;
const PANEL_LINK_WIDTH = 28;
/** A sum has more digits than the values that it adds up. */
const TOTAL_WIDTH = 24;
/** It is written as its code, which takes more room than a symbol. */
const WIDE_CURRENCY = "CHF";
/** In characters: the note that stands for what the reader may not see. */
const WITHHELD_LENGTH = 12;

export interface TableColumn {
  /** Without one it shows the title, and its width cannot be changed. */
  field?: FieldView;
  label: string;
  width: number;
}

export function allowedWidth(width: number): number {
  return Math.round(Math.min(Math.max(width, MIN_WIDTH), MAX_WIDTH));
}

export function isNumeric(field: FieldView | undefined): boolean {
  return field !== undefined && fieldUi[field.valueType].numeric === true;
}

/** Wide enough for the heading and for the values that the list opened with. */
function fittingWidth(field: FieldView, sample: RecordData[], locale: Locale): number {
  const values = sample
    .map((record) => valueOf(record.values, field.key) ?? null)
    .filter((value) => value !== null);
  // Formatting is slow, and the longest number is the longest once formatted too.
  const telling = isNumeric(field)
    ? values.sort((a, b) => String(b).length - String(a).length).slice(0, 3)
    : values;
  const hasOwnCurrency = sample.some(({ currencies = {} }) => valueOf(currencies, field.key));
  const { settings } = hasOwnCurrency ? withCurrency(field, WIDE_CURRENCY) : field;
  const lengths = telling.map(
    (value) => fieldTypes[field.valueType].format(value, settings, locale).length || WITHHELD_LENGTH,
  );
  if (sample.some(({ access }) => access?.hidden.includes(field.key))) lengths.push(WITHHELD_LENGTH);
  const { pictureWidth = 0 } = fieldUi[field.valueType];
  const forValues = lengths.length > 0 ? Math.max(...lengths) * CHARACTER_WIDTH + pictureWidth + 44 : 140;
  return Math.min(Math.max(forValues, field.label.length * CHARACTER_WIDTH + 60), 320);
}

/** The columns that a table shows. Each is as wide as the user has made it, or else fits its first records. */
export function useTableColumns({
  model,
  records,
  columns,
  selection,
  panel,
}: RecordTableProps): TableColumn[] {
  const locale = useViewerLocale();
  const [sample] = useState(records);
  const controls = (selection ? TICK_WIDTH : 0) + (panel ? PANEL_LINK_WIDTH : 0);
  return useMemo(() => {
    const visible = columns.all.filter((column) => column.visible);
    // The first cell opens the record, so one that is a link already gets the title before it.
    const needsTitle = !visible[0] || fieldUi[visible[0].field.valueType].linked;
    const inFirst = controls + (sample.some(({ draft }) => draft) ? DRAFT_BADGE_WIDTH : 0);
    const shown = visible.map(({ field, width, total }, index) => {
      const added = (total ? TOTAL_WIDTH : 0) + (index === 0 && !needsTitle ? inFirst : 0);
      return {
        field,
        label: field.label,
        width: allowedWidth(width || fittingWidth(field, sample, locale) + added),
      };
    });
    if (!needsTitle) return shown;
    const longest = Math.max(model.label.length, ...sample.map(({ title }) => title.length));
    const width = allowedWidth(Math.min(longest * CHARACTER_WIDTH + 48, 320) + inFirst);
    return [{ label: model.label, width }, ...shown];
  }, [columns.all, model.label, sample, locale, controls]);
}
