import type { Picture } from "../parts";
import { shapingOf } from "./fonts";
import { lineHeightOf, type TextStyle } from "./style";
import type { Piece } from "./words";

/** One mark on a page. `x` and `y` are its top left corner. */
export type Drawing = { x: number; y: number } & (
  | { kind: "text"; piece: Piece; style: TextStyle }
  | { kind: "fill"; width: number; height: number; color: string }
  | { kind: "picture"; width: number; height: number; picture: Picture }
);

/** Where the baseline is, below the middle of the line, as a share of the font's size. */
const BASELINE = 0.35;

export class Painter {
  /** PDFKit embeds an image once for each name, but again for each buffer. */
  private readonly addresses = new Map<Picture, string>();

  constructor(private readonly pdf: PDFKit.PDFDocument) {}

  paint(drawing: Drawing, top: number): void {
    const [x, y] = [drawing.x, top + drawing.y];
    if (drawing.kind === "text") return this.text(drawing.piece, drawing.style, x, y);
    const { width, height } = drawing;
    if (drawing.kind === "fill") this.pdf.rect(x, y, width, height).fill(drawing.color);
    else this.pdf.image(this.addressOf(drawing.picture), x, y, { width, height });
  }

  private addressOf(picture: Picture): string {
    const address =
      this.addresses.get(picture) ?? `data:image/jpeg;base64,${picture.jpeg.toString("base64")}`;
    this.addresses.set(picture, address);
    return address;
  }

  private text({ text, span, font, kind, width }: Piece, style: TextStyle, x: number, top: number): void {
    const { pdf } = this;
    const { size, color } = style;
    const y = top + lineHeightOf(style) / 2 + size * BASELINE;
    // The font draws a box for a character that it lacks. Copying or searching still finds the character.
    if (kind === "missing") pdf.markContent("Span", { actual: text });
    pdf.font(font, size).fillColor(color);
    pdf.text(text, x, y, {
      ...shapingOf(text, font),
      lineBreak: false,
      baseline: "alphabetic",
      oblique: span.italic && 11,
    });
    if (kind === "missing") pdf.endMarkedContent();
    if (span.struck) pdf.rect(x, y - size * 0.3, width, 0.5).fill(color);
    if (span.link) {
      pdf
        .rect(x, y + size * 0.15, width, 0.4)
        .fill(color)
        .link(x, top, width, lineHeightOf(style), span.link);
    }
  }
}
