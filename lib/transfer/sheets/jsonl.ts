import Big from "big.js";
import { digitsOf, isPlainObject, parseJson, stringifyJson } from "../../json";
import { limits } from "../../limits";
import { Refusal, refusal } from "../../problems";
import { streamText, type TextFile } from "./encoding";
import { type Cell, rowTooLarge, type Sheet, type SheetRow, tooManyColumns } from "./sheet";

/** JSON Lines, and a JSON list of objects. The keys are the headings, in the order in which they are first met. */

function toCell(value: unknown): Cell {
  if (value === null || typeof value === "string") return value;
  if (typeof value === "boolean") return { kind: "boolean", text: String(value) };
  const digits = digitsOf(value);
  if (digits === undefined || /e[+-]?\d{3}/i.test(digits)) {
    return { kind: "json", text: stringifyJson(value) };
  }
  return { kind: "number", text: /e/i.test(digits) ? new Big(digits).toFixed() : digits };
}

/** Text that was copied from a page may have comments, or a code fence around it. */
export function withoutComments(text: string): string {
  return text.replace(/(?<![^\r\n])(```|\/\/)[^\r\n]*/g, "");
}

function parsed(text: string, row: number): unknown {
  try {
    return parseJson(text, 2 * limits.jsonDepth);
  } catch {
    throw notAnObject(row);
  }
}

function notAnObject(row: number): Refusal {
  return new Refusal(422, [{ path: "", code: "line_not_object", params: { row }, row }]);
}

async function* objectsByLine(source: TextFile): AsyncGenerator<[number, unknown][]> {
  let [rest, number] = ["", 0];
  const read = (lines: string[]): [number, unknown][] =>
    lines.flatMap((line): [number, unknown][] => {
      number += 1;
      return withoutComments(line).trim() ? [[number, parsed(line, number)]] : [];
    });
  for await (const chunk of streamText(source)) {
    if (rest.length > limits.requestBytes) throw rowTooLarge(number + 1);
    rest += chunk;
    // Searching a long line again for each of its chunks would take quadratic time.
    if (!/[\r\n]/.test(chunk)) continue;
    const lines = rest.split(/\r?\n|\r(?=[^\n])/);
    rest = lines.pop() ?? "";
    yield read(lines);
  }
  yield read(rest.split("\r"));
}

async function* objectsInList(source: TextFile): AsyncGenerator<[number, unknown][]> {
  let text = "";
  for await (const chunk of streamText(source)) {
    text += chunk;
    if (text.length > limits.requestBytes) {
      throw refusal(413, "json_list_too_large", { megabytes: limits.requestBytes / 2 ** 20 });
    }
  }
  yield [parsed(withoutComments(text), 1)].flat().map((item, index) => [index + 1, item]);
}

export function openJson(source: TextFile, start: string): Sheet {
  const headings: string[] = [];
  const places = new Map<string, number>();
  const toRow = ([number, object]: [number, unknown]): SheetRow => {
    if (!isPlainObject(object)) throw notAnObject(number);
    const cells: Cell[] = [];
    for (const [key, value] of Object.entries(object)) {
      if (!places.has(key)) places.set(key, headings.push(key) - 1);
      if (headings.length > limits.importColumns) throw tooManyColumns();
      cells[places.get(key) ?? 0] = toCell(value);
    }
    return { number, cells };
  };
  return {
    format: "jsonl",
    encoding: source.encoding,
    lookAlikes: source.lookAlikes,
    headings,
    async *rows() {
      for await (const objects of (/^\s*\[/.test(withoutComments(start)) ? objectsInList : objectsByLine)(
        source,
      )) {
        yield objects.map(toRow);
      }
    },
  };
}
