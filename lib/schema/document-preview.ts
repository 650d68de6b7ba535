import { type Actor, requireAdministrator } from "../access/actor";
import { type Locale, localeFor } from "../i18n/locale";
import { type RecordLink, refuseIfAny } from "../problems";
import { reading } from "../records/context";
import { listIn, readRecord } from "../records/read";
import { BLUEPRINT_FORMAT } from "./blueprint";
import { planChange } from "./plan";
import { settings } from "../settings";
import { fileNameOf, printableOf } from "../documents";
import { htmlSheet, paperWidthMm } from "../documents/html";

export interface PreviewRequest {
  /** As a blueprint gives it. */
  document: { key: string };
  /** By default, the first record of the model's list. */
  id?: string;
  language?: string;
}

export interface DocumentPreview {
  /** Absent when the model has no records. */
  page?: { record: RecordLink; name: string; html: string; widthMm: number };
}

/** Fills in a document as it would be after a change of definitions, and stores nothing. */
export async function previewDocument(
  actor: Actor,
  modelKey: string,
  { document, id, language }: PreviewRequest,
  own: Locale,
): Promise<DocumentPreview> {
  requireAdministrator(actor);
  const context = await reading(actor);
  const model = context.catalog.model(modelKey);
  const blueprint = { format: BLUEPRINT_FORMAT, models: [{ key: model.key, documents: [document] }] };
  const { after, problems } = planChange(context.catalog, blueprint, settings().language);
  refuseIfAny(422, problems);
  const found =
    id === undefined
      ? (await listIn(context, modelKey, { limit: 1, fields: [] })).items[0]
      : await readRecord(context, model, id, { keys: [] });
  if (!found) return {};
  const record = { id: found.id, model: found.model, title: found.title };
  const locale =
    language && language !== own.language ? localeFor([language], settings().language, own.timeZone) : own;
  // As a record of this model, so that a subtype's document of the same key does not take its place.
  const printable = await printableOf(
    { ...context, catalog: after },
    { ...record, model: model.key },
    document.key,
    locale,
  );
  const name = fileNameOf(printable.name, "pdf");
  return { page: { record, name, html: htmlSheet(printable), widthMm: paperWidthMm(printable) } };
}
