import { BATCH_BYTES } from "../../batches";
import type { Relation } from "../../models/relations";
import type { Context } from "../../query/context";
import { recordSizes } from "../read/sizes";
import { atVersions } from "../read/stored";
import {
  addLinkChanges,
  type Changes,
  readVersions,
  type RowChange,
  type RowChanges,
  valueChanges,
  type Version,
} from "../history/version-diffs";
import type { RowEvent } from "./row-events";
import { groupBy } from "../../group-by";

/** An entry of history names this many rows of one relation, and counts the rest. */
const MAX_ROWS = 100;
/** The same goes for the rows of a page after this many bytes. */
const MAX_BYTES = 4 * BATCH_BYTES;

function valuesOf({ permit }: RowEvent, before?: Version, after?: Version): Changes {
  if (after) return valueChanges(before, after, permit);
  const last = Object.entries(before ? valueChanges(undefined, before, permit) : {});
  return Object.fromEntries(last.map(([key, change]) => [key, { old: change.new, new: change.old }]));
}

function versionsOf(events: RowEvent[]): ReturnType<typeof atVersions> {
  return atVersions(
    events.flatMap(({ id, before, after }) =>
      [before, after].flatMap((version) => (version === undefined ? [] : { id, version })),
    ),
  );
}

/** The first of the events, whose versions are not too large to read together. */
async function fittingEvents(context: Context, relation: Relation, events: RowEvent[]): Promise<RowEvent[]> {
  const { ids, where } = versionsOf(events);
  const sizeOf = await recordSizes(context, context.catalog.rootOf(relation.target), ids, where);
  const byId = groupBy(events, ({ id }) => id);
  let bytes = 0;
  return events.filter(({ id }) => (bytes += sizeOf(id) / (byId.get(id)?.length ?? 1)) <= MAX_BYTES);
}

/** Leaves out a child of which nothing that the reader sees has changed. */
async function describeRows(
  context: Context,
  relation: Relation,
  events: RowEvent[],
): Promise<Map<RowEvent, RowChange>> {
  const { versions: found } = await readVersions(
    context,
    context.catalog.rootOf(relation.target),
    versionsOf(events),
  );
  const versions = new Map(found.map((one) => [`${one.version} ${one.link.id}`, one]));
  const nested = await rowChanges(
    context,
    events.map((event) => event.nested),
  );
  const described = events.map((event, index) => {
    const [before, after] = [event.before, event.after].map((version) =>
      versions.get(`${version} ${event.id}`),
    );
    const changes: Changes = { ...valuesOf(event, before, after), ...nested[index] };
    delete changes[relation.field.key];
    return { event, before, after, changes };
  });
  await addLinkChanges(
    context,
    described.flatMap(({ event, before, after, changes }) =>
      before && after && before !== after ? { version: after, changes, today: event.permit } : [],
    ),
  );
  const rows = new Map<RowEvent, RowChange>();
  for (const { event, before, after, changes } of described) {
    const link = (after ?? before)?.link;
    if (link && (!before || !after || Object.keys(changes).length > 0)) rows.set(event, { ...link, changes });
  }
  return rows;
}

/** For each list of events, the rows that it added, changed and removed, by the key of their relation. */
export async function rowChanges(
  context: Context,
  lists: RowEvent[][],
): Promise<Record<string, RowChanges>[]> {
  const groups = lists.map((events) => [...groupBy(events, ({ relation }) => relation)]);
  const named = groups.flat().flatMap(([, events]) => events.slice(0, MAX_ROWS));
  const rows = new Map<RowEvent, RowChange>();
  const described = new Set<RowEvent>();
  for (const [relation, all] of groupBy(named, (event) => event.relation)) {
    const events = await fittingEvents(context, relation, all);
    for (const event of events) described.add(event);
    for (const [event, row] of await describeRows(context, relation, events)) rows.set(event, row);
  }
  return groups.map((group) =>
    Object.fromEntries(
      group.flatMap(([{ key }, events]) => {
        const changes: RowChanges = { added: [], changed: [], removed: [] };
        for (const event of events) {
          const kind =
            event.before === undefined ? "added" : event.after === undefined ? "removed" : "changed";
          const row = rows.get(event);
          if (row) changes[kind].push(row);
        }
        const more = events.filter((event) => !described.has(event)).length;
        if (more > 0) changes.more = more;
        return changes.more || events.some((event) => rows.has(event)) ? [[key, changes]] : [];
      }),
    ),
  );
}
