import { usersWithUnreadableFactor } from "../../lib/auth/second-factor/unreadable";
import { database } from "../../lib/db/client";
import { forgetLastRun } from "../../lib/server/instances/last-run";
import { withSite } from "../terminal";

/** Commands for a site that has got other settings, or another place. */

export async function printUnreadableFactors(): Promise<void> {
  const users = await usersWithUnreadableFactor(database());
  if (users.length === 0) return;
  console.log(
    `These users' second factors were set up under another FIELDHOUSE_SECRET, and will fail: ${users.join(", ")}.`,
  );
  console.log(
    'Use that secret, or have them sign in with a backup code, or run "fieldhouse user disable-two-factor".',
  );
}

export function acceptSettingsCommand(): Promise<void> {
  return withSite(async () => {
    await forgetLastRun(database());
    console.log("Once every instance has stopped, the site can start with other settings.");
    await printUnreadableFactors();
  });
}

export async function claimFilesCommand(): Promise<void> {
  await withSite(async () => undefined, { claimsFiles: true });
  console.log(
    "This site now treats the stored files and backups as its own, and deletes those that it erases.",
  );
}
