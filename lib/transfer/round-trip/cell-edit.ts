import { parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import { kindOf } from "../../fields/traits";
import type { Locale } from "../../i18n/locale";
import { isPlainObject, sameJson } from "../../json";
import type { Field } from "../../models/definitions";
import { toCell } from "../export/cells";
import { asText } from "../import/cells";
import type { Cell } from "../sheets/sheet";
import { isReference, valueText, writtenText } from "./digests";
import type { Digests } from "./ref";
import { isRewritten, isRounded, type Rewritten, type Trip } from "./reformatting";

function parsed(field: Field, input: unknown, timeZone: string): unknown {
  try {
    return isReference(field) ? input : parseValue(field, input, timeZone);
  } catch (error) {
    if (error instanceof InvalidValue) return input;
    throw error;
  }
}

export function exportedText(field: Field, value: unknown, locale: Locale): string {
  const cell = value === null ? null : toCell(value, field, locale);
  return cell === null ? "" : asText(cell);
}

/** One cell of a row that updates a record, to be compared with the values that its field has had. */
export class CellEdit {
  /** As it was read, and as it would be stored. Empty if it is unreadable, or names a record that is not found yet. */
  private readonly readings: unknown[];
  readonly text: string;

  constructor(
    readonly field: Field,
    private readonly cell: Cell,
    input: unknown,
    private readonly locale: Locale,
  ) {
    this.readings = input === undefined ? [] : [input, parsed(field, input, locale.timeZone)];
    this.text = cell === null ? "" : asText(cell);
  }

  get isEmpty(): boolean {
    return this.text.trim() === "" && this.readings.length > 0;
  }

  /** Whether saving it over that value would change nothing. */
  equals(value: unknown): boolean {
    const { field, readings } = this;
    // An adopted table can hold what no cell is read as, such as NaN.
    if (readings.length === 0) {
      return !isReference(field) && exportedText(field, value, this.locale) === this.text;
    }
    if (isReference(field)) return valueText(field, readings[0]) === valueText(field, value);
    const isBlank = value === "" || (kindOf(field.type) === "list" && sameJson(value, []));
    return readings.some((reading) => sameJson(reading, value) || (isBlank && this.isEmpty));
  }

  isAmong(digests: Digests): boolean {
    const { field, readings } = this;
    const texts = readings.length > 0 ? readings.map((reading) => valueText(field, reading)) : [this.text];
    const written = writtenText(field, this.cell);
    // A reference's text is a title, even where it looks like the exported id.
    const candidates = isReference(field) && readings.length === 0 ? [] : texts;
    return [...new Set([written ?? [], candidates].flat())].some((text) => digests.has(field.slot, text));
  }

  /** Whether it is what an export and a spreadsheet can have made of that value. */
  comesFrom(value: unknown, trip: Trip): Rewritten {
    const { field, readings, text } = this;
    if (this.equals(value)) return "surely";
    if (value === null) return "no";
    if (isReference(field)) {
      const [link, ...others] = [value].flat();
      const title = isPlainObject(link) && others.length === 0 ? link.title : undefined;
      // The same title, unaltered, may mean another record that has it too.
      if (typeof title !== "string" || title === text) return "no";
      const rewritten = isRewritten(title, text, trip);
      // A cell that names no record cannot be meant as an edit.
      return rewritten === "perhaps" && readings.length === 0 ? "surely" : rewritten;
    }
    if (["text", "list", "json"].includes(kindOf(field.type) ?? "")) {
      return isRewritten(exportedText(field, value, this.locale), text, trip);
    }
    return readings.length > 0 && isRounded(field, value, readings[1], text, trip) ? "surely" : "no";
  }
}
