import { z } from "zod";

const userId = z.union([z.string(), z.int().transform(String)]);

export const commentSchema = z.strictObject({
  text: z.string(),
  mentions: z
    .array(userId)
    .nullish()
    .transform((ids) => (ids === null ? [] : ids)),
});
