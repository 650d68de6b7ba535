import { arrayBuffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { limits } from "../../limits";
import { refusal } from "../../problems";
import type { Part, Printable } from "../parts";
import { Painter } from "./drawing";
import { flowOf } from "./flow";
import { fontsFor } from "./fonts";
import { pacer, type Page, Paginator } from "./pages";
import { BODY, MARGIN, SMALL } from "./style";
import { Typesetter } from "./words";

/** Lays a document out and draws it, in slices of time, so that the server goes on answering. */

const PAPER = { A4: [595.28, 841.89], letter: [612, 792] } as const;

/** A header and a footer reach this far into the margin, and keep this far from the body. */
const EDGE = { outset: 16, gap: 14 };

const TITLE_LENGTH = 200;

/** For a document of several pages that has no footer of its own. */
const PAGE_NUMBERS: Part[] = [
  {
    kind: "paragraph",
    align: "end",
    spans: [{ text: "", counter: "page" }, { text: " / " }, { text: "", counter: "pages" }],
  },
];

export async function renderPdf(printable: Printable): Promise<Uint8Array<ArrayBuffer>> {
  const { name, language, direction, paper, landscape, header, body, pictures } = printable;
  const [short, long] = PAPER[paper];
  const [width, height] = landscape ? [long, short] : [short, long];
  const fonts = await fontsFor(JSON.stringify([header, body, printable.footer]));
  // Without a first font of its own, PDFKit would load Helvetica from its folder, which a bundle lacks.
  const pdf = new PDFDocument({
    font: "",
    autoFirstPage: false,
    lang: language,
    displayTitle: true,
    info: { Title: name.slice(0, TITLE_LENGTH), Creator: "Fieldhouse" },
  });
  for (const [font, file] of fonts.files) pdf.registerFont(font, file);
  for (const font of Object.values(fonts.system).flat()) pdf.registerFont(font.name, font.file, font.face);
  const [setter, painter, pace] = [new Typesetter(pdf, fonts, direction), new Painter(pdf), pacer()];
  const box = { x: MARGIN, width: width - 2 * MARGIN };

  async function layOutEdge(
    parts: Part[],
    page: number,
    pages: number,
  ): Promise<{ strips: Page; height: number }> {
    const counters = { page: String(page), pages: String(pages) };
    const paginator = new Paginator(height / 4, pace);
    const end = await paginator.place(
      flowOf({ setter, pictures, style: SMALL, tallestPicture: height / 8, counters }, parts, box),
    );
    if (end.page > 0) throw refusal(413, "document_edge_too_tall");
    return { strips: paginator.pages[0] ?? [], height: end.y };
  }

  const footer = printable.footer.length > 0 ? printable.footer : PAGE_NUMBERS;
  const roomFor = async (parts: Part[]): Promise<number> => {
    const edge = await layOutEdge(parts, limits.documentPages, limits.documentPages);
    return Math.max(MARGIN, MARGIN - EDGE.outset + edge.height + EDGE.gap);
  };
  const [top, bottom] = [await roomFor(header), await roomFor(footer)];
  const paginator = new Paginator(height - top - bottom, pace);
  await paginator.place(
    flowOf({ setter, pictures, style: BODY, tallestPicture: (height - top - bottom) * 0.8 }, body, box),
  );

  const { pages } = paginator;
  const paint = async (strips: Page, offset: number): Promise<void> => {
    for (const { y, drawings } of strips) {
      for (const drawing of drawings) painter.paint(drawing, offset + y);
      await pace();
    }
  };
  for (const [index, page] of pages.entries()) {
    pdf.addPage({ size: [width, height], margin: 0 });
    await paint((await layOutEdge(header, index + 1, pages.length)).strips, MARGIN - EDGE.outset);
    await paint(page, top);
    if (footer === PAGE_NUMBERS && pages.length === 1) continue;
    const edge = await layOutEdge(footer, index + 1, pages.length);
    await paint(edge.strips, height - MARGIN + EDGE.outset - edge.height);
  }
  pdf.end();
  return new Uint8Array(await arrayBuffer(pdf));
}
