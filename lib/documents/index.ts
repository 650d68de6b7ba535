import type { Actor } from "../access/actor";
import { readableModel, rightsOf } from "../access/rights";
import { database, type Db } from "../db/client";
import { groupBy } from "../group-by";
import { directionOf } from "../i18n/direction";
import type { Locale } from "../i18n/locale";
import { labelOf } from "../i18n/text";
import type { Model } from "../models/definitions";
import { DEFAULT_DOCUMENT, documentsOf } from "../models/documents";
import { unknownName } from "../models/nearest";
import { type RecordLink, Refusal, refusal } from "../problems";
import { asSeen, type Context } from "../query/context";
import { Projection, type Row } from "../query/projection";
import { selectFew } from "../query/sample";
import type { Select } from "../query/select";
import { rethrowTableError } from "../records/adopted/errors";
import { reading } from "../records/context";
import { noSuchRecord, readRecord } from "../records/read";
import { Turns } from "../turns";
import { type CheckedContent, checkedContent } from "./checked";
import { defaultContent } from "./default";
import { fillContent } from "./fill";
import { htmlPage } from "./html";
import type { FilledDocument, Printable } from "./parts";
import { loadPictures } from "./pictures";

export const documentFormats = ["pdf", "html"] as const;

export type DocumentFormat = (typeof documentFormats)[number];

export interface DocumentFile {
  /** With its extension. It is one line, and names no folder. */
  name: string;
  type: string;
  bytes: Uint8Array<ArrayBuffer>;
}

const NAME_LENGTH = 120;

/** The limits bound one document's memory, and this bounds how many are held at once. */
const turns = new Turns(2);

function contentOf(
  { context, model }: Select,
  records: RecordLink[],
  key: string,
  locale: Locale,
): { label: string; content: CheckedContent } {
  const { catalog } = context;
  if (key === DEFAULT_DOCUMENT) {
    return {
      label: labelOf(model, locale),
      content: defaultContent(rightsOf(context), model, records, locale),
    };
  }
  const documents = documentsOf(catalog.lineage(model));
  const found = documents.find(({ document }) => document.key === key);
  if (!found) {
    const known = [DEFAULT_DOCUMENT, ...documents.map(({ document }) => document.key)];
    throw refusal(404, "unknown_document", unknownName(key, known));
  }
  return {
    label: labelOf(found.document, locale),
    content: checkedContent(catalog, found.owner, found.document, locale),
  };
}

/** For records of the very model that `select` reads. One that is past a limit gives its refusal. */
async function fillAlike(
  select: Select,
  records: RecordLink[],
  key: string,
  locale: Locale,
): Promise<[string, FilledDocument | Refusal][]> {
  const { label, content } = contentOf(select, records, key, locale);
  const readers = await fillContent(
    select,
    records.map(({ id }) => id),
    content,
    locale,
  );
  const look = {
    language: locale.language,
    direction: directionOf(locale.language),
    paper: content.paper ?? "A4",
    landscape: content.landscape ?? false,
  };
  return records.map(({ id, title }) => {
    try {
      const filled = readers.get(id)?.();
      if (!filled) throw noSuchRecord(select.model);
      return [id, { ...filled, ...look, name: filled.name || `${label} ${title}` }];
    } catch (error) {
      if (error instanceof Refusal) return [id, error];
      throw error;
    }
  });
}

/** By id, with one query for each subtype, which may have a document of its own under that key. */
export async function fillDocuments(
  selectOf: (model: Model) => Select,
  model: Model,
  ids: string[],
  key: string,
  locale: Locale,
): Promise<Map<string, FilledDocument | Refusal>> {
  const select = selectOf(model);
  const { db, catalog } = select.context;
  const projection = new Projection(catalog, select);
  const readLink = projection.link(model);
  const rows = await db.$queryRaw<
    Row[]
  >`SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId(ids)}`;
  const filled: [string, FilledDocument | Refusal][] = [];
  for (const [own, records] of groupBy(rows.map(readLink), (record) => record.model)) {
    filled.push(...(await fillAlike(selectOf(catalog.model(own)), records, key, locale)));
  }
  return new Map(filled);
}

async function withPictures(db: Db, filled: FilledDocument): Promise<Printable> {
  return {
    ...filled,
    pictures: await loadPictures(db, [...filled.header, ...filled.body, ...filled.footer]),
  };
}

/** The record's own subtype decides which documents it has. */
export async function printableOf(
  context: Context,
  record: RecordLink,
  key: string,
  locale: Locale,
): Promise<Printable> {
  const select = selectFew(asSeen(context), context.catalog.model(record.model), [record.id]);
  const [[, filled]] = (await fillAlike(select, [record], key, locale)) as [
    [string, FilledDocument | Refusal],
  ];
  if (filled instanceof Refusal) throw filled;
  return withPictures(context.db, filled);
}

/** Fit for every file system. An invoice's `FV/2026/0001` becomes `FV-2026-0001`. */
export function fileNameOf(name: string, format: DocumentFormat): string {
  const plain = name
    .replace(/\p{Bidi_Control}/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[/\\:*?"<>|]/g, "-")
    .replace(new RegExp(`\\.${format}$`, "i"), "");
  const short = [...plain.slice(0, 2 * NAME_LENGTH)].slice(0, NAME_LENGTH).join("");
  return `${short.replace(/^[. ]+|[. ]+$/g, "") || "_"}.${format}`;
}

async function render(printable: Printable, format: DocumentFormat): Promise<DocumentFile> {
  const name = fileNameOf(printable.name, format);
  if (format === "html") {
    return { name, type: "text/html; charset=utf-8", bytes: new TextEncoder().encode(htmlPage(printable)) };
  }
  const { renderPdf } = await import("./pdf");
  return { name, type: "application/pdf", bytes: await renderPdf(printable) };
}

/** Draws a document that was filled in earlier. */
export async function drawPdf(filled: FilledDocument): Promise<DocumentFile> {
  const endTurn = await turns.take(1);
  try {
    return await render(await withPictures(database(), filled), "pdf");
  } finally {
    endTurn();
  }
}

export interface PrintRequest {
  model: string;
  id: string;
  key: string;
  format: DocumentFormat;
}

export async function printDocument(
  actor: Actor,
  { model, id, key, format }: PrintRequest,
  locale: Locale,
): Promise<DocumentFile> {
  const endTurn = await turns.take(1);
  try {
    const context = await reading(actor);
    const record = await readRecord(context, readableModel(context, model), id, { keys: [] });
    return await render(await printableOf(context, record, key, locale), format);
  } catch (error) {
    return await rethrowTableError(error);
  } finally {
    endTurn();
  }
}
