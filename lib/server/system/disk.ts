import { statfs } from "node:fs/promises";
import { formatSize } from "../../fields/file";
import type { Locale } from "../../i18n/locale";
import { type Finding, problem } from "./findings";

export interface Disk {
  path: string;
  freeBytes: number;
  totalBytes: number;
}

const GIGABYTE = 1e9;

/** Null if the folder does not exist. */
export function diskOf(path: string): Promise<Disk | null> {
  return statfs(path).then(
    ({ bavail, blocks, bsize }) => ({ path, freeBytes: bavail * bsize, totalBytes: blocks * bsize }),
    () => null,
  );
}

/** A tenth of a small disk should be free, and 2 GB of a larger one. */
export function diskFindings(disk: Disk | null, locale: Locale): Finding[] {
  if (!disk || disk.freeBytes >= Math.min(disk.totalBytes / 10, 2 * GIGABYTE)) return [];
  return [problem("disk_low", { path: disk.path, free: formatSize(disk.freeBytes, locale) })];
}
