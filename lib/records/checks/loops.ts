import { lockDefinition } from "../../db/advisory-locks";
import { sql } from "../../db/sql";
import type { Change } from "../../events/change";
import type { Subscriber } from "../../events/subscriber";
import { named } from "../../i18n/text";
import { type Field, rootId } from "../../models/definitions";
import { treesOf } from "../../models/trees";
import { aboutRecords, type Problem, refuseIfAny } from "../../problems";
import { obstacle, sampleRecords, withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { walkUp } from "../../query/trees";
import type { FinishContext } from "../context";

/** The changes that give a record a parent, by the tree that they are in. */
function movesByTree({ catalog }: FinishContext, changes: readonly Change[]): Map<Field, Change[]> {
  const moves = new Map<Field, Change[]>();
  for (const model of new Set(changes.map((change) => change.model))) {
    for (const field of treesOf(catalog, model).filter((tree) => !moves.has(tree))) {
      const moved = changes.filter((change) => change.new.get(field));
      if (moved.length > 0) moves.set(field, moved);
    }
  }
  return moves;
}

/** The parent of each of some records, and of all above them. Shared ancestors are read once. */
async function readParents(
  context: FinishContext,
  field: Field,
  ids: string[],
): Promise<Map<string, string | null>> {
  const select = new Select(context, context.catalog.ownerOf(field));
  const above = walkUp(select, field, sql`SELECT unnest(${ids}::text[])`);
  const parent = select.column(field);
  const rows = await context.db.$queryRaw<{ id: string; parent: string | null }[]>`
    SELECT ${select.id}::text AS id, ${parent}::text AS parent FROM ${select.from} WHERE ${select.id} IN (${above})`;
  return new Map(rows.map((row) => [row.id, row.parent]));
}

/** Those of `ids` that are their own ancestors. It passes each record once. */
function inLoops(ids: string[], parents: Map<string, string | null>): string[] {
  const [passed, looped] = [new Set<string>(), new Set<string>()];
  for (const start of ids) {
    const path: string[] = [];
    let id: string | null | undefined = start;
    for (; id && !passed.has(id); id = parents.get(id)) {
      passed.add(id);
      path.push(id);
    }
    const again = id ? path.indexOf(id) : -1;
    for (const member of again < 0 ? [] : path.slice(again)) looped.add(member);
  }
  return ids.filter((id) => looped.has(id));
}

async function problemsOf(context: FinishContext, field: Field, ids: string[]): Promise<Problem[]> {
  const model = context.catalog.ownerOf(field);
  const others = new Set(ids);
  for (const record of context.staged) {
    if (rootId(record.model) === rootId(model) && others.delete(String(record.id))) {
      record.reportAt([field], "tree_loop", { field: named(field) });
    }
  }
  if (others.size === 0) return [];
  const sample = await sampleRecords(context, model, withIds([...others]));
  const params = { field: named(field), ...aboutRecords(sample) };
  return [obstacle(sample, { path: field.key, code: "tree_loops", params, records: sample.records })];
}

/** Refuses a write that puts a record below itself. */
export const treeLoops: Subscriber<FinishContext> = {
  locksRelated: true,

  async receive(context, { changes }) {
    const problems: Problem[] = [];
    const trees = movesByTree(context, changes);
    for (const [field, moves] of trees) {
      // Two moves can close a loop with no row in common, so the later waits and then sees the earlier. A new record
      // need not wait, since nobody else can point to it yet.
      if (moves.some(({ action }) => action !== "create")) await lockDefinition(context.db, field.id);
      const ids = moves.map(({ id }) => id);
      problems.push(
        ...(await problemsOf(context, field, inLoops(ids, await readParents(context, field, ids)))),
      );
    }
    if (trees.size > 0) {
      refuseIfAny(context.refusalStatus, [
        ...context.staged.flatMap((record) => record.problems),
        ...problems,
      ]);
    }
  },
};
