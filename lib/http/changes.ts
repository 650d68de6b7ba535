import { z } from "zod";
import type { ChildInputs } from "../records/record";
import { optionalText, valuesSchema } from "./body";

/** The shapes of the requests that carry a record's values. */

const version = z.int().optional();
const refreshDefaults = z.boolean().optional();

const childrenSchema: z.ZodType<Record<string, ChildInputs> | undefined> = z.lazy(() =>
  z
    .record(
      z.string(),
      z.strictObject({
        create: z.array(newRecordSchema).optional(),
        update: z.array(newRecordSchema.extend({ id: z.string(), version })).optional(),
        delete: z.array(z.union([z.string(), z.strictObject({ id: z.string(), version })])).optional(),
      }),
    )
    .optional(),
);

export const newRecordSchema = z.strictObject({
  values: valuesSchema,
  model: optionalText,
  draft: z.boolean().optional(),
  children: childrenSchema,
});

export const editSchema = newRecordSchema.extend({ version, refreshDefaults });

export const copySchema = newRecordSchema.omit({ model: true }).extend({ refreshDefaults });

export const formStateSchema = editSchema.extend({ id: optionalText });
