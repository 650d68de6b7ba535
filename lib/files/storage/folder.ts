import { mkdir, open, rename, rm } from "node:fs/promises";
import path from "node:path";
import type { Storage } from "./storage";

export function folderStorage(root: string): Storage {
  const within = (...parts: string[]): string => path.join(/* turbopackIgnore: true */ root, ...parts);
  // Spread over 256 folders, so that none grows too long to list.
  const placeOf = (id: string): string => within(id.slice(0, 2), id);
  return {
    scratch: within("incoming"),

    async put(id, source) {
      await mkdir(path.dirname(placeOf(id)), { recursive: true, mode: 0o700 });
      await rename(source, placeOf(id));
    },

    open: (id) =>
      open(placeOf(id)).then(
        (handle) => handle.createReadStream(),
        (error: NodeJS.ErrnoException) => (error.code === "ENOENT" ? undefined : Promise.reject(error)),
      ),

    remove: (id) => rm(placeOf(id), { force: true }),
  };
}
