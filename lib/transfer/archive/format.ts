import { z } from "zod";
import { FILE_ID } from "../../fields/file";

/**
 * An archive is a line that names the format, a gzip stream, and the SHA-256 of those two. The stream holds
 * frames, each a 32-bit length and that many bytes: the manifest, and then for each entry a header, any number of
 * frames of content, and an empty frame. This is a released format: every later release must read it.
 */

export const FORMAT = 1;

export const FIRST_LINE = /^Fieldhouse archive (\d{1,9})\n/;

export function firstLine(format: number): Buffer {
  return Buffer.from(`Fieldhouse archive ${format}\n`);
}

export const CHECKSUM = { algorithm: "sha256", bytes: 32 };

export const LENGTH_BYTES = 4;

/** It bounds what a reader must hold in memory. */
export const LARGEST_FRAME = 16 * 1024 * 1024;

const named = { schema: z.string(), name: z.string() };

export const manifestSchema = z.object({
  release: z.string(),
  createdAt: z.iso.datetime(),
  /** The database migrations that had been applied when the entries were written. */
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })).min(1),
  sequences: z.array(z.object({ ...named, last: z.string(), isUsed: z.boolean() })),
});

export const headerSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("table"), ...named, columns: z.array(z.string()) }),
  // The id is used in a file path, so its format is checked.
  z.object({ kind: z.literal("file"), id: z.string().regex(FILE_ID) }),
]);

export type Manifest = z.infer<typeof manifestSchema>;

export interface Entry {
  header: z.infer<typeof headerSchema>;
  content: AsyncIterable<Buffer>;
}
