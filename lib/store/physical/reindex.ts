import type { Db } from "../../db/client";
import { trusted } from "../../db/sql";
import { fieldsByIds, isStored, type Model, ownFields } from "../../models/definitions";
import { interruptUpkeep } from "../native/indexes";
import { unconstrain } from "../native/moving";
import { constrain } from "../native/tables";
import { markTwins } from "../native/twins";
import type { RuleCondition } from "../store";

/** Those that hold text, and the automatic ones, whose formulas may read it. The job replaces an invalid one anyway. */
function textIndexes(db: Db): Promise<{ name: string; schema: string; table: string }[]> {
  return db.$queryRaw`
    SELECT indexrelid::regclass::text AS name, nspname::text AS schema, relname::text AS table
    FROM pg_index JOIN pg_class ON pg_class.oid = indrelid JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE nspname IN ('fieldhouse', 'fieldhouse_data', 'fieldhouse_jobs') AND indisvalid AND pg_has_role(relowner, 'USAGE')
      AND (0 <> ANY (indcollation::oid[]) OR indexrelid::regclass::text ~ '_auto_')
    ORDER BY indexrelid`;
}

/** A stale index may have let the very same text in twice. Such records become twins too. */
async function markRepeats(db: Db, model: Model, conditionOf: RuleCondition): Promise<void> {
  for (const field of ownFields(model).filter((one) => one.unique && isStored(one))) {
    await markTwins(db, model, field.id, [field], { alsoIdentical: true });
  }
  for (const rule of (model.rules ?? []).filter(({ type }) => type === "unique")) {
    await markTwins(db, model, rule.id, fieldsByIds(model, rule.fields), {
      alsoIdentical: true,
      among: (alias) => conditionOf(model, rule, alias),
    });
  }
}

/** Builds every index and constraint again that depends on how text sorts or folds. Writers must be locked out. */
export async function reindexText(db: Db, models: Model[], conditionOf: RuleCondition): Promise<void> {
  const native = models.filter(({ table }) => !table);
  for (const model of native) await unconstrain(db, model);
  for (const { name, schema, table } of await textIndexes(db)) {
    if (schema === "fieldhouse_data") await interruptUpkeep(db, table);
    await db.$executeRaw`REINDEX INDEX ${trusted(name)}`;
  }
  for (const model of native) {
    await markRepeats(db, model, conditionOf);
    await constrain(db, model, { leaveLarge: true, conditionOf });
  }
}
