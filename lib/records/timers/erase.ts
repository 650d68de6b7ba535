import { type Sql, sql } from "../../db/sql";
import { type Model, rootId } from "../../models/definitions";
import type { Context } from "../../query/context";
import { timedAutomations } from "./moments";

/** A record in the trash keeps the values that have fired, in case it is restored. `ids` selects text. */
export async function eraseTimers({ db, catalog }: Context, model: Model, ids: Sql): Promise<void> {
  const automations = timedAutomations(catalog)
    .filter((timed) => rootId(timed.model) === rootId(model))
    .map(({ automation }) => automation.id);
  if (automations.length === 0) return;
  const schedules = sql`SELECT id FROM fieldhouse.schedule WHERE automation = ANY (${automations}::int[])`;
  await db.$executeRaw`
    DELETE FROM fieldhouse.timer WHERE schedule = ANY (ARRAY(${schedules})) AND record = ANY (ARRAY(${ids}))`;
}
