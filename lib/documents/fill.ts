import { plainRows } from "../db/plain-rows";
import { sql } from "../db/sql";
import type { FileFacts } from "../fields/file";
import { isPicture } from "../files/identify";
import type { Locale } from "../i18n/locale";
import { type Text, translate } from "../i18n/text";
import { limits } from "../limits";
import type { PictureBlock, TextBlock, ValuesBlock } from "../models/documents";
import { Projection, type Reader, type Row } from "../query/projection";
import type { Select } from "../query/select";
import {
  cellOf,
  type CheckedBlock,
  type CheckedContent,
  isWithheld,
  labelFor,
  type Printed,
  visibility,
} from "./checked";
import { allParts, type Part, type Printable } from "./parts";
import { projectTable } from "./table";
import { tooMuchText } from "./table-rows";
import { asOneLine, type CheckedTemplate, projectTemplate } from "../templates";
import { fromMarkdown } from "./markdown";
import { projectWords, type Reading, usableIf } from "../templates/values";

/** Fills in a document for some records, with one query that sees only what the actor sees. */

export type Filled = Pick<Printable, "name" | "header" | "body" | "footer">;

const PICTURE_WIDTH_MM = 45;

class Filler {
  constructor(
    private readonly reading: Reading,
    private readonly hasCounters: boolean,
  ) {}

  blocks(blocks: CheckedBlock[]): Reader<Part[]> {
    const { select, projection } = this.reading;
    const readers = blocks.map((block) => {
      const test = block.if && usableIf(this.reading, block.if, select.condition(block.if));
      return { isShown: test && projection.isTrue(test), read: this.block(block) };
    });
    return (row) => readers.flatMap(({ isShown, read }) => ((isShown?.(row) ?? true) ? read(row) : []));
  }

  private block(block: CheckedBlock): Reader<Part[]> {
    if ("text" in block) return this.text(block);
    if ("header" in block) return this.blocks(block.header);
    if ("footer" in block) return this.blocks(block.footer);
    if ("values" in block) return this.headed(block.label, this.values(block));
    if ("picture" in block) return this.headed(block.label, this.pictures(block));
    if ("table" in block) {
      const read = projectTable(this.reading, block);
      return this.headed(block.label, (row) => [read(row) ?? []].flat());
    }
    const readers = block.sideBySide.map((side) => this.blocks(side));
    return (row) => {
      const sides = readers.map((read) => read(row));
      return sides.some((side) => side.length > 0) ? [{ kind: "sides", sides }] : [];
    };
  }

  /** A heading with nothing under it is left out. */
  private headed(label: Text | undefined, read: Reader<Part[]>): Reader<Part[]> {
    const text = translate(label, this.reading.locale);
    return (row) => {
      const parts = read(row);
      return text && parts.length > 0
        ? [{ kind: "paragraph", heading: 3, spans: [{ text }] }, ...parts]
        : parts;
    };
  }

  private text({ text, align }: TextBlock<CheckedTemplate>): Reader<Part[]> {
    const read = projectTemplate(this.reading, text);
    return (row) =>
      fromMarkdown(read(row), { hasCounters: this.hasCounters }).map((part) =>
        part.kind === "paragraph" ? { ...part, align } : part,
      );
  }

  private values({ values, align }: ValuesBlock<Printed>): Reader<Part[]> {
    const { reading } = this;
    const readers = values
      .filter(({ value }) => !isWithheld(reading.select.rights, value))
      .map((one) => ({
        ...one,
        text: labelFor(reading, one),
        read: projectWords(reading, one.value, visibility(reading, one.value)),
      }));
    return (row) => {
      const rows = readers.flatMap(({ text, value, bold, read }) => {
        const cell = cellOf(value, read(row), bold);
        return cell.length > 0 ? [[[{ text, bold, isValue: true }], cell]] : [];
      });
      return rows.length > 0 ? [{ kind: "values", rows, align }] : [];
    };
  }

  private pictures({ picture, width = PICTURE_WIDTH_MM, align }: PictureBlock<Printed>): Reader<Part[]> {
    const { projection } = this.reading;
    const readFiles = projection.value(picture) as Reader<FileFacts | FileFacts[] | null>;
    const isVisible = projection.isTrue(visibility(this.reading, picture) ?? sql`true`);
    return (row) => {
      const all = isVisible(row) ? [readFiles(row) ?? []].flat() : [];
      const files = all.filter(({ type }) => isPicture(type));
      const names = all.filter((file) => !files.includes(file)).map(({ name }) => name);
      const parts: Part[] = files.length > 0 ? [{ kind: "pictures", files, width, align }] : [];
      const spans = [{ text: names.join("\n"), isValue: true }];
      return names.length > 0 ? [...parts, { kind: "paragraph", spans, align }] : parts;
    };
  }
}

function lengthOf(parts: Part[]): number {
  return allParts(parts)
    .flatMap((part) => ("spans" in part ? part.spans : "rows" in part ? part.rows.flat(2) : []))
    .reduce((sum, { text }) => sum + text.length, 0);
}

/** By id. Each is read when it is asked for, and then throws a `Refusal` if it is past a limit. */
export async function fillContent(
  select: Select,
  ids: string[],
  { name = [], blocks }: CheckedContent,
  locale: Locale,
): Promise<Map<string, () => Filled>> {
  const { db, catalog } = select.context;
  const projection = new Projection(catalog, select);
  const reading = { select, projection, locale };
  const readId = projection.text(select.id);
  const readName = projectTemplate(reading, name);
  const readHeader = new Filler(reading, true).blocks(blocks.filter((block) => "header" in block));
  const readFooter = new Filler(reading, true).blocks(blocks.filter((block) => "footer" in block));
  const readBody = new Filler(reading, false).blocks(
    blocks.filter((block) => !("header" in block || "footer" in block)),
  );
  const rows = await plainRows<Row>(
    db,
    sql`SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId(ids)}`,
  );
  function read(row: Row): Filled {
    const [header, body, footer] = [readHeader(row), readBody(row), readFooter(row)];
    if (lengthOf([...header, ...body, ...footer]) > limits.documentText) throw tooMuchText();
    return { name: asOneLine(readName(row)), header, body, footer };
  }
  return new Map(rows.map((row) => [String(readId(row)), () => read(row)]));
}
