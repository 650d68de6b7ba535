import { limits } from "../../limits";
import { toCell } from "./csv";
import { type Cell, tooManyColumns } from "./sheet";

/** Where the quoted cell that starts here ends, or -1. Its quotes come in pairs, and a separator follows it. */
function endOfQuoted(text: string, start: number): number {
  if (text[start] !== '"') return -1;
  let quote = text.indexOf('"', start + 1);
  while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
  return quote >= 0 && /^[\t\r\n]?$/.test(text.charAt(quote + 1)) ? quote + 1 : -1;
}

/**
 * This is not CSV: a spreadsheet quotes only a cell that needs it, and leaves the quotes in others as they are.
 * So `"Adler"` keeps its own, and a lone one swallows no neighbour.
 */
function splitTabbed(text: string, most: number): Cell[][] {
  const separator = /\t|\r\n?|\n|$/g;
  const rows: Cell[][] = [];
  let [cells, start]: [Cell[], number] = [[], 0];
  while (rows.length <= most) {
    const end = endOfQuoted(text, start);
    const inside = end < 0 ? "" : text.slice(start + 1, end - 1);
    const isQuoted = /["\t\r\n]|^\s|\s$/.test(inside);
    separator.lastIndex = isQuoted ? end : start;
    const { 0: found, index } = separator.exec(text) as RegExpExecArray;
    const cell = toCell(isQuoted ? inside.replaceAll('""', '"') : text.slice(start, index).trim());
    if (cells.length < limits.importColumns) cells.push(cell);
    else if (cell !== null) throw tooManyColumns();
    start = index + found.length;
    if (found === "\t") continue;
    rows.push(cells);
    cells = [];
    if (found === "") break;
  }
  return rows;
}

/** What a spreadsheet has put on the clipboard, with its empty rows. Undefined if more than `most` rows are filled. */
export function readTabbed(text: string, most: number): Cell[][] | undefined {
  const filled = text.trimEnd();
  const rows = filled ? splitTabbed(filled, most) : [[]];
  if (rows.length > most) return undefined;
  // The first line's end belongs to the last row that is filled.
  const empty = text
    .slice(filled.length)
    .replace(/(\r\n|\r|\n)$/, "")
    .split(/\r\n|\r|\n/, most)
    .slice(1);
  return [...rows, ...empty.map(() => [])].slice(0, most);
}
