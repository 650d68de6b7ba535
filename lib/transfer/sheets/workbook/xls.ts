import { stat } from "node:fs/promises";
import type { CellObject } from "@e965/xlsx";
import { limits } from "../../../limits";
import { refusal } from "../../../problems";
import type { Cell, Sheet } from "../sheet";
import { type NumberFormat, numberFormat } from "./formats";
import { numberCell } from "./numbers";
import { openWhole, tooLargeToHold } from "./whole";
import { parseXls } from "./xls-thread";

export async function openXls(file: string, wanted: string | undefined): Promise<Sheet> {
  if ((await stat(file)).size > limits.xlsBytes) throw tooLargeToHold();
  const book = await parseXls(file);
  // Old Word files, and workbooks that have a password, start with the same bytes.
  if (!book) throw refusal(422, "not_a_table", { kind: "office" });
  const { WBProps: properties, Sheets: sheets } = book.Workbook ?? {};
  const formats = new Map<unknown, NumberFormat>();
  const toCell = ({ v: value, z: code = "" }: CellObject): Cell => {
    if (typeof value !== "number") return String(value ?? "") || null;
    const format =
      formats.get(code) ?? (typeof code === "number" ? numberFormat(code) : numberFormat(0, code));
    formats.set(code, format);
    return numberCell(String(value), format, properties?.date1904 === true);
  };
  return openWhole(
    { book, valueCell: toCell, isHidden: (index) => Boolean(sheets?.[index]?.Hidden) },
    wanted,
  );
}
