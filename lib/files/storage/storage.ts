import type { Readable } from "node:stream";

/** Where the bytes of files are kept, each under a key that begins with its id. A file's name never gets here. */
export interface Storage {
  /** The local folder for temporary files that are then passed to `put`. */
  scratch: string;
  /** Takes a whole file from `scratch`, and may move it. */
  put(id: string, path: string, size: number): Promise<void>;
  /** Undefined when the bytes are not there. */
  open(id: string): Promise<Readable | undefined>;
  /** Succeeds also if the file is already gone. */
  remove(id: string): Promise<void>;
}
