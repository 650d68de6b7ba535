import { fieldTypes } from "../../fields";
import { localDateAndTime } from "../../fields/datetime";
import { decimalMarkOf } from "../../fields/written/conventions";
import { writeList } from "../../fields/written/words";
import type { Locale } from "../../i18n/locale";
import { digitsOf, isPlainObject } from "../../json";
import type { Field } from "../../models/definitions";
import { durationText, toCell } from "../export/cells";

/** Values as the clipboard holds them: in forms that any spreadsheet reads, and that a paste reads back. */

type Typed = Pick<Field, "type" | "settings">;

/** A spreadsheet turns further digits into zeros. */
const SPREADSHEET_DIGITS = 15;

/** Moves the point by hand, since a float would lose digits. */
function asPercent(digits: string): string {
  const [whole = "", fraction = ""] = digits.split(".");
  const moved = `${whole}${fraction.padEnd(2, "0").slice(0, 2)}.${fraction.slice(2)}`;
  return `${moved.replace(/^(-?)0+(?=\d)/, "$1").replace(/\.?0*$/, "")}%`;
}

const titleOf = (link: unknown): string => String(isPlainObject(link) ? link.title : link);

export function copiedText(value: unknown, field: Typed, locale: Locale): string {
  if (value === null || value === undefined) return "";
  if (field.type === "references") return writeList([value].flat().map(titleOf));
  if (fieldTypes[field.type].kind === "reference") return titleOf(value);
  const cell = toCell(value, field as Field, locale);
  if (cell === null || typeof cell === "string") return cell ?? "";
  switch (cell.kind) {
    case "number":
      return (cell.isPercent ? asPercent(cell.text) : cell.text).replace(".", decimalMarkOf(locale.tag));
    case "boolean":
      return cell.text.toUpperCase();
    case "duration":
      return durationText(cell.text, locale);
    case "datetime":
      return localDateAndTime(cell.text, locale.timeZone)
        .join(" ")
        .replace(/\.\d+$/, "");
    default:
      return cell.text;
  }
}

/** A spreadsheet may calculate with numbers and times, and must take all else as it stands. */
export function isCopiedAsText(value: unknown, { type }: Typed): boolean {
  const { kind } = fieldTypes[type];
  if (kind !== "integer" && kind !== "decimal") {
    return !["boolean", "date", "datetime", "time", "duration"].includes(kind ?? "");
  }
  const digits = (digitsOf(value) ?? String(value)).replace(/\D/g, "").replace(/^0+|0+$/g, "");
  return digits.length > SPREADSHEET_DIGITS;
}
