import { createHmac } from "node:crypto";
import { mkdir } from "node:fs/promises";
import path from "node:path";
import { keptSecret } from "../../data-dir";
import type { Db } from "../../db/client";
import { serverTimeZone } from "../../db/time-zones";
import { kindOf } from "../../fields/traits";
import { bucketSettings } from "../../files/storage/settings";
import { linkUrls, settings } from "../../settings";
import { currentVersion, definitionsAt } from "../../store/definitions";

/** The settings that all instances of a site must share, in a form that can be stored and gives no secret away. */
export type SharedSettings = {
  secret: string;
  /** Null where the stored zone applies. */
  timeZone: string | null;
  /** Null where files are kept in a folder. */
  bucket: Record<"ENDPOINT" | "BUCKET" | "PREFIX", string> | null;
  /** An id that is kept in that folder, since its path may differ between machines. */
  folder: string | null;
  links: string[];
};

async function folderId(): Promise<string> {
  const folder = path.join(/* turbopackIgnore: true */ settings().dataDir, "files");
  await mkdir(folder, { recursive: true, mode: 0o700 });
  return keptSecret(folder, "folder-id");
}

export async function ownSettings(): Promise<SharedSettings> {
  const [{ secret = "", timeZone = null }, bucket] = [settings(), bucketSettings()];
  return {
    secret: createHmac("sha256", secret).update("instances").digest("hex"),
    timeZone,
    bucket: bucket
      ? { ENDPOINT: new URL(bucket.endpoint).href, BUCKET: bucket.bucket, PREFIX: bucket.prefix }
      : null,
    // A site that stores no files may run where it cannot write any.
    folder: bucket ? null : await folderId().catch(() => null),
    links: [...linkUrls().keys()],
  };
}

async function usesFiles(db: Db): Promise<boolean> {
  // Not the catalog, which would be cached before an upgrade has rewritten the definitions.
  const { models } = await definitionsAt(db, await currentVersion(db));
  return models.some(({ fields }) => fields.some(({ type }) => kindOf(type) === "file"));
}

/** The variables that name another place for files. Two folders do no harm while no field holds files. */
export async function differingStorage(
  db: Db,
  one: SharedSettings,
  other: SharedSettings,
): Promise<string[]> {
  if (one.bucket && other.bucket) {
    return (["ENDPOINT", "BUCKET", "PREFIX"] as const)
      .filter((part) => one.bucket?.[part] !== other.bucket?.[part])
      .map((part) => `FIELDHOUSE_S3_${part}`);
  }
  if (one.bucket || other.bucket) return ["FIELDHOUSE_S3_BUCKET"];
  return one.folder !== other.folder && (await usesFiles(db)) ? ["FIELDHOUSE_DATA_DIR"] : [];
}

/** The names of the variables in which two instances differ. */
export async function differingSettings(
  db: Db,
  one: SharedSettings,
  other: SharedSettings,
): Promise<string[]> {
  const stored = (await db.site.findFirst())?.timeZone ?? "UTC";
  const [zone, otherZone] = [one, other].map(({ timeZone }) => serverTimeZone(timeZone ?? stored));
  const links = [...one.links, ...other.links].filter(
    (link) => one.links.includes(link) !== other.links.includes(link),
  );
  return [
    ...(one.secret === other.secret ? [] : ["FIELDHOUSE_SECRET"]),
    ...(zone === otherZone ? [] : ["FIELDHOUSE_TIME_ZONE"]),
    ...(await differingStorage(db, one, other)),
    ...links.map((link) => `FIELDHOUSE_LINK_${link.toUpperCase()}`),
  ];
}
