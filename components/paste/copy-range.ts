import { kindOf } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import { type CopiedCell, writeHtmlTable, writeTabbed } from "@/lib/transfer/paste/clipboard";
import { copiedText, isCopiedAsText } from "@/lib/transfer/paste/copied-text";
import { recordPath } from "../addresses";
import { type Api, queryOf } from "../api";
import { CELL_SHAPE } from "../list/columns";
import type { Copied } from "../ui/clipboard";

/** A list has only the start of a long text, and the first of many links. */
function mayBeCut({ values }: RecordData, field: FieldView | undefined): boolean {
  const value = field && valueOf(values, field.key);
  if (Array.isArray(value)) {
    return value.length >= CELL_SHAPE.mostLinks && kindOf(field?.valueType ?? "text") !== "file";
  }
  return typeof value === "string" && value.endsWith("…");
}

/** The cells as the clipboard takes them. A column without a field is the title. */
export async function copyOfCells(
  records: RecordData[],
  fields: (FieldView | undefined)[],
  { api, locale, asOf }: { api: Api; locale: Locale; asOf?: string },
): Promise<Copied> {
  const rows: CopiedCell[][] = [];
  for (const listed of records) {
    const whole = fields.some((field) => mayBeCut(listed, field))
      ? await api<RecordData>("GET", `${recordPath(listed)}?${queryOf({ asOf })}`)
      : undefined;
    const cellOf = (field: FieldView): CopiedCell => {
      const { values } = whole && mayBeCut(listed, field) ? whole : listed;
      const [value, typed] = [
        valueOf(values, field.key),
        { type: field.valueType, settings: field.settings },
      ];
      return { text: copiedText(value, typed, locale), isText: isCopiedAsText(value, typed) };
    };
    rows.push(fields.map((field) => (field ? cellOf(field) : { text: listed.title, isText: true })));
  }
  return {
    "text/plain": writeTabbed(rows.map((cells) => cells.map(({ text }) => text))),
    "text/html": writeHtmlTable(rows),
  };
}
