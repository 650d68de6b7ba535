import type { Change } from "../../events/change";
import type { Subscriber } from "../../events/subscriber";
import type { MovedDiscussions } from "../../store/merged-discussions";
import type { WriteContext } from "../context";
import type { Parties } from "./parties";

/** Notes what a merge wrote, so that history can tell of it and an undo can find it. It keeps no values. */

/** Ids, by the id of their root model. */
export type Written = Record<number, string[]>;

export interface Merge {
  operation: string;
  kept: string;
  from: string[];
  moment: string;
  /** The version of the definitions under which it was made. */
  definitions: number;
  journal: Record<"edited" | "created" | "deleted", Written> & { discussions: MovedDiscussions };
}

const PREFIX = "merge.";

export const isMergeToken = (token: string): boolean => token.startsWith(PREFIX);

export class Journal implements Subscriber {
  private readonly changes: Change[][] = [];

  async receive(_: unknown, { changes }: { changes: readonly Change[] }): Promise<void> {
    this.changes.push([...changes]);
  }

  /** Gives the token that undoes the merge. */
  async close(
    context: WriteContext,
    { root, kept, from }: Parties,
    discussions: MovedDiscussions,
  ): Promise<string> {
    const { db, catalog, operation, userId } = context;
    const changes = this.changes.flat();
    const written = (isWanted: (change: Change) => boolean): Written => {
      const ids = new Map<number, Set<string>>();
      for (const { model, id } of changes.filter(isWanted)) {
        const table = catalog.rootOf(model).id;
        ids.set(table, (ids.get(table) ?? new Set<string>()).add(id));
      }
      return Object.fromEntries([...ids].map(([table, own]) => [table, [...own]]));
    };
    const journal: Merge["journal"] = {
      // An owner that only got a version has nothing to take back.
      edited: written(
        ({ action, new: values }) =>
          action === "update" && [...values.keys()].some(({ formulas }) => !formulas.updateFormula),
      ),
      created: written(({ action }) => action === "create"),
      deleted: written(({ action }) => action === "delete"),
      discussions,
    };
    const own = changes.filter(({ model }) => catalog.isA(model, root));
    const versionOf = (id: string): number => own.find((change) => change.id === id)?.version ?? 0;
    // In history, a deletion is a version of its own.
    await db.$executeRaw`
      WITH merged AS (
        INSERT INTO fieldhouse.merged_record (record, version, operation)
        SELECT *, ${operation.id}::uuid FROM unnest(${from}::text[], ${from.map((id) => versionOf(id) + 1)}::int[])
      )
      INSERT INTO fieldhouse.merge (operation, kept, version, definitions, user_id, at, journal)
      VALUES (${operation.id}::uuid, ${kept.id}, ${versionOf(kept.id)}::int, ${catalog.version}::int, ${userId}::text,
        ${await operation.timestamp(db)}::timestamptz, ${JSON.stringify(journal)}::jsonb)`;
    return PREFIX + operation.id;
  }
}

/** Takes the journal of one of the actor's own merges, so that only one undo ever gets it. */
export async function takeJournal({ db, userId }: WriteContext, token: string): Promise<Merge | undefined> {
  const operation = token.slice(PREFIX.length);
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(operation)) return undefined;
  const [merge] = await db.$queryRaw<Merge[]>`
    SELECT operation::text, kept, fieldhouse.datetime_text(at) AS moment, definitions, journal,
      ARRAY(SELECT record FROM fieldhouse.merged_record merged WHERE merged.operation = own.operation) AS "from"
    FROM fieldhouse.merge own
    WHERE operation = ${operation}::uuid AND user_id IS NOT DISTINCT FROM ${userId}::text AND journal IS NOT NULL
    FOR UPDATE`;
  if (merge) {
    await db.$executeRaw`UPDATE fieldhouse.merge SET journal = NULL WHERE operation = ${operation}::uuid`;
  }
  return merge;
}
