import { z } from "zod";
import { keysSchema } from "../../http/query";
import { wordProblem } from "../../i18n/messages";
import { limits } from "../../limits";
import { periods } from "../../models/views";
import { getRecord, listRecords } from "../../records/read";
import { summarize } from "../../records/summaries";
import { briefRecord, briefRow, fittingCount, LIST_SHAPE, RECORD_SHAPE } from "../brief/records";
import { FORMULA_GUIDE } from "../guides";
import { defineTool, id, model, READS } from "./tool";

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
  }),
  annotations: READS,
  async run({ model, limit = DEFAULT_LIMIT, ...query }, { actor, locale }) {
    const read = (most: number) => listRecords(actor, model, { ...query, ...LIST_SHAPE, limit: most });
    const whole = await read(limit);
    const fitting = fittingCount(whole.items.map(briefRow));
    // A cursor stands for the end of a page, so a shorter page must be read again.
    const { items, next, count, notice } = fitting < whole.items.length ? await read(fitting) : whole;
    return { items: items.map(briefRow), next, count, notice: notice && wordProblem(notice, locale).message };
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
    limit,
  }),
  annotations: READS,
  run: ({ model, ...query }, { actor }) => summarize(actor, model, query),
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
