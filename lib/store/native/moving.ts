import type { Db } from "../../db/client";
import { sql, trusted } from "../../db/sql";
import { type Model, rootId } from "../../models/definitions";
import { updatingDiscussions } from "../discussions";
import { dropIndex, interruptUpkeep } from "./indexes";
import { STAMPS, table } from "./relations";
import { isOfModel, VERSIONS } from "./versions";

/** A record moves with its whole history, including versions in which it had another subtype. */
export async function move(db: Db, from: Model, to: Model): Promise<void> {
  const isMoved = sql`model_id = ${rootId(from)}::int AND record_id IN (SELECT id::text FROM ids)`;
  await db.$executeRaw`
    WITH moved AS (DELETE FROM ${table(from)} WHERE subtype = ${from.id}::int RETURNING *),
      ids AS (
        SELECT id FROM moved
        UNION SELECT id FROM ${VERSIONS} WHERE ${isOfModel(from)} AND subtype = ${from.id}::int AND trashed_with IS NOT NULL
      ),
      past AS (UPDATE ${VERSIONS} SET model = ${rootId(to)}::int WHERE ${isOfModel(from)} AND id IN (SELECT id FROM ids)),
      files AS (UPDATE fieldhouse.attachment SET model_id = ${rootId(to)}::int WHERE ${isMoved}),
      opened AS (UPDATE fieldhouse.recent SET model_id = ${rootId(to)}::int WHERE ${isMoved}),
      ${updatingDiscussions(sql`model_id = ${rootId(to)}::int`, isMoved)}
    INSERT INTO ${table(to)} (${STAMPS}, data) SELECT ${STAMPS}, data FROM moved`;
}

/** Each is dropped from the table that has it, which may not be the model's any more. */
export async function unconstrain(db: Db, model: Model): Promise<void> {
  const constraints = await db.$queryRaw<{ name: string; owner: string }[]>`
    SELECT indexname::text AS name, tablename::text AS owner FROM pg_indexes
    WHERE schemaname = 'fieldhouse_data' AND indexname ~ ${`^model_${model.id}_(unique|overlap|singleton)_[0-9a-f_]+$`}`;
  for (const { name, owner } of constraints) {
    await interruptUpkeep(db, owner);
    await (name.includes("_overlap_")
      ? db.$executeRaw`ALTER TABLE fieldhouse_data.${trusted(owner)} DROP CONSTRAINT ${trusted(name)}`
      : dropIndex(db, name, { beside: false }));
  }
}
