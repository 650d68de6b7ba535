import type { Db } from "../db/client";
import { allFiles, type StoredFile } from "../files/registry";
import { spool } from "../files/spool";
import { storage } from "../files/storage";
import type { Entry } from "./archive/format";
import type { Watched } from "./progress";

/** The bytes of uploaded files, on their way into an archive and out of one. */

export interface BackupOptions extends Watched {
  /** Called for each file that is missing from the storage. The backup continues without it. */
  onMissing?(file: StoredFile): void;
}

/** A backup does not upgrade the site, which may predate the table of files. */
async function hasFiles(db: Db): Promise<boolean> {
  const [{ isThere }] = await db.$queryRaw<[{ isThere: boolean }]>`
    SELECT to_regclass('fieldhouse.file') IS NOT NULL AS "isThere"`;
  return isThere;
}

export async function* fileEntries(
  db: Db,
  { progress, signal, onMissing }: BackupOptions,
): AsyncGenerator<Entry> {
  const total = (await hasFiles(db)) ? await db.file.count() : 0;
  if (total === 0) return;
  let done = 0;
  for await (const file of allFiles(db)) {
    signal?.throwIfAborted();
    const content = await (await storage()).open(file.id);
    if (content) yield { header: { kind: "file", id: file.id }, content };
    else onMissing?.(file);
    progress?.("Adding files", (done += 1) / total);
  }
  progress?.("Adding files", 1);
}

/** Puts files into the storage. If the restore fails, it can remove those that it added. */
export class RestoredFiles {
  private readonly added: string[] = [];

  async put(id: string, content: Entry["content"]): Promise<void> {
    const { open, put } = await storage();
    const present = await open(id);
    present?.destroy();
    if (!present) this.added.push(id);
    await spool(content, ({ path, size }) => put(id, path, size));
  }

  async removeAdded(): Promise<void> {
    for (const id of this.added) await (await storage()).remove(id);
  }
}
