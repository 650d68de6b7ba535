import { z } from "zod";
import { limits } from "../limits";
import { totalKinds } from "./views";

/** How one user has arranged a list. It holds field ids, so that it outlives a change of key. */
export const columnLayoutSchema = z.strictObject({
  columns: z
    .array(
      z.strictObject({
        field: z.int(),
        visible: z.boolean(),
        width: z.int().min(40).max(2000).optional(),
        total: z.enum(totalKinds).optional(),
      }),
    )
    .max(limits.fieldsPerModel),
});

export type ColumnLayout = z.infer<typeof columnLayoutSchema>;
