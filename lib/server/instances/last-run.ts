import { usersWithUnreadableFactor } from "../../auth/second-factor/unreadable";
import type { Db } from "../../db/client";
import { storage } from "../../files/storage";
import { StartupError } from "../../settings";
import { IS_RUNNING } from "./disagreements";
import { differingStorage, type SharedSettings } from "./shared-settings";

const REMEDY = 'so put it back, or run "fieldhouse accept-settings" if you mean to change it';

async function hasLostFiles(db: Db): Promise<boolean> {
  const newest = await db.file.findFirst({
    where: { attachments: { some: {} } },
    orderBy: { createdAt: "desc" },
    select: { id: true, storageKey: true },
  });
  if (!newest) return false;
  const bytes = await (await storage()).open(newest.storageKey ?? newest.id);
  bytes?.destroy();
  return !bytes;
}

/** A setting may change between two runs, but not by accident if second factors or files would be lost. */
export async function checkAgainstLastRun(db: Db, own: SharedSettings): Promise<void> {
  const last = (await db.instance.findFirst({ orderBy: { seenAt: "desc" } }))?.settings as
    SharedSettings | undefined;
  if (!last) return;
  const users = last.secret === own.secret ? [] : await usersWithUnreadableFactor(db);
  if (users.length > 0) {
    throw new StartupError(
      `FIELDHOUSE_SECRET has changed since this site last ran, and the second factors of ${users.join(", ")} would fail, ${REMEDY}.`,
    );
  }
  const [setting] = await differingStorage(db, own, last);
  if (setting && (await hasLostFiles(db))) {
    throw new StartupError(
      `${setting} has changed since this site last ran, and its files are not in the new place, ${REMEDY}.`,
    );
  }
}

/** Lets the next start have any settings. It must still agree with those that are running. */
export async function forgetLastRun(db: Db): Promise<void> {
  await db.$executeRaw`DELETE FROM fieldhouse.instance WHERE NOT (${IS_RUNNING})`;
}
