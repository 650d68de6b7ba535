import { guardFormula } from "../sheets/formula-guard";

/** A range in the clipboard's two forms. A spreadsheet takes the HTML, and a paste into Fieldhouse the plain text. */

export interface CopiedCell {
  text: string;
  /** It must stay text, even if it looks like a number or a date. */
  isText: boolean;
}

/** A negative number or a phone number starts with a sign, but has nothing that could be run. */
const isOnlyDigits = (text: string): boolean => /^[+-][\d\s().,/%-]*$/.test(text) && !/[\t\r\n]/.test(text);

function quoted(text: string): string {
  const guarded = isOnlyDigits(text) ? text : guardFormula(text);
  return /[\t\r\n]|^["\s]|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** An empty clipboard would keep what it held before, so a last row that is empty gets its line's end. */
export function writeTabbed(rows: string[][]): string {
  const lines = rows.map((cells) => cells.map(quoted).join("\t"));
  return lines.join("\n") + (lines.at(-1) === "" ? "\n" : "");
}

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Excel reads the style, and LibreOffice reads `sdnum`. */
const AS_TEXT = String.raw`style="mso-number-format:'\@';white-space:pre-wrap" sdnum="1033;0;@"`;
/** Excel would otherwise start a row. */
const BREAK = '<br style="mso-data-placement:same-cell">';

/** It starts as a formula, or with another sign and goes on to call a function or a program. */
const couldRun = (text: string): boolean =>
  /^\s*[=＝]/.test(text) || (/^\s*[+\-@＋－＠]/.test(text) && /[a-z]\d{0,3}\s*\(|\|/i.test(text));

function htmlCell({ text, isText }: CopiedCell): string {
  if (!isText || text === "") return `<td>${escaped(text)}</td>`;
  // Not every reader heeds the format, so what could be run stays guarded.
  const safe = couldRun(text) ? `'${text}` : text;
  return `<td ${AS_TEXT}>${escaped(safe).replace(/\r\n|\r|\n/g, BREAK)}</td>`;
}

export function writeHtmlTable(rows: CopiedCell[][]): string {
  const lines = rows.map((cells) => `<tr>${cells.map(htmlCell).join("")}</tr>`);
  return `<meta charset="utf-8"><table>${lines.join("")}</table>`;
}
