import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout } from "node:timers/promises";
import { database, type Db } from "../../db/client";
import { transaction } from "../../db/transaction";
import { settings, StartupError } from "../../settings";
import { type Disagreement, disagreeingSettings, IS_RUNNING } from "./disagreements";
import { checkAgainstLastRun } from "./last-run";
import { ownSettings } from "./shared-settings";

/** Each server keeps a row fresh while it runs. A session's lock would not outlast a transaction behind a pooler. */

const HEARTBEAT_MS = 3_000;
const POLL_MS = 250;

function refusalFor(found: Disagreement[]): StartupError {
  const names = [...new Set(found.map(({ setting }) => setting))];
  const hint = names.includes("FIELDHOUSE_DATA_DIR") ? " (they must share its files folder)" : "";
  return new StartupError(
    `The instance that is running at ${found[0]?.instance} has another ${names.join(" and ")}${hint}, so give this one the same, or stop every instance before you change it.`,
  );
}

/** An instance that was killed looks alive for a moment, so only its next heartbeat is proof. */
async function enter(note: (db: Db) => Promise<void>): Promise<void> {
  for (let earlier: Disagreement[] | undefined; ; await setTimeout(POLL_MS)) {
    const found = await transaction(async (db) => {
      await db.$executeRaw`LOCK fieldhouse.instance IN EXCLUSIVE MODE`;
      const disagreements = await disagreeingSettings(db);
      if (disagreements.length > 0) return disagreements;
      await checkAgainstLastRun(db, await ownSettings());
      await db.$executeRaw`DELETE FROM fieldhouse.instance WHERE NOT (${IS_RUNNING})`;
      await note(db);
      return [];
    });
    if (found.length === 0) return;
    const latest = Math.max(...(earlier ??= found).map(({ seenAt }) => seenAt.getTime()));
    const alive = found.filter(({ seenAt }) => seenAt.getTime() > latest);
    if (alive.length > 0) throw refusalFor(alive);
  }
}

/** Counts this process among the site's instances until the function that it gives is called, if their settings agree. */
export async function joinInstances(): Promise<() => Promise<void>> {
  const [id, name, own] = [
    randomUUID(),
    `${hostname()}:${settings().port}`,
    JSON.stringify(await ownSettings()),
  ];
  async function note(db: Db): Promise<void> {
    await db.$executeRaw`
      INSERT INTO fieldhouse.instance (id, name, location, settings, seen_at)
      VALUES (${id}, ${name}, fieldhouse.location(), ${own}::jsonb, clock_timestamp())
      ON CONFLICT (id) DO UPDATE SET location = excluded.location, seen_at = excluded.seen_at`;
  }
  await enter(note);

  const leaving = new AbortController();
  async function beat(): Promise<void> {
    while (await setTimeout(HEARTBEAT_MS, true, { signal: leaving.signal }).catch(() => false)) {
      // Requests report an outage already.
      await note(database()).catch(() => undefined);
    }
    // The row stays, for the next start to compare with.
    await database()
      .instance.updateMany({ where: { id }, data: { location: "" } })
      .catch(() => undefined);
  }
  const beating = beat();
  return async () => {
    leaving.abort();
    // A database that hangs must not hold up the stop.
    await Promise.race([beating, setTimeout(HEARTBEAT_MS, undefined, { ref: false })]);
  };
}
