import { Permit } from "../../access/permit";
import { rightsOf } from "../../access/rights";
import { type Field, isWritableType, type Model } from "../../models/definitions";
import type { Relation } from "../../models/relations";
import type { Context } from "../../query/context";
import { seenLinks } from "../write/stage/links";
import { permitsFor } from "../grants/permits";
import { readStored, referringTo, type Stored, type StoredQuery } from "../read/stored";

/** Reads the records to be copied. Only values that the actor can see and could have entered are copied. */

export interface Original extends Stored {
  model: Model;
  permit?: Permit;
}

function isCopied(context: Context, { model, permit }: Original, field: Field): boolean {
  return (
    !permit || (permit.shows(field) && Permit.provisional(rightsOf(context), model).maySet("create", field))
  );
}

/** A copy takes its own number. `by` is the reference to an owner that is copied too. */
export async function readOriginals(
  context: Context,
  model: Model,
  where: StoredQuery["where"],
  { by, isLink = false }: { by?: Field; isLink?: boolean } = {},
): Promise<Original[]> {
  const rows = await readStored(context, model, { where });
  const isGoverned = !(isLink && rightsOf(context).isUngrantedLinkModel(model));
  const permits = await permitsFor(context, model, isGoverned ? rows.map(({ id }) => id) : []);
  return rows
    .map((row): Original => ({ ...row, model: row.model ?? model, permit: permits.get(row.id) }))
    .filter(({ permit }) => !permit || (permit.may("read") && (!by || permit.shows(by))))
    .map((original) => {
      const isTaken = (field: Field): boolean =>
        isWritableType(field) && (field === by || isCopied(context, original, field));
      return { ...original, values: new Map([...original.values].filter(([field]) => isTaken(field))) };
    });
}

/** The children or the links that point to some originals by a reference. */
export async function readRelated(
  context: Context,
  relation: Relation,
  by: Field,
  owners: Original[],
): Promise<Original[]> {
  const { field, target, link } = relation;
  const ids = owners.flatMap((owner) => (!link || isCopied(context, owner, field) ? owner.id : []));
  const found = await readOriginals(context, link?.model ?? target, referringTo(by, ids), {
    by,
    isLink: link !== undefined,
  });
  if (!link) return found;
  const far = by === link.near ? link.far : link.near;
  const seen = await seenLinks(
    context,
    relation,
    found.map(({ id, values }) => ({ id, target: String(values.get(far)) })),
  );
  const kept = new Set(seen.map(({ id }) => id));
  return found.filter(({ id }) => kept.has(id));
}
