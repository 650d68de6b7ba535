import { z } from "zod";
import { limits } from "../../limits";
import { importParameters } from "../import/options";

const values = z.custom<Record<string, unknown>>(
  (given) => typeof given === "object" && given !== null && !Array.isArray(given),
);

export const versionsSchema = z
  .array(z.strictObject({ id: z.string(), version: z.int() }))
  .max(limits.pastedRows);

export const pasteSchema = z.strictObject({
  /** Cells between tabs and rows on lines, as a spreadsheet copies them. */
  text: z.string(),
  /** The keys of the fields that the columns land on, if they have no headings. Null passes a column over. */
  fields: z.array(z.string().nullable()).max(limits.fieldsPerModel).optional(),
  header: z.boolean().optional(),
  columns: importParameters.columns,
  /** Other texts for some cells, by names such as `B7`. */
  mends: z.record(z.string().regex(/^[A-Z]{1,2}\d{1,4}$/), z.string()).optional(),
  skipRows: z.array(z.int()).max(limits.pastedRows).optional(),
  /** The records that the first rows update. The rest are added. */
  records: versionsSchema.optional(),
  /** The unsaved form whose inline rows are pasted into, and the rows that are pasted over. Nothing is stored. */
  form: z
    .strictObject({
      model: z.string(),
      relation: z.string(),
      id: z.string().optional(),
      values,
      /** The keys of the fields that its rows have columns for. */
      fields: z.array(z.string()).max(limits.fieldsPerModel),
      rows: z.array(z.strictObject({ id: z.string().optional(), values })).max(limits.pastedRows),
    })
    .optional(),
});

export type PasteRequest = z.infer<typeof pasteSchema>;
