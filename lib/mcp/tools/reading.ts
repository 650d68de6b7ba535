import { z } from "zod";
import { keysSchema } from "../../http/query";
import { wordProblem } from "../../i18n/messages";
import { limits } from "../../limits";
import { periods } from "../../models/views";
import { describeModel } from "../../records/describe";
import { getRecord, listRecords } from "../../records/read";
import type { RecordData } from "../../records/record";
import { summarize } from "../../records/summaries";
import { briefRecord, briefRow, fittingCount, listShape, RECORD_SHAPE } from "../brief/records";
import { FORMULA_GUIDE } from "../guides";
import { namesComparedWithWords } from "../hints";
import { type Caller, defineTool, id, model, READS } from "./tool";

const DEFAULT_LIMIT = 20;

const keys = z.union([z.array(z.string()), keysSchema]).optional();

const limit = z.coerce.number().int().min(1).max(limits.pageSize).optional();

const asOf = z.string().optional().describe("A day or a datetime, to read the past as it was then.");

const selection = {
  model,
  filter: z.string().optional().describe("A formula. See find_records for the language."),
  search: z.string().optional().describe("Words that must all appear, ignoring case and accents."),
  asOf,
};

async function titleHint(model: string, filter = "", { actor, locale }: Caller): Promise<string | undefined> {
  const names = namesComparedWithWords(filter);
  if (names.length === 0) return undefined;
  const { fields } = await describeModel(actor, model, locale);
  const key = fields.find((field) => field.valueType === "reference" && names.includes(field.key))?.key;
  return key && `${key} is compared with an id. To match its title, write contains(${key}._title, "…").`;
}

const findRecords = defineTool({
  name: "find_records",
  description: `Lists records, ${DEFAULT_LIMIT} at a time. While "next" is not null there are more: send it as the cursor. \
Long values are under "excerpts", and get_record has them whole. To count or add up, use summarize.\n${FORMULA_GUIDE}`,
  inputSchema: z.strictObject({
    ...selection,
    sort: z.string().optional().describe('Field keys, with - for descending: "-total,name".'),
    fields: keys.describe("Only these values, which keeps the answer small."),
    limit,
    cursor: z.string().optional(),
    count: z.enum(["fast", "exact"]).optional().describe("Also counts all matches."),
    excerpt: z.coerce
      .number()
      .int()
      .min(1)
      .max(limits.mcpAnswer)
      .optional()
      .describe("Lets values up to this long stay whole."),
  }),
  annotations: READS,
  async run({ model, limit = DEFAULT_LIMIT, excerpt, ...query }, { actor, locale }) {
    // Every record comes with its id.
    const fields = query.fields?.filter((key) => key !== "id" && key !== "_id");
    const read = (most: number) =>
      listRecords(actor, model, { ...query, fields, ...listShape(excerpt), limit: most });
    const brief = (rows: RecordData[]): object[] => rows.map((row) => briefRow(row, excerpt));
    const whole = await read(limit);
    const fitting = fittingCount(brief(whole.items));
    // A cursor stands for the end of a page, so a shorter page must be read again.
    const { items, next, count, notice } = fitting < whole.items.length ? await read(fitting) : whole;
    const hint = items.length === 0 ? await titleHint(model, query.filter, { actor, locale }) : undefined;
    return { items: brief(items), next, count, notice: notice && wordProblem(notice, locale).message, hint };
  },
});

const summarizeRecords = defineTool({
  name: "summarize",
  description: `Counts and adds up the records that match, whole or in groups, without listing them. Each group has a \
"filter" that lists its records. "more" is true if groups were left out.`,
  inputSchema: z.strictObject({
    ...selection,
    totals: keys.describe('sum, avg, min or max of a field: ["sum:amount", "max:placed_on"].'),
    by: z.string().optional().describe("A field to group by, or a path such as product.category."),
    split: z.string().optional().describe("A second field or path, by which each group is divided."),
    period: z.enum(periods).optional().describe("Needed to group by a date."),
    splitPeriod: z.enum(periods).optional().describe("For a date in split, if it differs from period."),
    limit,
    splitLimit: limit,
  }),
  annotations: READS,
  async run({ model, ...query }, caller) {
    const summary = await summarize(caller.actor, model, query);
    const isEmpty = summary.groups.every(({ count }) => count === 0);
    return { ...summary, hint: isEmpty ? await titleHint(model, query.filter, caller) : undefined };
  },
});

const getOne = defineTool({
  name: "get_record",
  description: `Reads one record, with its version and the actions that can run on it now. For its children, call \
find_records on their model with the filter that describe_model gives.`,
  inputSchema: z.strictObject({ model, id, asOf }),
  annotations: READS,
  run: async ({ model, id, asOf }, { actor }) =>
    briefRecord(await getRecord(actor, model, id, { ...RECORD_SHAPE, asOf })),
});

export const readingTools = [findRecords, summarizeRecords, getOne];
