import { rightsOf } from "../../access/rights";
import { allOf, sql } from "../../db/sql";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import { crossings, type Link, type Relation } from "../../models/relations";
import type { RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { recordLinksById } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";

/** The links that were added and removed at one timestamp. */
export interface LinkChange {
  added: RecordLink[];
  removed: RecordLink[];
}

/** A symmetrical relation is its own reverse, and is given once. */
export function manyToManyOf(catalog: Catalog, model: Model): (Relation & { link: Link })[] {
  return catalog
    .relationsOf(model)
    .flatMap(({ link, ...relation }) =>
      link && !(relation.isReverse && link.symmetrical) ? { ...relation, link } : [],
    );
}

/** Loads link changes, and returns a function that looks up the change to one record at one timestamp. */
export async function linkChanges(
  context: Context,
  link: Link,
  ids: string[],
  moments: string[],
): Promise<(id: string, moment: string) => LinkChange | undefined> {
  const balances = new Map<string, Map<string, [RecordLink, number]>>();
  const count = (id: string | null, moment: string | null, target: RecordLink, step: number): void => {
    const balance = balances.get(`${moment} ${id}`) ?? new Map<string, [RecordLink, number]>();
    balances.set(`${moment} ${id}`, balance);
    balance.set(target.id, [target, (balance.get(target.id)?.[1] ?? 0) + step]);
  };
  for (const [near, far] of crossings(link)) {
    const select = new Select({ ...context, withTrash: true }, link.model, store.versions(link.model));
    // A plain link model has no grants of its own, but the grants on its targets still apply.
    const links = rightsOf(context).isUngrantedLinkModel(link.model) ? select.unrestricted : select;
    const targetId = links.column(far);
    const { alias } = select.source;
    const [began, ended] = [store.stamp("_updated_at", alias), sql`${alias}.ended_at`];
    const projection = new Projection(context.catalog, select);
    const readId = projection.text(links.column(near));
    const readTarget = projection.text(targetId);
    const readBegan = projection.text(sql`fieldhouse.datetime_text(${began})`);
    const readEnded = projection.text(sql`fieldhouse.datetime_text(${ended})`);
    const isSeen = allOf([
      links.refersTo(near, ids),
      links.test(links.rights?.rows("read", link.model)) ?? sql`true`,
    ]);
    const rows = await context.db.$queryRaw<Row[]>`
      SELECT ${projection.columns} FROM ${select.from}
      WHERE ${isSeen} AND ${select.isFinished}
        AND (${began} = ANY (${moments}::text[]::timestamptz[]) OR ${ended} = ANY (${moments}::text[]::timestamptz[]))
      ORDER BY ${select.id}`;
    const targets = new Map<string | null, RecordLink>();
    for (const model of context.catalog.targetsOf(far)) {
      const named = await recordLinksById(
        select.context,
        model,
        rows.flatMap((row) => readTarget(row) ?? []),
      );
      for (const [target, found] of named) targets.set(target, found);
    }
    // Editing a link's own fields ends one version and begins another, and the two cancel out.
    for (const row of rows) {
      const target = targets.get(readTarget(row));
      if (!target) continue;
      count(readId(row), readBegan(row), target, 1);
      count(readId(row), readEnded(row), target, -1);
    }
  }
  return (id, moment) => {
    const balance = [...(balances.get(`${moment} ${id}`)?.values() ?? [])];
    const bySign = (sign: number): RecordLink[] =>
      balance.flatMap(([target, steps]) => (Math.sign(steps) === sign ? target : []));
    const [added, removed] = [bySign(1), bySign(-1)];
    return added.length + removed.length > 0 ? { added, removed } : undefined;
  };
}
