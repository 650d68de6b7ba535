import { randomBytes, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { access, constants, link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { StartupError } from "./settings";

export async function prepareDataDir(dataDir: string): Promise<void> {
  try {
    await mkdir(dataDir, { recursive: true });
    await access(dataDir, constants.W_OK);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new StartupError(
      `The data folder ${dataDir} cannot be written (${code}), so set FIELDHOUSE_DATA_DIR to one that can.`,
    );
  }
}

/** A random secret, made on first use and readable only by its owner. */
export async function keptSecret(dataDir: string, name: string): Promise<string> {
  const file = path.join(dataDir, name);
  if (!existsSync(file)) {
    // Linked into place, so that of two processes one wins and neither reads half a file.
    const candidate = `${file}-${randomUUID()}`;
    await writeFile(candidate, randomBytes(32).toString("hex"), { mode: 0o600, flush: true });
    await link(candidate, file).catch(() => undefined);
    await rm(candidate);
  }
  return (await readFile(file, "utf8")).trim();
}
