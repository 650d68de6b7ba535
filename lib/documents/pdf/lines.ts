import type { Alignment } from "../../models/documents";
import type { Drawing } from "./drawing";
import type { TextStyle } from "./style";
import type { Piece, Typesetter, Word } from "./words";

/** Wraps words into lines, and puts each line's pieces in the order in which they are seen. */

/** A column of the page. `x` is its left edge in either direction. */
export interface Box {
  x: number;
  width: number;
}

/** Sums of widths differ in their last digits. */
const SLACK = 0.01;

const graphemes = new Intl.Segmenter("en", { granularity: "grapheme" });

export function widthOf(pieces: Piece[]): number {
  return pieces.reduce((sum, { width }) => sum + width, 0);
}

/** Parts of a word that is wider than its column, each of which fits unless it is one character. */
function* broken(setter: Typesetter, { pieces }: Word, style: TextStyle, room: number): Generator<Piece> {
  let used = 0;
  for (const piece of pieces) {
    const part = (text: string): Piece => ({
      ...piece,
      text,
      width: setter.measure(text, piece.font, style),
    });
    let text = "";
    for (const { segment } of graphemes.segment(piece.text)) {
      const { width } = part(segment);
      if (used + width > room) {
        if (text) yield part(text);
        [text, used] = ["", 0];
      }
      text += segment;
      used += width;
    }
    yield part(text);
  }
}

export function* wrap(
  setter: Typesetter,
  words: Iterable<Word>,
  style: TextStyle,
  room: number,
): Generator<Piece[]> {
  let [line, used]: [Piece[], number] = [[], 0];
  function endLine(): Piece[] {
    const ended = line.slice(0, line.findLastIndex(({ kind }) => kind !== "space") + 1);
    [line, used] = [[], 0];
    return ended;
  }
  for (const word of words) {
    if (used > 0 && used + word.width > room + SLACK) yield endLine();
    const fits = word.width <= room + SLACK;
    for (const piece of fits ? word.pieces : broken(setter, word, style, room)) {
      if (!fits && used > 0 && piece.kind !== "space" && used + piece.width > room + SLACK) yield endLine();
      line.push(piece);
      used += piece.width;
    }
    if (word.endsLine) yield endLine();
  }
}

/** Rule L2 of the bidirectional algorithm: from the highest level down, each run at or above it is reversed. */
function inVisualOrder(line: Piece[]): Piece[] {
  const pieces = [...line];
  for (let level = Math.max(0, ...line.map((piece) => piece.level)); level > 0; level--) {
    for (let start = 0; start < pieces.length; start++) {
      let end = start;
      while ((pieces[end]?.level ?? 0) >= level) end++;
      pieces.splice(start, end - start, ...pieces.slice(start, end).reverse());
      start = end;
    }
  }
  return pieces;
}

/** Latin words in a row are drawn as one text, which is smaller and copies better. */
function merged(pieces: Piece[]): Piece[] {
  const isPlain = ({ kind, level }: Piece): boolean =>
    level % 2 === 0 && (kind === "letters" || kind === "space");
  const result: Piece[] = [];
  for (const piece of pieces) {
    const last = result.at(-1);
    const isAtSpace = piece.kind === "space" || last?.text.endsWith(" ");
    const isAlike = last?.span === piece.span && last.font === piece.font;
    if (isAlike && isAtSpace && isPlain(last) && isPlain(piece)) {
      result[result.length - 1] = { ...last, text: last.text + piece.text, width: last.width + piece.width };
    } else result.push(piece);
  }
  return result;
}

/** The left edge of something that is aligned in a box. */
export function alignedX(
  { direction }: Typesetter,
  box: Box,
  width: number,
  align: Alignment = "start",
): number {
  const share = align === "center" ? 0.5 : Number((align === "end") === (direction === "ltr"));
  return box.x + (box.width - width) * share;
}

export function drawLine(
  setter: Typesetter,
  line: Piece[],
  style: TextStyle,
  box: Box,
  align?: Alignment,
  y = 0,
): Drawing[] {
  let x = alignedX(setter, box, widthOf(line), align);
  return merged(inVisualOrder(line)).map((piece) => {
    const drawing: Drawing = { kind: "text", piece, style, x, y };
    x += piece.width;
    return drawing;
  });
}
