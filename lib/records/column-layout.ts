import { z } from "zod";
import { type Actor, requireWriter } from "../access/actor";
import { readableModel } from "../access/rights";
import { plainRows } from "../db/plain-rows";
import { sql } from "../db/sql";
import { limits } from "../limits";
import { totalKinds } from "../models/views";
import { reading } from "./context";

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

async function locate(actor: Actor, modelKey: string) {
  const { db, catalog } = await reading(actor);
  const model = readableModel({ catalog, actor }, modelKey);
  return { db, key: { userId: actor.userId ?? "", modelId: model.id } };
}

export async function getColumnLayout(actor: Actor, modelKey: string): Promise<ColumnLayout> {
  const { db, key } = await locate(actor, modelKey);
  const [saved] = await plainRows<{ layout: unknown }>(
    db,
    sql`
    SELECT layout FROM fieldhouse.column_layout WHERE user_id = ${key.userId} AND model_id = ${key.modelId}`,
  );
  return (saved && columnLayoutSchema.safeParse(saved.layout).data) ?? { columns: [] };
}

export async function saveColumnLayout(actor: Actor, modelKey: string, layout: ColumnLayout): Promise<void> {
  requireWriter(actor);
  const { db, key } = await locate(actor, modelKey);
  await db.columnLayout.upsert({
    where: { userId_modelId: key },
    create: { ...key, layout },
    update: { layout },
  });
}
