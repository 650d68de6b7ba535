import { stringify } from "csv-stringify/sync";
import { decimalMarkOf } from "../../fields/written/conventions";
import { guardFormula } from "../sheets/formula-guard";
import type { Cell } from "../sheets/sheet";
import { durationText, toCell } from "./cells";
import type { ExportTable } from "./table";

export async function* writeCsv({
  columns,
  pages,
  locale,
  numberLocale,
}: ExportTable): AsyncGenerator<string> {
  const mark = numberLocale ? decimalMarkOf(numberLocale) : ".";
  // Excel splits by semicolons wherever the comma marks decimals.
  const delimiter = mark === "," ? ";" : ",";
  const lines = (rows: string[][]): string =>
    stringify(rows, { delimiter, record_delimiter: "\r\n", quoted_match: /^\s|\s$|[;|\t\r\n]|\D,|,\D/ });
  const textOf = (cell: Cell): string => {
    if (cell === null || typeof cell === "string") return guardFormula(cell ?? "");
    if (cell.kind === "duration") return guardFormula(durationText(cell.text, locale));
    return cell.kind === "number" ? cell.text.replace(".", mark) : cell.text;
  };
  // Without a byte-order mark, Excel reads the file in the system's code page.
  yield `\ufeff${lines([columns.map(({ heading }) => guardFormula(heading))])}`;
  for await (const page of pages) {
    yield lines(
      page.map(({ values }) =>
        values.map((value, index) => textOf(toCell(value, columns[index]?.field, locale))),
      ),
    );
  }
}
