import type { Db } from "../../db/client";
import type { Definitions } from "../../models/definitions";
import { hasLocalTimes, isSameTable } from "../../models/tables";
import { readCatalogue } from "../../store/tables/catalogue";
import { siteTimeZone } from "../../store/time-zone";

/**
 * Gives the function that adds to a version of the definitions what earlier releases did not record of a table. They read
 * a `timestamp` in the site's time zone, so that becomes the table's own.
 */
export async function tableUpgrade(db: Db): Promise<(definitions: Definitions) => void> {
  const { found } = await readCatalogue(db, {});
  const timeZone = siteTimeZone();
  return ({ models }) => {
    for (const table of models.flatMap((model) => model.table ?? [])) {
      const now = found.find((candidate) => isSameTable(candidate.table, table))?.table;
      const { oid, hasChildTables, isSplitByChecks } = now ?? {};
      Object.assign(table, { oid, hasChildTables, isSplitByChecks });
      if (hasLocalTimes(table) && timeZone !== "UTC") table.timeZone = timeZone;
    }
  };
}
