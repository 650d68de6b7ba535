import path from "node:path";
import { settings, StartupError } from "../../settings";
import { folderStorage } from "./folder";
import { bucketSettings } from "./settings";
import type { Storage } from "./storage";

/** The folder or the bucket failed. A command shows this as it is, and a request answers 503. */
export class StorageError extends StartupError {
  constructor(cause: unknown) {
    const { message, code, name } = cause as NodeJS.ErrnoException;
    super(`The storage for files could not be used: ${(message || code || name).replace(/\.$/, "")}.`, {
      cause,
    });
  }
}

export function storageFailed(error: unknown): never {
  throw new StorageError(error);
}

async function openStorage(): Promise<Storage> {
  const bucket = bucketSettings();
  const { scratch, put, open, remove } = bucket
    ? (await import("./bucket")).bucketStorage(bucket)
    : folderStorage(path.join(/* turbopackIgnore: true */ settings().dataDir, "files"));
  return {
    scratch,
    put: (...file) => put(...file).catch(storageFailed),
    open: (id) => open(id).catch(storageFailed),
    remove: (id) => remove(id).catch(storageFailed),
  };
}

const opened = new WeakMap<object, Promise<Storage>>();

export function storage(): Promise<Storage> {
  const current = opened.get(settings()) ?? openStorage();
  opened.set(settings(), current);
  return current;
}
