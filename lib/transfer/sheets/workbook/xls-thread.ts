import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";
import type { WorkBook } from "@e965/xlsx";
import { PARSING } from "./whole";

/** SheetJS parses an XLS file in one call, which can take seconds, so a thread of its own makes that call. */

// A text, since the command line and the server are bundled by different tools, and neither would emit a script.
// The cells come back in parts, as unpacking them at once would hold up the server too.
const SCRIPT = `
  const { parentPort, workerData: { from, file, options } } = process.getBuiltinModule("worker_threads");
  const { serialize } = process.getBuiltinModule("v8");
  const { readFile } = process.getBuiltinModule("module").createRequire(from)("@e965/xlsx");
  const CELLS = 5000;
  function parse() {
    const { SheetNames, Sheets, Workbook } = readFile(file, options);
    const parts = [];
    for (const [name, sheet] of Object.entries(Sheets)) {
      let [rows, size] = [{}, 0];
      for (const [index, cells] of Object.entries(sheet["!data"] ?? [])) {
        rows[index] = cells;
        if ((size += cells.length) < CELLS) continue;
        parts.push(serialize([name, rows]));
        [rows, size] = [{}, 0];
      }
      parts.push(serialize([name, rows]));
      sheet["!data"] = [];
    }
    return { book: { SheetNames, Sheets, Workbook }, parts };
  }
  try {
    parentPort.postMessage(parse());
  } catch {
    parentPort.postMessage({ parts: [] });
  }
`;

async function inThread(file: string): Promise<WorkBook | undefined> {
  const workerData = { from: import.meta.url, file, options: { ...PARSING, cellText: false } };
  const worker = new Worker(SCRIPT, { eval: true, workerData, execArgv: [] });
  const [{ book, parts }] = (await once(worker, "message")) as [{ book?: WorkBook; parts: Uint8Array[] }];
  for (const part of parts) {
    const [name, rows] = deserialize(part) as [string, object];
    Object.assign(book?.Sheets[name]?.["!data"] ?? [], rows);
    await setImmediate();
  }
  return book;
}

let latest: Promise<unknown> = Promise.resolve();

/** Undefined if SheetJS cannot read the file. Files take turns, since each needs many times its size in memory. */
export function parseXls(file: string): Promise<WorkBook | undefined> {
  const parsed = latest.then(() => inThread(file));
  latest = parsed.then(
    () => undefined,
    () => undefined,
  );
  return parsed;
}
