import { type Actor, requireWriter } from "../access/actor";
import { readableModel } from "../access/rights";
import { plainRows } from "../db/plain-rows";
import { sql } from "../db/sql";
import { type ColumnLayout, columnLayoutSchema } from "../models/column-layout";
import { reading } from "../records/context";

export async function getColumnLayout(actor: Actor, modelKey: string): Promise<ColumnLayout> {
  const context = await reading(actor);
  const model = readableModel(context, modelKey);
  const [saved] = await plainRows<{ layout: unknown }>(
    context.db,
    sql`SELECT layout FROM fieldhouse.column_layout WHERE user_id = ${actor.userId} AND model_id = ${model.id}`,
  );
  return (saved && columnLayoutSchema.safeParse(saved.layout).data) ?? { columns: [] };
}

export async function saveColumnLayout(actor: Actor, modelKey: string, layout: ColumnLayout): Promise<void> {
  requireWriter(actor);
  const context = await reading(actor);
  const key = { userId: actor.userId ?? "", modelId: readableModel(context, modelKey).id };
  await context.db.columnLayout.upsert({
    where: { userId_modelId: key },
    create: { ...key, layout },
    update: { layout },
  });
}
