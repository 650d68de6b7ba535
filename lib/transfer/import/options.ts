import { z } from "zod";
import { serverTimeZone } from "../../db/time-zones";
import type { FieldTypeName } from "../../fields";
import { localeSchema } from "../../fields/written/locale-schema";
import { limits } from "../../limits";
import { typesForNewModel } from "./infer";
import { headerSchema, rowListSchema } from "./table/row-numbers";

/** What the user says about one column, where the guess is wrong or there is none. */
const choiceSchema = z.strictObject({
  skip: z.boolean().optional(),
  /** The key of its field. */
  field: z.string().optional(),
  /** For a reference: the key of the target's field that the cells hold, or `_id`. */
  by: z.string().optional(),
  locale: localeSchema.optional(),
  dateOrder: z.enum(["dayFirst", "monthFirst", "yearFirst"]).optional(),
  /** A year of two digits is one of the hundred from this one. */
  firstYear: z.number().int().min(1000).max(9900).optional(),
  /** Of the plain numbers in a column of durations. */
  unit: z.enum(["day", "hour", "minute", "second"]).optional(),
  /** The year from which numbers such as 45321 count days, or `none` if they are no dates. */
  dateSystem: z.enum(["1900", "1904", "none"]).optional(),
  /** What to do with the marks among numbers, as in `12*` and `[x]`. To keep them, the field must hold text. */
  footnotes: z.enum(["drop", "keep"]).optional(),
  /** What a cell such as `#N/A` does to its field. */
  errors: z.enum(["leave", "empty"]).optional(),
  /** Accepts numbers whose last digits a spreadsheet has dropped. */
  rounded: z.boolean().optional(),
  /** What to do with an export's text that a spreadsheet may have changed by itself, as `007` to `7`. */
  retyped: z.enum(["leave", "save"]).optional(),
  /** These two are for a new model. */
  type: z.custom<FieldTypeName>((type) => typesForNewModel().some((name) => name === type)).optional(),
  label: z.string().max(limits.labelLength).optional(),
});

export type ColumnChoice = z.infer<typeof choiceSchema>;

function fromJson(text: unknown): unknown {
  try {
    return typeof text === "string" ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

export const fileParameters = {
  locale: localeSchema.optional(),
  /** For a time that has no offset. */
  timeZone: z.string().refine(serverTimeZone).optional(),
};

/** The same in a query string and on the command line. */
export const importParameters = {
  ...fileParameters,
  sheet: z.string().optional(),
  encoding: z.string().optional(),
  header: headerSchema.optional(),
  keepRows: rowListSchema.optional(),
  skipRows: rowListSchema.optional(),
  unclearRows: z.enum(["keep", "skip"]).optional(),
  /** By the column's letter. */
  columns: z.preprocess(fromJson, z.record(z.string().regex(/^[A-Z]{1,3}$/), choiceSchema)).optional(),
};

export interface ImportOptions extends z.infer<z.ZodObject<typeof importParameters>> {
  model: string;
  /** Makes the model, which must not exist. */
  isNew?: boolean;
  /** For a new model. */
  label?: string;
  /** The keys of the fields by which a row finds the record that it updates. */
  match?: string[];
  /** New records get the sequence numbers that the file has. Only an administrator may ask for it. */
  keepNumbers?: boolean;
  /** False if it is to fire none. Only an administrator may ask for that. */
  automations?: boolean;
  dryRun?: boolean;
}
