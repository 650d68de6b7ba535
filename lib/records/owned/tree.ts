import { sql } from "../../db/sql";
import { ownedRelations } from "../../models/ownership";
import type { Relation } from "../../models/relations";
import { siteWideId } from "../../models/tables";
import type { Context } from "../../query/context";
import { instant } from "../../query/from";
import { store } from "../../store";
import { readStored, referringTo, type Stored } from "../read/stored";
import { idsByModel, type Owner } from "./owners";

export interface Child extends Owner {
  version: number;
  /** The relation to its owner, and the owner's site-wide id. */
  relation: Relation;
  owner: string;
}

/** By site-wide id, each after its owner. */
export type Tree = Map<string, Child>;

/** An adopted table has history only for writes made here. Its other rows are treated as never having changed. */
async function adoptedRowsAt(
  context: Context,
  { target, field }: Relation,
  owners: string[],
  moment: string,
): Promise<Stored[]> {
  const [fields, isOwned, at] = [[field], referringTo(field, owners), instant(moment)];
  const untouched = await readStored(context, target, {
    fields,
    where: (select) =>
      sql`${isOwned(select)} AND coalesce(${store.stamp("_updated_at", select.source.alias)} <= ${at}, true)`,
  });
  const replaced = await readStored(context, target, {
    fields,
    withOld: true,
    where(select) {
      const { alias } = select.source;
      const versions = store.versions(target);
      return sql`${isOwned(select)} AND (${alias}.found OR ${alias}.updated_at <= ${at}) AND ${select.version} = (
        SELECT min(later.version) FROM ${versions} later
        WHERE later.id = ${select.id} AND (later.updated_at > ${at} OR later.ended_at > ${at})
      )`;
    },
  });
  return [...replaced, ...untouched];
}

/** The children that some records own, to any depth, as they were at a moment or as they are. */
export async function readTree(context: Context, roots: Owner[], asOf?: string): Promise<Tree> {
  const { catalog } = context;
  const known = new Set(roots.map(({ model, id }) => siteWideId(model, id)));
  const tree: Tree = new Map();
  for (let level = roots; level.length > 0;) {
    const next: Child[] = [];
    const byTable = idsByModel(level.map(({ model, id }) => ({ model: catalog.rootOf(model), id })));
    for (const [root, ids] of byTable) {
      for (const relation of ownedRelations(catalog, root)) {
        const { target, field } = relation;
        const rows =
          asOf && store.traits(target).hasOtherWriters
            ? await adoptedRowsAt(context, relation, ids, asOf)
            : await readStored({ ...context, asOf }, target, {
                fields: [field],
                where: referringTo(field, ids),
              });
        for (const { id, model = target, version, values } of rows) {
          if (known.has(siteWideId(model, id))) continue;
          const child = { id, model, version, relation, owner: siteWideId(root, values.get(field)) };
          known.add(siteWideId(model, id));
          tree.set(siteWideId(model, id), child);
          next.push(child);
        }
      }
    }
    level = next;
  }
  return tree;
}
