import type { Readable } from "node:stream";
import { z } from "zod";
import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import type { Snapshot } from "../../db/snapshot";
import { Formulas } from "../../formula/formulas";
import type { Locale } from "../../i18n/locale";
import { labelOf, pluralOf } from "../../i18n/text";
import { limits } from "../../limits";
import { asIn, type Field, type Model } from "../../models/definitions";
import { type Reference, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { readingAsOf } from "../../records/context";
import { listIn, type ListRequest, type RecordList } from "../../records/read";
import { type RecordData, valueOf } from "../../records/record";
import { store } from "../../store";
import { currentCatalog } from "../../store/definitions";
import { distinctFields } from "../import/columns";
import { fileParameters } from "../import/options";
import { parseRecordName, RecordFinder } from "../record-finder";
import { digestsOf } from "../round-trip/digests";
import { creationTimes } from "../round-trip/creation";
import { REF, siteTag, writeRef } from "../round-trip/ref";
import { Names } from "../written/names";
import { FORMATS } from "./formats";
import { spooled } from "./spool";
import type { ExportColumn, ExportRow, ExportTable } from "./table";

export const exportParameters = { ...fileParameters, format: z.enum(["csv", "xlsx", "jsonl"]).optional() };

export type ExportRequest = ListRequest & z.infer<z.ZodObject<typeof exportParameters>>;

export interface Exported {
  /** Made of the model's key, and so safe in a header. */
  name: string;
  type: string;
  contents: Readable;
}

const SYSTEM: Record<string, (record: RecordData) => unknown> = {
  _id: ({ id }) => id,
  _model: ({ model }) => model,
  _draft: ({ draft = false }) => draft,
  _title: ({ title }) => title,
};

function columnsOf(
  context: Context,
  model: Model,
  keys: string[] | undefined,
  locale: Locale,
): ExportColumn<Field>[] {
  const { catalog } = context;
  const fields = distinctFields(rightsOf(context).visibleFields(model));
  const labelled = fields.map((field) => asIn(model, field));
  const names = new Names(labelled);
  const all = [
    ...(catalog.family(model).length > 1 ? ["_model"] : []),
    ...fields.map(({ key }) => key),
    ...(catalog.mayHaveDrafts(model) ? ["_draft"] : []),
  ];
  return [...new Set(keys?.length ? keys : all.length > 0 ? all : ["_id"])].map((key) => {
    const [field, shown] = [fields, labelled].map((list) => list.find((candidate) => candidate.key === key));
    return {
      key,
      heading: shown ? names.unambiguousLabel(shown, labelOf(shown, locale)) : key,
      field: field && Formulas.of(catalog).asTyped(field),
    };
  });
}

/** Gives each reference a text that an import can resolve: its title, and its id if the title is not unique. */
async function nameReferences(
  finder: RecordFinder,
  references: (Reference & { text?: string })[],
): Promise<void> {
  await finder.prepare(references.flatMap(({ title }) => (title === null ? [] : parseRecordName(title))));
  for (const reference of references) {
    const { id, title } = reference;
    const isEnough =
      title !== null && (title === `#${id}` || finder.find(parseRecordName(title)).join() === id);
    reference.text = isEnough ? title : [title ?? [], `#${id}`].flat().join(" ");
  }
}

/** The first page is read before this returns, so that a refusal comes before any of the file. */
async function readTable(
  context: Context,
  modelKey: string,
  request: ExportRequest,
  locale: Locale,
  releaseLocks: Snapshot["releaseLocks"],
): Promise<ExportTable> {
  const { format = "csv", filter, search, ids, except, sort, limit = Infinity } = request;
  const { catalog } = context;
  const model = catalog.model(modelKey);
  rightsOf(context).authorize("export", model);
  const columns = columnsOf(context, model, request.fields, locale);
  const keys = columns.map(({ key }) => key);
  const site = keys.includes(REF) ? await siteTag(context.db) : "";
  let created = new Map<string, string>();
  const refOf = (record: RecordData): string => {
    const digests = digestsOf(catalog, record, keys, format, locale);
    const { id, version } = record;
    const time = created.get(id);
    if (time) digests.add("_created_at", time);
    return writeRef({ format, site, model: catalog.model(record.model).id, version, id, digests });
  };
  const system: typeof SYSTEM = { ...SYSTEM, [REF]: refOf };
  const fields = keys.filter((key) => !Object.hasOwn(system, key));
  const read = (rest: ListRequest): Promise<RecordList> =>
    listIn(context, modelKey, {
      ...{ filter, search, ids, except, sort, fields },
      purpose: "export",
      limit: Math.min(limit, limits.pageSize),
      ...rest,
    });
  const first = await read(format === "xlsx" ? { count: "exact" } : {});
  if (Math.min(first.count?.value ?? 0, limit) > limits.workbookRows) {
    throw refusal(413, "too_many_for_workbook", { max: limits.workbookRows });
  }

  const finders = columns.map(({ key, field }) => {
    const targets = field && format !== "jsonl" ? catalog.targetsOf(field) : [];
    return { key, finder: targets.length > 0 ? new RecordFinder(context, targets) : undefined };
  });
  async function* pages(): AsyncGenerator<ExportRow[]> {
    for (let [page, left]: [RecordList | undefined, number] = [first, limit]; page;) {
      const items = page.items.slice(0, left);
      for (const { key, finder } of finders) {
        if (finder) {
          await nameReferences(
            finder,
            items.flatMap(({ values }) => (valueOf(values, key) ?? []) as Reference[]),
          );
        }
      }
      if (site) {
        created = await creationTimes(
          context,
          model,
          items.map(({ id }) => id),
        );
      }
      // An adopted table stays locked, because its owner's TRUNCATE or ALTER would empty it even for a snapshot.
      if (!store.traits(model).hasOtherWriters) await releaseLocks();
      yield items.map((record) => ({
        id: record.id,
        title: record.title,
        currencies: record.currencies,
        values: keys.map((key) => valueOf(system, key)?.(record) ?? valueOf(record.values, key)),
      }));
      left -= items.length;
      page = page.next && left > 0 ? await read({ cursor: page.next }) : undefined;
    }
  }
  return { name: pluralOf(model, locale), columns, pages: pages(), locale, numberLocale: request.locale };
}

/** Gives the records as they all were at one moment. Destroy `contents` if you do not read it to the end. */
export async function exportRecords(
  actor: Actor,
  modelKey: string,
  request: ExportRequest,
  reader: Locale,
): Promise<Exported> {
  const { format = "csv", timeZone = reader.timeZone } = request;
  const { type, write } = FORMATS[format];
  const before = await readingAsOf(actor, request.asOf);
  const { key } = before.catalog.model(modelKey);
  const contents = await spooled(
    async ({ db, releaseLocks }) => {
      const context = { ...before, db, catalog: await currentCatalog(db) };
      return write(await readTable(context, modelKey, request, { ...reader, timeZone }, releaseLocks));
    },
    // Any cell may be one that a workbook cannot hold, and a refusal must come before the file.
    { waitsForAll: format === "xlsx" },
  );
  return { name: `${key}.${format}`, type, contents };
}
