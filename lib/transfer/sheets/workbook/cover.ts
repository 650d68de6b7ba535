import { isBlank, type SheetRow, textOf } from "../sheet";

/** A sheet with more rows than this is no cover. */
export const MAX_COVER_ROWS = 40;

const COVER_NAME =
  /^(read ?me|cover( ?(page|sheet))?|title|about|info(rmation)?|instructions?|(table of )?contents|deckblatt|hinweise|inhalt|lisez-moi|sommaire|portada|instrucciones|instrukcja)$/i;

/** A cover has such a name, or only lines of text that stand apart or read as sentences. `rows` are those with values. */
export function mayBeCover(name: string, rows: SheetRow[]): boolean {
  if (rows.length > MAX_COVER_ROWS) return false;
  if (COVER_NAME.test(name.trim())) return true;
  const lines = rows.map(({ cells }) => cells.filter((cell) => !isBlank(cell)));
  if (lines.some(({ length }) => length > 1)) return false;
  const hasGap = rows.some(({ number }, index) => number > (rows[index - 1]?.number ?? number) + 1);
  const phrases = lines.filter(([cell]) => textOf(cell).trim().split(/\s+/, 3).length === 3);
  return rows.length === 1 || hasGap || phrases.length > rows.length / 2;
}
