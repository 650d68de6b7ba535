import bidiFactory from "bidi-js";
import { LineBreaker } from "linebreak";
import { type Direction, isolated } from "../../i18n/direction";
import { hasRightToLeft, needsIsolation, type Span } from "../parts";
import { type FontName, type Fonts, type Script, shapingOf } from "./fonts";
import type { TextStyle } from "./style";

/**
 * Cuts text into measured pieces. PDFKit shapes one word of one font, and knows nothing of mixed directions or of
 * fallback fonts, so each piece is something that it draws correctly by itself.
 */

export interface Piece {
  text: string;
  span: Span;
  font: FontName;
  /** Its level in Unicode's bidirectional algorithm. Odd levels run from right to left. */
  level: number;
  /** `missing` is a character that no font has. `single` must not be joined to its neighbours. */
  kind: "letters" | "single" | "space" | "missing";
  width: number;
}

/** What stands between two places where a line may break. */
export interface Word {
  pieces: Piece[];
  /** Without the spaces at its end. */
  width: number;
  endsLine: boolean;
}

const bidi = bidiFactory();

const INVISIBLE = /[\p{Cc}\p{Default_Ignorable_Code_Point}\p{Zl}\p{Zp}]/u;
const SPACE = /[\t\p{Zs}]/u;
const MARK = /\p{M}/u;
const ARABIC = /\p{Script_Extensions=Arabic}/u;
const JOINING = /[\p{L}\p{M}\u200c\u200d]/u;

/** Longer lines and words are taken in parts, so that no single step takes long. */
const LINE_PART = /[^]{1,10000}(?:\s|$)|[^]{1,10000}/gu;
const WORD_PART = 200;

/** The spans of each line, which a newline ends. */
function* linesOf(spans: Span[]): Generator<Span[]> {
  let line: Span[] = [];
  for (const span of spans) {
    const parts = span.text
      .split("\n")
      .flatMap((text) => (text.length > 10_000 ? (text.match(LINE_PART) ?? []) : text));
    for (const [index, text] of parts.entries()) {
      if (index > 0) {
        yield line;
        line = [];
      }
      line.push({ ...span, text });
    }
  }
  yield line;
}

/** The next place where a line may break. Unicode allows one after a slash, which would split `FV/2026/0001`. */
function breakAfter(breaker: LineBreaker, text: string): number | undefined {
  for (;;) {
    const at = breaker.nextBreak()?.position;
    if (at === undefined || !/^\/\d/.test(text.slice(at - 1, at + 1))) return at;
  }
}

export class Typesetter {
  /** At a size of one point. */
  private readonly widths = new Map<string, number>();

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    private readonly fonts: Fonts,
    readonly direction: Direction,
  ) {}

  measure(text: string, font: FontName, { size }: TextStyle): number {
    const key = `${font} ${text}`;
    const width = this.widths.get(key) ?? this.pdf.font(font, 1).widthOfString(text, shapingOf(text, font));
    this.widths.set(key, width);
    return width * size;
  }

  *words(spans: Span[], style: TextStyle): Generator<Word> {
    for (const line of linesOf(spans)) yield* this.wordsOfLine(line, style);
  }

  private *wordsOfLine(spans: Span[], style: TextStyle): Generator<Word> {
    const texts = spans.map((span) =>
      needsIsolation(span, this.direction) ? isolated(span.text) : span.text,
    );
    const text = texts.join("");
    const isMixed = this.direction === "rtl" || hasRightToLeft(text);
    const levels = isMixed ? bidi.getEmbeddingLevels(text, this.direction).levels : undefined;
    const breaker = new LineBreaker(text);
    let [at, nextBreak] = [0, breakAfter(breaker, text)];
    let [pieces, length]: [Piece[], number] = [[], 0];
    for (const [index, span] of spans.entries()) {
      for (const character of texts[index] ?? "") {
        if (at === nextBreak || length >= WORD_PART) {
          yield this.word(pieces, style, false);
          [pieces, length] = [[], 0];
        }
        if (at === nextBreak) nextBreak = breakAfter(breaker, text);
        this.append(pieces, character, span, levels?.[at] ?? 0, style);
        at += character.length;
        length += 1;
      }
    }
    yield this.word(pieces, style, true);
  }

  private scriptOf(character: string, previous: Piece | undefined): Script | undefined {
    const code = character.codePointAt(0) ?? 0;
    const isArabic = MARK.test(character)
      ? previous?.font.startsWith("arabic")
      : code > 0x5ff && ARABIC.test(character);
    const order: Script[] = isArabic ? ["arabic", "latin"] : ["latin", "arabic"];
    return order.find((script) => this.fonts.characters[script].has(code));
  }

  /** A word stays in one font where it can, since a mark must be shaped with its letter. */
  private systemFontOf(
    character: string,
    isBold: boolean,
    previous: Piece | undefined,
  ): FontName | undefined {
    const code = character.codePointAt(0) ?? 0;
    const fonts = this.fonts.system[isBold ? "bold" : "regular"].filter((font) => font.characters.has(code));
    return (fonts.find(({ name }) => name === previous?.font) ?? fonts[0])?.name;
  }

  private append(pieces: Piece[], character: string, span: Span, level: number, style: TextStyle): void {
    const last = pieces.at(-1);
    const isSpace = SPACE.test(character);
    if (!isSpace && INVISIBLE.test(character)) {
      // A joiner or a non-joiner changes the shape of the letters beside it.
      if (last?.kind === "letters" && last.level % 2 && JOINING.test(character)) last.text += character;
      return;
    }
    const script = isSpace ? "latin" : this.scriptOf(character, last);
    const isBold = Boolean(span.bold || style.bold);
    const systemFont = script ? undefined : this.systemFontOf(character, isBold, last);
    const font: FontName = systemFont ?? `${script ?? "latin"}${isBold ? "Bold" : ""}`;
    const isReversed = level % 2 === 1;
    // A font turns whatever is in a right-to-left script around, even digits, and nothing else.
    const turnsAround = script === "arabic" || (systemFont && hasRightToLeft(character));
    const joins = turnsAround ? isReversed && JOINING.test(character) : !isReversed;
    const kind = isSpace ? "space" : !(script ?? systemFont) ? "missing" : joins ? "letters" : "single";
    const text = isSpace ? " " : (isReversed && bidi.getMirroredCharacter(character)) || character;
    const continues = last?.kind === kind && last.font === font && last.level === level && last.span === span;
    if (continues && kind === "letters") last.text += text;
    else pieces.push({ text, span, font, level, kind, width: 0 });
  }

  private word(pieces: Piece[], style: TextStyle, endsLine: boolean): Word {
    let [width, total] = [0, 0];
    for (const piece of pieces) {
      total += piece.width = this.measure(piece.text, piece.font, style);
      if (piece.kind !== "space") width = total;
    }
    return { pieces, width, endsLine };
  }
}
