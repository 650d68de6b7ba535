import type { Permit } from "../../access/permit";
import { rightsOf } from "../../access/rights";
import { allOf, type Sql, sql } from "../../db/sql";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import { ownedRelations } from "../../models/ownership";
import type { Relation } from "../../models/relations";
import type { Context } from "../../query/context";
import { instant } from "../../query/from";
import { Select } from "../../query/select";
import { store } from "../../store";
import { permitsFor } from "../grants/permits";

/** Works out what happened to an owner's children from their versions. There is no separate log. */

/** What happened to one child at one timestamp. A moved child is removed from one owner and added to the other. */
export interface RowEvent {
  relation: Relation;
  id: string;
  owner: string;
  at: string;
  by: string | null;
  /** Its versions. An added child has no `before`, and a removed one no `after`. */
  before?: number;
  after?: number;
  /** Today's. */
  permit?: Permit;
  /** What the same moment did to its own children. */
  nested: RowEvent[];
}

/** One version of a child, and how long it lasted. */
interface Span {
  id: string;
  owner: string;
  version: string;
  isFound: boolean;
  began: string;
  beganBy: string | null;
  ended: string | null;
  endedBy: string | null;
}

function readSpans(context: Context, relation: Relation, owners: string[], since?: string): Promise<Span[]> {
  const { target, field } = relation;
  const select = new Select({ ...context, withTrash: true }, target, store.versions(target));
  const { alias } = select.source;
  const [began, ended] = [store.stamp("_updated_at", alias), sql`${alias}.ended_at`];
  // An unchanged child is still needed to reach its own children.
  const isNeeded = (from: Sql): Sql =>
    ownedRelations(context.catalog, target).length > 0
      ? sql`coalesce(${ended} >= ${from}, true)`
      : sql`coalesce(${ended}, ${began}) >= ${from}`;
  const owner = select.column(field);
  const condition = allOf([
    select.refersTo(field, owners),
    select.test(select.rights?.rows("read", target)) ?? sql`true`,
    sql`${began} IS DISTINCT FROM ${ended}`,
    since ? isNeeded(instant(since)) : sql`true`,
  ]);
  return context.db.$queryRaw`
    SELECT ${select.id}::text, ${owner}::text AS owner, ${select.version}::text, ${alias}.found AS "isFound",
      fieldhouse.datetime_text(${began}) AS began, ${store.stamp("_updated_by", alias)}::text AS "beganBy",
      fieldhouse.datetime_text(${ended}) AS ended, ${alias}.ended_by::text AS "endedBy"
    FROM ${select.from} WHERE ${condition} ORDER BY ${select.id}, ${select.version}`;
}

async function eventsUnder(
  context: Context,
  relation: Relation,
  owners: string[],
  since: string | undefined,
  depth: number,
): Promise<RowEvent[]> {
  const found = await readSpans(context, relation, owners, since);
  const spans = new Map(found.map(({ id }): [string, Span[]] => [id, []]));
  const permits = await permitsFor({ ...context, withTrash: true }, relation.target, [...spans.keys()]);
  for (const [id, permit] of permits) {
    if (permit && !(permit.may("read") && permit.shows(relation.field))) spans.delete(id);
  }
  for (const span of found) spans.get(span.id)?.push(span);

  const events = new Map<string, RowEvent>();
  const eventAt = ({ id, owner }: Span, at: string, by: string | null): RowEvent => {
    const key = JSON.stringify([id, owner, at]);
    const event = events.get(key) ?? { relation, id, owner, at, by, permit: permits.get(id), nested: [] };
    events.set(key, event);
    return event;
  };
  for (const span of [...spans.values()].flat()) {
    if (!span.isFound) eventAt(span, span.began, span.beganBy).after = Number(span.version);
    if (span.ended) eventAt(span, span.ended, span.endedBy).before = Number(span.version);
  }
  for (const below of await rowEvents(context, relation.target, [...spans.keys()], since, depth + 1)) {
    const { owner, at, by } = below;
    for (const span of spans.get(owner) ?? []) {
      if (span.began > at || (span.ended ?? at) < at) continue;
      const event = eventAt(span, at, by);
      if (event.nested.at(-1) !== below) event.nested.push(below);
      if (span.began < at && span.ended !== at) event.before = event.after = Number(span.version);
    }
  }
  return [...events.values()].filter(({ at }) => !since || at >= since);
}

/** All that has happened since a moment to the children of some records, as far as the actor may see it. */
export async function rowEvents(
  context: Context,
  model: Model,
  ids: string[],
  since: string | undefined,
  depth = 0,
): Promise<RowEvent[]> {
  if (ids.length === 0 || depth >= limits.childDepth) return [];
  const events: RowEvent[][] = [];
  for (const relation of ownedRelations(context.catalog, model)) {
    if (rightsOf(context).showing(relation.target, relation.field) === false) continue;
    events.push(await eventsUnder(context, relation, ids, since, depth));
  }
  return events.flat();
}

/** Whether the actor's grants would let them take it back. */
export function mayTakeBack(context: Context, event: RowEvent): boolean {
  const { relation, before, after, permit, nested } = event;
  const action = before === undefined || after === undefined ? "delete" : "update";
  const mayWrite = permit?.may(action) ?? rightsOf(context).may(action, relation.target);
  return (before === after || mayWrite) && nested.every((below) => mayTakeBack(context, below));
}
