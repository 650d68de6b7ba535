import { allFiles, type StoredFile } from "../../files/registry";
import { digestOf } from "../../files/spool";
import { storage } from "../../files/storage";
import type { Context } from "../../query/context";
import type { Watched } from "../progress";
import type { Fault } from "./fault";

/** One of the places that hold a file, for a person to go and look. */
async function placeOf(
  { db, catalog }: Context,
  file: StoredFile,
): Promise<Pick<Fault, "model" | "record" | "path">> {
  const holder = await db.attachment.findFirst({ where: { fileId: file.id } });
  const found = catalog.findField(holder?.fieldId ?? file.defaultOf[0]);
  return { model: found?.model.key ?? "", record: holder?.recordId, path: found?.field.key ?? "" };
}

/** Reads the bytes of every file that something holds, and compares them with those that were uploaded. */
export async function* fileFaults(context: Context, { signal }: Watched): AsyncGenerator<Fault> {
  for await (const file of allFiles(context.db)) {
    signal?.throwIfAborted();
    if (file.isLoose) continue;
    const bytes = await (await storage()).open(file.storageKey);
    if (bytes && (await digestOf(bytes)) === file.digest) continue;
    const code = bytes ? "file_bytes_changed" : "file_bytes_missing";
    yield { ...(await placeOf(context, file)), code, params: { name: file.name, id: file.id } };
  }
}
