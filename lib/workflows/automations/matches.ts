import type { Db } from "../../db/client";
import { type Sql, sql } from "../../db/sql";
import { firesOn } from "../../models/automations";
import { rootId } from "../../models/definitions";
import type { Context } from "../../query/context";
import { Select } from "../../query/select";
import { type CheckedAutomation, enabledAutomations } from "./checked";

/** Remembers which records meet the condition of each `match` automation, so that only a newcomer fires it. */

/** Stores which of some locked records meet the condition now, and gives those that did not before. */
export async function updateMatches(
  db: Db,
  automation: number,
  ids: string[],
  met: Set<string>,
): Promise<Set<string>> {
  const rows = await db.$queryRaw<{ record: string }[]>`
    WITH stopped AS (
      DELETE FROM fieldhouse.automation_match
      WHERE automation = ${automation}::int AND record = ANY (${ids.filter((id) => !met.has(id))}::text[])
    )
    INSERT INTO fieldhouse.automation_match SELECT ${automation}::int, unnest(${[...met]}::text[])
    ON CONFLICT DO NOTHING RETURNING record`;
  return new Set(rows.map(({ record }) => record));
}

/** By id, each automation with the query for the records that meet its condition. */
function matchQueries(context: Context): Map<number, { checked: CheckedAutomation; query: Sql }> {
  return new Map(
    enabledAutomations(context.catalog).flatMap((checked) => {
      if (!checked.when || !firesOn(checked.automation, "match")) return [];
      const select = new Select({ ...context, seesAll: true }, checked.model);
      const isMet = sql`${select.condition(checked.when)} AND ${select.isFinished}`;
      const query = sql`SELECT ${select.id}::text COLLATE "C" FROM ${select.from} WHERE ${isMet}`;
      return [[checked.automation.id, { checked, query }]];
    }),
  );
}

const textOf = (query: Sql | undefined): string => JSON.stringify([query?.text, query?.values]);

/**
 * For a change of definitions, which fires nothing. Finds the matches anew wherever the condition's SQL has changed, or
 * reads a root model whose values the change has `rewritten`.
 */
export async function resetMatches(before: Context, after: Context, rewritten: Set<number>): Promise<void> {
  const { db } = after;
  const [olds, news] = [matchQueries(before), matchQueries(after)];
  for (const id of new Set([...olds.keys(), ...news.keys()])) {
    const { checked, query } = news.get(id) ?? {};
    const tables = checked ? [rootId(checked.model), ...checked.reads.map(({ table }) => table)] : [];
    if (textOf(query) === textOf(olds.get(id)?.query) && !tables.some((table) => rewritten.has(table))) {
      continue;
    }
    await db.$executeRaw`DELETE FROM fieldhouse.automation_match WHERE automation = ${id}::int`;
    if (!query) continue;
    // An adopted view may give a key twice.
    await db.$executeRaw`
      INSERT INTO fieldhouse.automation_match SELECT DISTINCT ${id}::int, met.* FROM (${query}) met ORDER BY 2`;
  }
}
