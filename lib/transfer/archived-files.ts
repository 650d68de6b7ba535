import type { Db } from "../db/client";
import { sql } from "../db/sql";
import { keyAt } from "../files/inherited";
import { allFiles, STORAGE_KEY, type StoredFile } from "../files/registry";
import { spool } from "../files/spool";
import { storage } from "../files/storage";
import type { Entry } from "./archive/format";
import type { Watched } from "./progress";

/** The bytes of uploaded files, on their way into an archive and out of one. */

export interface BackupOptions extends Watched {
  /** Called for each file that is missing from the storage. The backup continues without it. */
  onMissing?(file: StoredFile): void;
}

/** A backup does not upgrade the site, which may predate the table of files, or their keys. */
async function fileColumns(db: Db): Promise<string[]> {
  const rows = await db.$queryRaw<{ name: string }[]>`
    SELECT attname::text AS name FROM pg_attribute WHERE attrelid = to_regclass('fieldhouse.file')`;
  return rows.map(({ name }) => name);
}

export async function* fileEntries(
  db: Db,
  { progress, signal, onMissing }: BackupOptions,
): AsyncGenerator<Entry> {
  const columns = await fileColumns(db);
  const total = columns.length > 0 ? await db.file.count() : 0;
  if (total === 0) return;
  let done = 0;
  for await (const file of allFiles(db, columns.includes("storage_key") ? STORAGE_KEY : sql`id`)) {
    signal?.throwIfAborted();
    const content = await (await storage()).open(file.storageKey);
    if (content) yield { header: { kind: "file", id: file.id }, content };
    else onMissing?.(file);
    progress?.("Adding files", (done += 1) / total);
  }
  progress?.("Adding files", 1);
}

/** Puts files into the storage, beside any that another site keeps there. If the restore fails, it can remove them. */
export class RestoredFiles {
  private readonly keys = new Map<string, string>();

  constructor(private readonly location: string) {}

  async put(id: string, content: Entry["content"]): Promise<void> {
    const { open, put } = await storage();
    const present = await open(id);
    present?.destroy();
    const key = present ? keyAt(this.location, id) : id;
    this.keys.set(id, key);
    await spool(content, ({ path, size }) => put(key, path, size));
  }

  /** Notes them as the site's own. The bytes of a file that the archive lacks are not. */
  async register(db: Db): Promise<void> {
    await db.$executeRaw`UPDATE fieldhouse.file SET stored_by = ''`;
    await db.$executeRaw`
      UPDATE fieldhouse.file SET storage_key = nullif(added.key, file.id), stored_by = ${this.location}
      FROM unnest(${[...this.keys.keys()]}::text[], ${[...this.keys.values()]}::text[]) added (id, key)
      WHERE added.id = file.id`;
  }

  async removeAdded(): Promise<void> {
    for (const key of this.keys.values()) await (await storage()).remove(key);
  }
}
