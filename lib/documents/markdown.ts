import markdownIt, { type Token } from "markdown-it";
import type { Alignment } from "../models/documents";
import type { Paragraph, Part, Row, Span, Table } from "./parts";
import type { FilledTemplate } from "../templates";

/**
 * Only the author's text is parsed. A marker stands in for each result, and is replaced once the structure is known.
 * HTML stays text, and an image becomes its description, so nothing is ever fetched.
 */

const parser = markdownIt({ html: false });
// The default would percent-encode the markers.
parser.normalizeLink = (address) => address;

// Noncharacters, which Unicode sets aside for a program's own use.
const MARKER = /\ufdd0(\d+)\ufdd1/;
const MARKER_ENDS = /[\ufdd0\ufdd1]/g;

const COUNTER = /\{\{\$(pages?)\}\}/;
const SAFE_LINK = /^(https?:\/\/|mailto:|tel:)/i;

const STYLES: Record<string, "bold" | "italic" | "struck" | undefined> = {
  strong: "bold",
  em: "italic",
  s: "struck",
};
const ALIGNMENTS: Record<string, Alignment | undefined> = {
  "text-align:center": "center",
  "text-align:right": "end",
};

type Style = Omit<Span, "text">;

/** A line whose results are all empty goes, so that an address has no gap where it has no second line. */
function withoutEmptyLines(spans: Span[]): Span[] {
  const lines: Span[][] = [[]];
  for (const span of spans) {
    if (span.text === "\n" && !span.isValue) lines.push([]);
    else lines.at(-1)?.push(span);
  }
  return lines
    .filter((line) => !line.some(({ isValue }) => isValue) || line.some(({ text }) => text.trim()))
    .flatMap((line, index) => (index > 0 ? [{ text: "\n" }, ...line] : line))
    .filter(({ text }) => text);
}

class Converter {
  private readonly parts: Part[] = [];
  /** For each open list its next number, which bullets and quotations lack. */
  private readonly open: { next?: number }[] = [];
  private marker?: string;
  private heading?: Paragraph["heading"];
  private table?: Table;
  private row?: Row;

  constructor(
    private readonly values: string[],
    private readonly hasCounters: boolean,
  ) {}

  convert(markdown: string): Part[] {
    for (const token of parser.parse(markdown, {})) this.take(token);
    return this.parts;
  }

  private take(token: Token): void {
    switch (token.type) {
      case "inline":
        return this.add(this.inline(token.children ?? []));
      case "fence":
      case "code_block":
        return this.add(this.spans(token.content.trimEnd(), {}));
      case "hr":
        return void this.parts.push({ kind: "rule" });
      case "heading_open":
        this.heading = token.tag === "h1" ? 1 : token.tag === "h2" ? 2 : 3;
        return;
      case "ordered_list_open":
        return void this.open.push({ next: Number(token.attrGet("start") ?? 1) });
      case "bullet_list_open":
      case "blockquote_open":
        return void this.open.push({});
      case "ordered_list_close":
      case "bullet_list_close":
      case "blockquote_close":
        return void this.open.pop();
      case "list_item_open": {
        const list = this.open.at(-1);
        this.marker = list?.next === undefined ? "•" : `${list.next++}.`;
        return;
      }
      default:
        return this.takeInTable(token);
    }
  }

  private takeInTable(token: Token): void {
    const { table, row } = this;
    if (token.type === "table_open") {
      this.parts.push((this.table = { kind: "table", aligns: [], rows: [], totals: [] }));
    } else if (token.type === "tr_open") this.row = [];
    else if (token.type === "th_open") {
      table?.aligns.push(ALIGNMENTS[String(token.attrGet("style"))] ?? "start");
    } else if (token.type === "tr_close" && table && row) {
      if (table.head) table.rows.push(row);
      else table.head = row;
      this.row = undefined;
    }
  }

  private add(spans: Span[]): void {
    const { heading, marker, row } = this;
    if (row) row.push(spans);
    else if (spans.length > 0) {
      this.parts.push({ kind: "paragraph", spans, heading, marker, indent: this.open.length });
    }
    this.heading = this.marker = undefined;
  }

  private inline(tokens: Token[]): Span[] {
    const styles: Style[] = [];
    const spans = tokens.flatMap((token) => {
      const style = styles.at(-1) ?? {};
      const name = STYLES[token.tag];
      if (token.nesting === -1) styles.pop();
      else if (token.nesting === 0) {
        return token.tag === "br" ? { text: "\n" } : this.spans(token.content, style);
      } else {
        styles.push({
          ...style,
          ...(name ? { [name]: true } : { link: this.link(String(token.attrGet("href"))) }),
        });
      }
      return [];
    });
    return withoutEmptyLines(spans);
  }

  /** A result may be the whole address. Within one, it cannot change the host or add a parameter. */
  private link(written: string): string | undefined {
    const pieces = written.split(MARKER);
    const isWhole = pieces.length === 3 && !pieces[0] && !pieces[2];
    const encode = isWhole ? String : encodeURIComponent;
    const address = pieces
      .map((piece, index) => (index % 2 ? encode(this.values[Number(piece)] ?? "") : piece))
      .join("");
    return SAFE_LINK.test(address) && URL.canParse(address) ? new URL(address).href : undefined;
  }

  private spans(written: string, style: Style): Span[] {
    if (this.values.length === 0) return this.counted(written, style);
    return written
      .split(MARKER)
      .flatMap((piece, index) =>
        index % 2
          ? { ...style, text: this.values[Number(piece)] ?? "", isValue: true }
          : this.counted(piece, style),
      );
  }

  private counted(written: string, style: Style): Span[] {
    return (this.hasCounters ? written.split(COUNTER) : [written]).map((piece, index) =>
      index % 2 ? { ...style, text: "1", counter: piece as Span["counter"] } : { ...style, text: piece },
    );
  }
}

/** With `hasCounters`, the text is a page's header or footer, and may have `{{$page}}` and `{{$pages}}`. */
export function fromMarkdown(filled: FilledTemplate, { hasCounters = false } = {}): Part[] {
  const values: string[] = [];
  const markdown = filled.map((part) =>
    typeof part === "string" ? part.replace(MARKER_ENDS, "") : `\ufdd0${values.push(part.value) - 1}\ufdd1`,
  );
  return new Converter(values, hasCounters).convert(markdown.join(""));
}

/** Markdown for one cell, which has lines but no blocks. */
export function markdownSpans(markdown: string): Span[] {
  const lines = fromMarkdown([markdown]).flatMap((part): Span[][] => {
    if (part.kind === "table") {
      const rows = [part.head ?? [], ...part.rows];
      return rows.map((row) => row.flatMap((cell, index) => (index > 0 ? [{ text: " · " }, ...cell] : cell)));
    }
    if (part.kind !== "paragraph") return [];
    const spans = part.heading ? part.spans.map((span) => ({ ...span, bold: true })) : part.spans;
    return [part.marker ? [{ text: `${part.marker} ` }, ...spans] : spans];
  });
  return lines.flatMap((line, index) => (index > 0 ? [{ text: "\n" }, ...line] : line));
}
