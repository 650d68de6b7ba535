import type { Actor } from "../access/actor";
import { readableModel, rightsOf } from "../access/rights";
import { database } from "../db/client";
import { directionOf } from "../i18n/direction";
import type { Locale } from "../i18n/locale";
import { labelOf } from "../i18n/text";
import { DEFAULT_DOCUMENT, documentsOf } from "../models/documents";
import { unknownName } from "../models/nearest";
import { type RecordLink, refusal } from "../problems";
import type { Context } from "../query/context";
import { rethrowTableError } from "../records/adopted/errors";
import { reading } from "../records/context";
import { readRecord } from "../records/read";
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
  context: Context,
  record: RecordLink,
  key: string,
  locale: Locale,
): { label: string; content: CheckedContent } {
  const { catalog } = context;
  const model = catalog.model(record.model);
  if (key === DEFAULT_DOCUMENT) {
    return {
      label: labelOf(model, locale),
      content: defaultContent(rightsOf(context), model, record.title, locale),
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

/** The record's own subtype decides which documents it has. */
export async function printableOf(
  context: Context,
  record: RecordLink,
  key: string,
  locale: Locale,
): Promise<Printable> {
  const { label, content } = contentOf(context, record, key, locale);
  const filled = await fillContent(context, context.catalog.model(record.model), record.id, content, locale);
  return {
    ...filled,
    name: filled.name || `${label} ${record.title}`,
    language: locale.language,
    direction: directionOf(locale.language),
    paper: content.paper ?? "A4",
    landscape: content.landscape ?? false,
    pictures: await loadPictures(context.db, [...filled.header, ...filled.body, ...filled.footer]),
  };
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
    const pictures = await loadPictures(database(), [...filled.header, ...filled.body, ...filled.footer]);
    return await render({ ...filled, pictures }, "pdf");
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
