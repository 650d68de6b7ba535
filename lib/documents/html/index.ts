import {
  allParts,
  needsIsolation,
  type Paragraph,
  type Part,
  type Pictures,
  type Printable,
  type Row,
  type Span,
  type Table,
} from "../parts";
import { DOCUMENT_STYLES } from "./styles";

/** A document as HTML that has no script and loads nothing. */

const PAPER_MM = { A4: [210, 297], letter: [216, 279] };

/** A cell this short, such as a date or an amount, is not wrapped. */
const SHORT_CELL = 16;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

const escape = (text: string): string => text.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? "");

const hasCounter = (part: Part): part is Paragraph =>
  part.kind === "paragraph" && part.spans.some(({ counter }) => counter);

function classes(...names: (string | false | undefined)[]): string {
  const used = names.filter((name) => name && name !== "start");
  return used.length > 0 ? ` class="${used.join(" ")}"` : "";
}

class Writer {
  constructor(private readonly printable: Printable) {}

  parts(parts: Part[]): string {
    return parts.map((part) => this.part(part)).join("\n");
  }

  private part(part: Part): string {
    switch (part.kind) {
      case "paragraph":
        return this.paragraph(part);
      case "table":
        return this.table(part);
      case "pictures":
        return this.pictures(part);
      case "rule":
        return "<hr>";
      case "sides":
        return `<div class="sides">${part.sides.map((side) => `<div>${this.parts(side)}</div>`).join("")}</div>`;
      case "values": {
        const rows = part.rows.map(
          ([label = [], value = []]) =>
            `<tr><th scope="row">${this.spans(label)}</th><td>${this.spans(value)}</td></tr>`,
        );
        return `<table${classes("values", part.align)}>${rows.join("\n")}</table>`;
      }
    }
  }

  private paragraph(part: Paragraph): string {
    const { spans, heading, align, indent, marker } = part;
    const tag = heading ? `h${heading}` : "p";
    const style = indent ? ` style="padding-inline-start: ${16 * indent}pt"` : "";
    const bullet = marker ? `<span class="marker">${marker}</span>` : "";
    const names = classes(align, marker && "item", hasCounter(part) && "counted");
    return `<${tag}${names}${style}>${bullet}${this.spans(spans)}</${tag}>`;
  }

  private table({ aligns, head, rows, totals }: Table): string {
    const isShort = aligns.map((_, index) =>
      rows.every((row) => (row[index] ?? []).reduce((sum, { text }) => sum + text.length, 0) <= SHORT_CELL),
    );
    const cells = (row: Row, tag: "th" | "td"): string =>
      row
        .map(
          (cell, at) =>
            `<${tag}${classes(aligns[at], tag === "td" && isShort[at] && "short")}>${this.spans(cell)}</${tag}>`,
        )
        .join("");
    // Totals are not in a `tfoot`, which would repeat on each page.
    const body = [
      ...rows.map((row) => `<tr>${cells(row, "td")}</tr>`),
      ...totals.map((row) => `<tr class="total">${cells(row, "td")}</tr>`),
    ];
    return `<table class="rows">${head ? `<thead><tr>${cells(head, "th")}</tr></thead>` : ""}<tbody>${body.join("\n")}</tbody></table>`;
  }

  private pictures({ files, width, align }: Pictures): string {
    const images = files.map(({ id, name }) => {
      const data = this.printable.pictures.get(id)?.jpeg.toString("base64");
      return data
        ? `<img src="data:image/jpeg;base64,${data}" alt="${escape(name)}" style="width: ${width}mm">`
        : `<bdi>${escape(name)}</bdi>`;
    });
    return `<div${classes("pictures", align)}>${images.join("")}</div>`;
  }

  private spans(spans: Span[]): string {
    return spans.map((span) => this.span(span)).join("");
  }

  private span(span: Span): string {
    const { text, bold, italic, struck, link } = span;
    const tags = [
      needsIsolation(span, this.printable.direction) && "bdi",
      bold && "b",
      italic && "i",
      struck && "s",
    ];
    const html = tags.reduce<string>(
      (inner, tag) => (tag ? `<${tag}>${inner}</${tag}>` : inner),
      escape(text),
    );
    return link ? `<a href="${escape(link)}" rel="noreferrer">${html}</a>` : html;
  }
}

/** The element that `DOCUMENT_STYLES` applies to. */
export function htmlSheet(printable: Printable): string {
  const { header, body, footer, language, direction } = printable;
  const writer = new Writer(printable);
  const row = (group: string, tag: string, parts: Part[]): string =>
    parts.length > 0 ? `<${group}><tr><td><${tag}>${writer.parts(parts)}</${tag}></td></tr></${group}>` : "";
  // Browsers repeat a table's head and foot on each printed page.
  const frame = row("thead", "header", header) + row("tbody", "div", body) + row("tfoot", "footer", footer);
  return `<article class="sheet" lang="${language}" dir="${direction}"><table class="frame" role="presentation">${frame}</table></article>`;
}

/** A browser knows page numbers only in the page's margin, so a paragraph that has one is printed there. */
function marginBox(edge: "top" | "bottom", parts: Part[]): string {
  const quote = (text: string): string =>
    `"${text.replace(/[^\p{L}\d ]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`;
  const content = allParts(parts)
    .filter(hasCounter)
    .map(({ spans }) =>
      spans.map(({ text, counter }) => (counter ? `counter(${counter})` : quote(text))).join(" "),
    );
  return content.length > 0
    ? `@${edge}-center { content: ${content.join(' " " ')}; font: 8pt system-ui, sans-serif; color: #62626b; }`
    : "";
}

export function paperWidthMm({ paper, landscape }: Printable): number {
  return PAPER_MM[paper][landscape ? 1 : 0] ?? 0;
}

export function htmlPage(printable: Printable): string {
  const { name, language, direction, paper, landscape, header, footer } = printable;
  return `<!doctype html>
<html lang="${language}" dir="${direction}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(name)}</title>
<style>${DOCUMENT_STYLES}
body { margin: 0; }
@page { size: ${paper}${landscape ? " landscape" : ""}; margin: 17mm; ${marginBox("top", header)} ${marginBox("bottom", footer)} }
@media print { .counted { display: none; } }
@media screen {
  body { background: #f4f4f5; }
  .sheet { max-width: ${paperWidthMm(printable)}mm; margin: 0 auto; padding: min(17mm, 5vw); min-height: 100vh; overflow-x: auto; }
}
</style>
</head>
<body>
<main>${htmlSheet(printable)}</main>
</body>
</html>
`;
}
