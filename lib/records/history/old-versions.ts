import type { Permit } from "../../access/permit";
import { sql } from "../../db/sql";
import { type Field, isStored, type Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { Select } from "../../query/select";
import { store } from "../../store";
import { projectPermit } from "../grants/permits";
import type { RowVersion } from "../record";
import { atVersions, readStored, type Stored } from "../read/stored";

/** A version with everything needed to revert to it. For an adopted row, it has only the columns that existed then. */
export interface OldVersion extends Stored {
  by: string | null;
  /** When it ended, if that is known. */
  until: string | null;
  /** What the actor's grants allow for the record as it was then. */
  permit?: Permit;
  /** The fields whose values failed to convert to a new type, and so read as empty. */
  unconverted: Field[];
}

export function justBefore(moment: string): string {
  return new Date(Date.parse(moment) - 1).toISOString();
}

/** One version of each of some records, by id. */
export async function readOldVersions(
  context: Context,
  root: Model,
  wanted: RowVersion[],
): Promise<Map<string, OldVersion>> {
  if (wanted.length === 0) return new Map();
  const query = atVersions(wanted);
  const select = new Select({ ...context, withTrash: true }, root, store.versions(root, query.ids));
  const { alias } = select.source;
  const projection = new Projection(context.catalog, select);
  const readId = projection.text(select.id);
  const readBy = projection.text(store.stamp("_updated_by", alias));
  const readUntil = projection.text(sql`fieldhouse.datetime_text(${alias}.ended_at)`);
  const readPermit = projectPermit(projection, select);
  const readers = context.catalog
    .familyFields(root)
    .filter(isStored)
    .map((field) => ({
      field,
      unconverted: projection.text(store.unconverted(field, alias)),
      isRemembered: projection.isTrue(store.remembers(field, alias)),
    }));
  const condition = query.where(select);
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${condition}`;
  const facts = new Map(rows.map((row) => [readId(row), row]));
  return new Map(
    (await readStored(context, root, query)).map((stored) => {
      const row = facts.get(stored.id) ?? {};
      for (const { field, isRemembered } of readers) if (!isRemembered(row)) stored.values.delete(field);
      const unconverted = readers.flatMap((reader) => (reader.unconverted(row) === null ? [] : reader.field));
      const permit = readPermit(row);
      return [stored.id, { ...stored, by: readBy(row), until: readUntil(row), permit, unconverted }];
    }),
  );
}
