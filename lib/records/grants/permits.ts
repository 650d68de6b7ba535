import { Permit } from "../../access/permit";
import { rightsOf } from "../../access/rights";
import { named } from "../../i18n/text";
import { type Model, USER_MODEL_ID } from "../../models/definitions";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import { Projection, type Reader, type Row } from "../../query/projection";
import { selectFew } from "../../query/sample";
import { scopeTest } from "../../query/scopes";
import type { Select } from "../../query/select";
import { store } from "../../store";

/** Asks the database which grants cover which records. An administrator needs no permit, and is given none. */

export function projectPermit(projection: Projection, select: Select): Reader<Permit | undefined> {
  const { context, model, source } = select;
  const rights = rightsOf(context);
  if (rights.areFull) return () => undefined;
  const [readId, readSubtype] = [select.id, store.stamp("_subtype", source.alias)].map((part) =>
    projection.text(part),
  );
  const readers = rights
    .grantsOn(model)
    .map((grant) => ({ grant, covers: projection.isTrue(scopeTest(select, grant, source)) }));
  return (row) => {
    const cover = new Set(readers.flatMap(({ grant, covers }) => (covers(row) ? grant : [])));
    const isOwn = model.id === USER_MODEL_ID && readId?.(row) === context.actor.userId;
    return new Permit(rights, context.catalog.findModel(Number(readSubtype?.(row))) ?? model, cover, isOwn);
  };
}

/** Returns permits by id, for the records that are stored. */
export async function permitsFor(
  { db, catalog, actor, withTrash }: Context,
  model: Model,
  ids: string[],
): Promise<Map<string, Permit | undefined>> {
  if (ids.length === 0 || rightsOf({ catalog, actor }).areFull) return new Map();
  const select = selectFew({ db, catalog, actor, withTrash, seesAll: true }, model, ids);
  const projection = new Projection(catalog, select);
  const [readId, readPermit] = [projection.text(select.id), projectPermit(projection, select)];
  const rows = await db.$queryRaw<
    Row[]
  >`SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId(ids)}`;
  return new Map(rows.map((row) => [String(readId(row)), readPermit(row)]));
}

/** Those of the records that the actor may read, and whose permits pass a test. */
export async function permitted(
  context: Context,
  model: Model,
  ids: string[],
  passes: (permit: Permit, id: string) => boolean = () => true,
): Promise<Set<string>> {
  if (rightsOf(context).areFull) return new Set(ids);
  const permits = [...(await permitsFor(context, model, ids))];
  return new Set(permits.flatMap(([id, permit]) => (permit?.may("read") && passes(permit, id) ? id : [])));
}

/** Refuses an operation that cascades to other records, unless the actor may do the same to each of them. */
export async function authorizeRelated(
  context: Context,
  model: Model,
  ids: string[],
  passes: (permit: Permit, id: string) => boolean,
): Promise<void> {
  const rights = rightsOf(context);
  if (rights.areFull || rights.isUngrantedLinkModel(model)) return;
  const allowed = await permitted(context, model, ids, passes);
  if (ids.every((id) => allowed.has(id))) return;
  throw rights.reaches(model)
    ? refusal(403, "takes_others", { model: named(model) })
    : refusal(403, "takes_unseen");
}
