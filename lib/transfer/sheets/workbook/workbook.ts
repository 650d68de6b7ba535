import { limits } from "../../../limits";
import { quotable, type Refusal, refusal } from "../../../problems";
import { isBlank, rowTooLarge, type SheetRow, textOf } from "../sheet";
import { type Merge, mergeFiller } from "./merges";

/** What the readers of workbooks have in common. */

type Stretches = AsyncIterable<Iterable<SheetRow>> | Iterable<Iterable<SheetRow>>;

export interface Tab {
  name: string;
  isHidden: boolean;
  /** As the file has them. They may be made one by one, as they are asked for. */
  rows(): Stretches;
}

export function workbookTooLarge(bytes: number): Refusal {
  return refusal(413, "workbook_too_large", { megabytes: bytes / 2 ** 20 });
}

async function hasValue(tab: Tab): Promise<boolean> {
  for await (const rows of tab.rows()) {
    for (const { cells } of rows) if (!cells.every(isBlank)) return true;
  }
  return false;
}

/** `wanted` is a name, or a number from 1. Without it, the first sheet that shows anything is chosen. */
export async function chooseTab<Chosen extends Tab>(
  tabs: Chosen[],
  wanted: string | undefined,
): Promise<Chosen> {
  if (wanted !== undefined) {
    const named =
      tabs.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? tabs[Number(wanted) - 1];
    if (named) return named;
    const names = tabs.map(({ name }) => name).join(", ");
    throw refusal(422, "unknown_sheet", { name: quotable(wanted), names }, "sheet");
  }
  for (const tab of tabs) if (!tab.isHidden && (await hasValue(tab))) return tab;
  throw refusal(422, "file_empty");
}

const CHUNK_ROWS = 1_000;
const CHUNK_CHARACTERS = 1024 * 1024;

/** Fills merged cells, and cuts chunks by size. One text may stand in a million cells, so the file's size says little. */
export async function* finishedRows(rows: Stretches, merges: Merge[]): AsyncGenerator<SheetRow[]> {
  const fill = mergeFiller(merges);
  let [chunk, total, yielded]: [SheetRow[], number, number] = [[], 0, 0];
  for await (const stretch of rows) {
    for (const row of stretch) {
      if (row.cells.every(isBlank)) continue;
      fill(row);
      const size = row.cells.reduce((sum, cell) => sum + textOf(cell).length, 0);
      if (size > limits.requestBytes) throw rowTooLarge(row.number);
      if ((total += size) > limits.workbookSheetBytes) throw workbookTooLarge(limits.workbookSheetBytes);
      if (chunk.push(row) < CHUNK_ROWS && total - yielded < CHUNK_CHARACTERS) continue;
      yield chunk;
      [chunk, yielded] = [[], total];
    }
  }
  yield chunk;
}
