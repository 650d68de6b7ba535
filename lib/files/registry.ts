import type { Db } from "../db/client";
import { nothing, type Sql, sql } from "../db/sql";
import { FILE_ID, type FileFacts, fileIds } from "../fields/file";
import { type Field, type Model, rootId } from "../models/definitions";

/** Which files there are, and what holds them. */

export interface StoredFile extends FileFacts {
  /** Where the storage keeps its bytes. */
  storageKey: string;
  digest: string;
  uploadedBy: string | null;
  /** It was uploaded, but has not been attached to a record or a default yet. */
  isLoose: boolean;
  /** The ids of the fields whose default it is, or has been. */
  defaultOf: number[];
}

export const IS_RECENT = sql`file.created_at > now() - interval '24 hours'`;

export const IS_HELD = sql`(
  cardinality(file.default_of) > 0 OR EXISTS (SELECT FROM fieldhouse.attachment WHERE file_id = file.id)
)`;

/** Any other file counts as deleted, even before the cleanup removes it. */
const IS_IN_USE = sql`(${IS_HELD} OR (file.state = 'loose' AND ${IS_RECENT}))`;

export const STORAGE_KEY = sql`coalesce(storage_key, id)`;

function selectFiles(db: Db, where: Sql, rest: Sql = nothing, key = STORAGE_KEY): Promise<StoredFile[]> {
  return db.$queryRaw`
    SELECT id, name, size::float8, type, digest, uploaded_by AS "uploadedBy", state = 'loose' AS "isLoose",
      default_of AS "defaultOf", ${key} AS "storageKey"
    FROM fieldhouse.file WHERE ${where} AND ${IS_IN_USE} ORDER BY id ${rest}`;
}

export async function findFile(db: Db, id: string): Promise<StoredFile | undefined> {
  return FILE_ID.test(id) ? (await selectFiles(db, sql`id = ${id}`))[0] : undefined;
}

export async function findFiles(db: Db, ids: string[]): Promise<StoredFile[]> {
  return ids.length > 0 ? selectFiles(db, sql`id = ANY (${ids}::text[])`) : [];
}

/** Finds files by id, and locks them against the cleanup until the transaction ends. */
export async function lockFiles(db: Db, ids: string[]): Promise<Map<string, StoredFile>> {
  const files =
    ids.length > 0 ? await selectFiles(db, sql`id = ANY (${ids}::text[])`, sql`FOR KEY SHARE`) : [];
  return new Map(files.map((file) => [file.id, file]));
}

export async function* allFiles(db: Db, key = STORAGE_KEY): AsyncGenerator<StoredFile> {
  for (let after: string | undefined = ""; after !== undefined;) {
    const batch: StoredFile[] = await selectFiles(db, sql`id > ${after}`, sql`LIMIT 1000`, key);
    yield* batch;
    after = batch.at(-1)?.id;
  }
}

/** Attaches files to records. An attachment lasts until the record is erased, since old versions still need the file. */
export async function attach(
  db: Db,
  model: Model,
  field: Field,
  records: { id: string | null; value: unknown }[],
): Promise<void> {
  const pairs = records.flatMap(({ id, value }) => fileIds(value).map((file) => ({ file, record: id })));
  if (pairs.length === 0) return;
  await db.$executeRaw`
    WITH pair AS (SELECT * FROM jsonb_to_recordset(${JSON.stringify(pairs)}::jsonb) AS (file text, record text)),
      claimed AS (UPDATE fieldhouse.file SET state = 'attached' WHERE state = 'loose' AND id IN (SELECT file FROM pair))
    INSERT INTO fieldhouse.attachment (file_id, field_id, model_id, record_id)
    SELECT file.id, ${field.id}::int, ${rootId(model)}::int, pair.record FROM pair JOIN fieldhouse.file ON file.id = pair.file
    WHERE ${field.id}::int <> ALL (file.default_of) ON CONFLICT DO NOTHING`;
}

export async function keepAsDefault(db: Db, id: string, field: Field): Promise<void> {
  await db.file.updateMany({ where: { id }, data: { state: "attached", defaultOf: { push: field.id } } });
}
