import { joined, sql } from "../../db/sql";
import { crossings, type Link } from "../../models/relations";
import type { RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import { Select } from "../../query/select";
import { beginOperation } from "../../records/context";
import { store } from "../../store";
import type { Cell } from "./cells";

/** A many-to-many keeps its values as records of their own, so a conversion reads and writes them here. */

interface LinkVersion {
  id: string;
  owner: string;
  target: string;
  since: string;
  until: string | null;
}

/** Every link that the records have or have had, by record. */
async function linksOf(context: Context, link: Link, cells: Cell[]): Promise<Map<string, LinkVersion[]>> {
  const found = new Map(cells.map(({ id }): [string, LinkVersion[]] => [id, []]));
  const ends = crossings(link).map(([near, far]) => {
    const select = new Select(context, link.model, store.versions(link.model));
    const { alias } = select.source;
    return sql`
      SELECT ${select.id}::text, ${select.column(near)}::text AS owner, ${select.column(far)}::text AS target,
        fieldhouse.datetime_text(${store.stamp("_updated_at", alias)}) AS since, fieldhouse.datetime_text(${alias}.ended_at) AS until
      FROM ${select.from} WHERE ${select.refersTo(near, [...found.keys()])} AND ${select.isFinished}`;
  });
  const versions = await context.db.$queryRaw<LinkVersion[]>`${joined(ends, " UNION ALL ")}`;
  for (const version of versions) found.get(version.owner)?.push(version);
  return found;
}

/** Gives old versions the links that they had at their end, in place of today's. */
export async function withPastLinks(context: Context, link: Link, cells: Cell[]): Promise<Cell[]> {
  const links = await linksOf(context, link, cells);
  const ids = [...new Set([...links.values()].flat().map(({ target }) => target))];
  const targets = new Map<string, RecordLink>();
  for (const model of context.catalog.targetsOf(link.far)) {
    for (const [id, target] of await recordLinksById({ ...context, withTrash: true }, model, ids)) {
      targets.set(id, target);
    }
  }
  return cells.map((cell) => {
    const end = cell.until ?? "";
    const held = (links.get(cell.id) ?? []).filter(
      ({ since, until }) => since < end && (until ?? end) >= end,
    );
    const source = [...new Set(held.flatMap(({ target }) => targets.get(target) ?? []))];
    return { ...cell, source: source.length > 0 ? source : null };
  });
}

/** Links each version of a record to its targets. With `replace`, a current record loses any other links. */
export async function writeLinks(
  context: Context,
  link: Link,
  cells: (Cell & { targets: string[] })[],
  { replace }: { replace: boolean },
): Promise<void> {
  const current = cells.filter(({ until }) => until === null);
  const existing = await linksOf(context, link, current);
  const known = new Set<string>();
  const gone: string[] = [];
  for (const { id, targets } of current) {
    for (const old of existing.get(id)?.filter(({ until }) => until === null) ?? []) {
      known.add(`${id} ${old.target}`);
      if (replace && !targets.includes(old.target)) gone.push(old.id);
    }
  }
  const added = cells.flatMap(({ id, targets, since, until, deletion }) =>
    targets.flatMap((target) => {
      if (until === null && known.has(`${id} ${target}`)) return [];
      if (until === null && link.symmetrical) known.add(`${target} ${id}`);
      return { near: id, far: target, since, until, deletion };
    }),
  );
  if (gone.length > 0) await store.remove(beginOperation(context, "definitions"), link.model, gone, gone);
  if (added.length > 0) await store.addLinks(context.db, link, added);
}
