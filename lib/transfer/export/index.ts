import { Readable } from "node:stream";
import { z } from "zod";
import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { withReplica } from "../../db/replica";
import { Formulas } from "../../formula/formulas";
import type { Locale } from "../../i18n/locale";
import { labelOf, pluralOf } from "../../i18n/text";
import { limits } from "../../limits";
import { asIn, type Model } from "../../models/definitions";
import { type Reference, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { reading } from "../../records/context";
import { listRecords, type ListRequest, type RecordList } from "../../records/read";
import { type RecordData, valueOf } from "../../records/record";
import { distinctFields } from "../import/columns";
import { fileParameters } from "../import/options";
import { parseRecordName, RecordFinder } from "../record-finder";
import { Names } from "../written/names";
import { writeCsv } from "./csv";
import { writeJsonLines } from "./jsonl";
import type { ExportColumn } from "./table";
import { writeWorkbook } from "./xlsx";

const FORMATS = {
  csv: { type: "text/csv; charset=utf-8", write: writeCsv },
  xlsx: { type: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", write: writeWorkbook },
  jsonl: { type: "application/jsonl; charset=utf-8", write: writeJsonLines },
};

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
): ExportColumn[] {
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
export async function exportRecords(
  actor: Actor,
  modelKey: string,
  request: ExportRequest,
  reader: Locale,
): Promise<Exported> {
  const { format = "csv", filter, search, ids, except, sort, asOf, limit = Infinity } = request;
  const locale = { ...reader, timeZone: request.timeZone ?? reader.timeZone };
  const context = await withReplica(await reading(actor));
  const model = context.catalog.model(modelKey);
  rightsOf(context).authorize("export", model);
  const columns = columnsOf(context, model, request.fields, locale);
  const fields = columns.flatMap(({ key }) => (Object.hasOwn(SYSTEM, key) ? [] : key));
  const read = (rest: ListRequest): Promise<RecordList> =>
    listRecords(actor, modelKey, {
      ...{ filter, search, ids, except, sort, asOf, fields },
      purpose: "export",
      limit: Math.min(limit, limits.pageSize),
      ...rest,
    });
  const first = await read(format === "xlsx" ? { count: "exact" } : {});
  if (Math.min(first.count?.value ?? 0, limit) > limits.workbookRows) {
    throw refusal(413, "too_many_for_workbook", { max: limits.workbookRows });
  }

  const finders = columns.map(({ key, field }) => {
    const targets = field && format !== "jsonl" ? context.catalog.targetsOf(field) : [];
    return { key, finder: targets.length > 0 ? new RecordFinder(context, targets) : undefined };
  });
  async function* pages(): AsyncGenerator<unknown[][]> {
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
      yield items.map((record) =>
        columns.map(({ key }) => valueOf(SYSTEM, key)?.(record) ?? valueOf(record.values, key)),
      );
      left -= items.length;
      page = page.next && left > 0 ? await read({ cursor: page.next }) : undefined;
    }
  }
  const { type, write } = FORMATS[format];
  const table = {
    name: pluralOf(model, locale),
    columns,
    pages: pages(),
    locale,
    numberLocale: request.locale,
  };
  return {
    name: `${model.key}.${format}`,
    type,
    contents: Readable.from(write(table), { objectMode: false }),
  };
}
