import { type Actor, isAdministrator } from "../../access/actor";
import type { Permit } from "../../access/permit";
import { rightsOf } from "../../access/rights";
import { sql } from "../../db/sql";
import { kindOf } from "../../fields/traits";
import { findFile, type StoredFile } from "../../files/registry";
import type { Field } from "../../models/definitions";
import { refusal } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { Select } from "../../query/select";
import { store } from "../../store";
import { reading } from "../context";
import { permitted, projectPermit } from "../grants/permits";

/** A user may read a file if they can see it in a record, in a record's history, or as a field's default. */

async function shownNow(context: Context, field: Field, records: string[], file: string): Promise<boolean> {
  const select = new Select(asSeen(context), context.catalog.ownerOf(field));
  const holds = sql`jsonb_exists(${select.column(field)}, ${file})`;
  const rows = await context.db.$queryRaw<unknown[]>`
    SELECT 1 FROM ${select.from} WHERE ${select.hasId(records)} AND ${holds} LIMIT 1`;
  return rows.length > 0;
}

/** The grants must show the field both then and today. Trashed records count only for users who could restore them. */
async function shownInPast(
  context: Context,
  field: Field,
  records: string[],
  file: string,
): Promise<boolean> {
  const { catalog, db } = context;
  const root = catalog.rootOf(catalog.ownerOf(field));
  const past = { ...context, withTrash: true, seesAll: true };
  const shows = (permit: Permit | undefined): boolean => permit?.may("read") === true && permit.shows(field);
  const trashed = await store.findInTrash(db, root, records);
  const open = [
    ...(await permitted(
      past,
      root,
      records,
      (permit, id) => shows(permit) && (!trashed.has(id) || permit.may("delete")),
    )),
  ];
  if (open.length === 0) return false;
  const select = new Select(past, root, store.versions(root, open));
  const projection = new Projection(catalog, select);
  const readPermit = projectPermit(projection, select);
  const holds = sql`jsonb_exists(${select.column(field)}, ${file})`;
  const rows = await db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId(open)} AND ${holds}`;
  return rows.map(readPermit).some((permit) => shows(permit) && permit?.model.fields.includes(field));
}

async function mayRead(context: Context, file: StoredFile): Promise<boolean> {
  const { actor, catalog, db } = context;
  // The command line has no uploads of its own, and whoever runs it can read the stored files anyway.
  if (file.isLoose) return actor.userId === null ? isAdministrator(actor) : file.uploadedBy === actor.userId;
  const rights = rightsOf(context);
  if (rights.areFull) return true;
  const known = (id: number): Field[] => {
    const { model, field } = catalog.findField(id) ?? {};
    const isKnown =
      model &&
      field &&
      kindOf(field.type) === "file" &&
      rights.reaches(model) &&
      rights.visibleFields(model).includes(field);
    return isKnown ? [field] : [];
  };
  if (file.defaultOf.flatMap(known).length > 0) return true;
  const holders = await db.$queryRaw<{ field: number; records: string[] }[]>`
    SELECT field_id AS field, array_agg(record_id) AS records FROM fieldhouse.attachment
    WHERE file_id = ${file.id} GROUP BY field_id`;
  for (const isShown of [shownNow, shownInPast]) {
    for (const holder of holders) {
      const [field] = known(holder.field);
      if (field && (await isShown(context, field, holder.records, file.id))) return true;
    }
  }
  return false;
}

/** The ids of those that the actor has uploaded, or may read. */
export async function attachableAmong(context: Context, files: StoredFile[]): Promise<Set<string>> {
  const attachable = new Set<string>();
  for (const file of files) {
    const isOwn = file.uploadedBy !== null && file.uploadedBy === context.actor.userId;
    if (isOwn || (await mayRead(context, file))) attachable.add(file.id);
  }
  return attachable;
}

/** A file that the actor may not read is refused just as one that does not exist. */
export async function readableFile(actor: Actor, id: string): Promise<StoredFile> {
  const context = await reading(actor);
  const file = await findFile(context.db, id);
  if (!file || !(await mayRead(context, file))) throw refusal(404, "file_not_found");
  return file;
}
