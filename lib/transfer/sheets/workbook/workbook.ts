import { setImmediate } from "node:timers/promises";
import { limits } from "../../../limits";
import { quotable, type Refusal, refusal } from "../../../problems";
import { isBlank, rowTooLarge, type Sheet, type SheetRow, textOf } from "../sheet";
import { mayBeCover, MAX_COVER_ROWS } from "./cover";
import { type Merge, mergeFiller } from "./merges";

/** What the readers of workbooks have in common. */

type Stretches = AsyncIterable<Iterable<SheetRow>> | Iterable<Iterable<SheetRow>>;

export interface Tab {
  name: string;
  isHidden: boolean;
  /** As the file has them. They may be made one by one, as they are asked for. */
  rows(): Stretches;
}

const CHUNK_ROWS = 1_000;
const CHUNK_CHARACTERS = 1024 * 1024;

const sizeOf = ({ cells }: SheetRow): number => cells.reduce((sum, cell) => sum + textOf(cell).length, 0);

export function workbookTooLarge(bytes: number): Refusal {
  return refusal(413, "workbook_too_large", { megabytes: bytes / 2 ** 20 });
}

async function firstRows(tab: Tab, count: number): Promise<SheetRow[]> {
  const found: SheetRow[] = [];
  let size = 0;
  for await (const rows of tab.rows()) {
    for (const row of rows) {
      if (row.cells.every(isBlank)) continue;
      size += sizeOf(row);
      if (found.push(row) === count || size > CHUNK_CHARACTERS) return found;
    }
  }
  return found;
}

/** `wanted` is a name, or a number from 1. Without it, the first sheet that shows anything is chosen. */
export async function chooseTab<Chosen extends Tab>(
  tabs: Chosen[],
  wanted: string | undefined,
): Promise<Chosen & Pick<Sheet, "behindCover">> {
  if (wanted !== undefined) {
    const named =
      tabs.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? tabs[Number(wanted) - 1];
    if (named) return named;
    const names = tabs.map(({ name }) => name).join(", ");
    throw refusal(422, "unknown_sheet", { name: quotable(wanted), names }, "sheet");
  }
  const visible = tabs.filter(({ isHidden }) => !isHidden);
  for (const [index, tab] of visible.entries()) {
    const rows = await firstRows(tab, MAX_COVER_ROWS + 1);
    if (rows.length === 0) continue;
    const behindCover: string[] = [];
    for (const later of mayBeCover(tab.name, rows) ? visible.slice(index + 1) : []) {
      if ((await firstRows(later, 1)).length > 0) behindCover.push(later.name);
    }
    return { ...tab, behindCover };
  }
  throw refusal(422, "file_empty");
}

/** Fills merged cells, and cuts chunks by size. One text may stand in a million cells, so the file's size says little. */
export async function* finishedRows(rows: Stretches, merges: Merge[]): AsyncGenerator<SheetRow[]> {
  const fill = mergeFiller(merges);
  let [chunk, total, yielded]: [SheetRow[], number, number] = [[], 0, 0];
  for await (const stretch of rows) {
    for (const row of stretch) {
      if (row.cells.every(isBlank)) continue;
      fill(row);
      const size = sizeOf(row);
      if (size > limits.requestBytes) throw rowTooLarge(row.number);
      if ((total += size) > limits.workbookSheetBytes) throw workbookTooLarge(limits.workbookSheetBytes);
      if (chunk.push(row) < CHUNK_ROWS && total - yielded < CHUNK_CHARACTERS) continue;
      yield chunk;
      // Rows that are at hand would otherwise keep the server from answering anyone.
      await setImmediate();
      [chunk, yielded] = [[], total];
    }
  }
  yield chunk;
}
