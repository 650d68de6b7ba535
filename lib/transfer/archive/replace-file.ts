import { randomBytes } from "node:crypto";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import path from "node:path";
import { StartupError } from "../../settings";

/** A power cut can undo a rename until the folder is synced. Not every system can sync a folder. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}

/**
 * Writes a file that only its owner can read. It gets its name once it is complete and on the disk, so a failure
 * leaves any older file of that name as it was. Gives its size in bytes.
 */
export async function replaceFile(
  file: string,
  write: (append: (bytes: Buffer) => Promise<void>) => Promise<void>,
): Promise<number> {
  const failed = ({ code }: NodeJS.ErrnoException): never => {
    throw new StartupError(`Could not write ${file} (${code}).`);
  };
  // A rename would replace a link or a device itself.
  const target = await realpath(file).catch(() => file);
  const older = await stat(target).catch(() => undefined);
  if (older && !older.isFile()) throw new StartupError(`Could not write ${file}, which is not a plain file.`);

  const unfinished = `${target}.${randomBytes(4).toString("hex")}.partial`;
  const handle = await open(unfinished, "wx", 0o600).catch(failed);
  try {
    await write((bytes) => handle.appendFile(bytes).catch(failed));
    await handle.sync().catch(failed);
    const { size } = await handle.stat();
    await handle.close();
    await rename(unfinished, target).catch(failed);
    await flushFolder(path.dirname(target)).catch(() => undefined);
    return size;
  } catch (error) {
    await handle.close().catch(() => undefined);
    await rm(unfinished, { force: true });
    throw error;
  }
}
