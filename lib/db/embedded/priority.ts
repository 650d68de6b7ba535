import { writeFile } from "node:fs/promises";
import { constants, setPriority } from "node:os";
import { setTimeout } from "node:timers/promises";
import type pg from "pg";
import { log } from "../../log";
import { backendId } from "../session";

const NICE = constants.priority.PRIORITY_BELOW_NORMAL;
// Linux lets users change ten sessions a second, and a whole pool may connect at once.
const RETRY = { times: 50, pauseMs: 100 };

/** Linux shares the cores between sessions first, and each backend is a session (see "autogroup" in sched(7)). */
async function lowerSession(pid: number): Promise<void> {
  for (let tries = 0; tries < RETRY.times; tries += 1) {
    const refusal = await writeFile(`/proc/${pid}/autogroup`, String(NICE), { flag: "r+" }).catch(
      (error: NodeJS.ErrnoException) => error.code,
    );
    if (refusal !== "EAGAIN") return;
    await setTimeout(RETRY.pauseMs, undefined, { ref: false });
  }
}

async function lower(pid: number): Promise<void> {
  setPriority(pid, NICE);
  await lowerSession(pid);
}

/** Has this pool's queries give way to others when the cores are busy. Its server must run on this machine. */
export function lowerPriority(pool: pg.Pool): void {
  pool.on("connect", (connection) => {
    lower(backendId(connection)).catch((err: unknown) => log.debug({ err }, "A backend kept its priority"));
  });
}
