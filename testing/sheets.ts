import { Readable } from "node:stream";
import { withSpooled } from "../lib/transfer/import/spool";
import { openSheet, type SheetOptions } from "../lib/transfer/sheets";
import type { Cell, SheetRow } from "../lib/transfer/sheets/sheet";

/** A file as the grid that the importer gets. */
export function readSheet(contents: string | Buffer, options?: SheetOptions) {
  return withSpooled(Readable.from([Buffer.from(contents)]), async (file) => {
    const sheet = await openSheet(file, options);
    const rows: SheetRow[] = [];
    try {
      for await (const chunk of sheet.rows()) rows.push(...chunk);
    } finally {
      sheet.close?.();
    }
    return { ...sheet, rows };
  });
}

/** Text as it is, and another cell as its kind and its value: `date 2026-01-31`. */
function described(cell: Cell | undefined) {
  if (!cell || typeof cell === "string") return cell ?? null;
  const { kind, text, shown = text, isPercent, isTotal } = cell;
  return [kind, text, shown !== text && `as ${shown}`, isPercent && "%", isTotal && "total"]
    .filter(Boolean)
    .join(" ");
}

export async function gridOf(contents: string | Buffer, options?: SheetOptions) {
  return (await readSheet(contents, options)).rows.map(({ cells }) => Array.from(cells, described));
}
