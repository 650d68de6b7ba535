import { writeFile } from "node:fs/promises";
import { constants, setPriority } from "node:os";
import { setTimeout } from "node:timers/promises";
import { log } from "./log";

const NICE = constants.priority.PRIORITY_BELOW_NORMAL;
// Linux lets users change ten sessions a second, and a whole pool may connect at once.
const RETRY = { times: 50, pauseMs: 100 };

/** Linux shares the cores between sessions first (see "autogroup" in sched(7)). */
async function lowerSession(pid: number): Promise<void> {
  for (let tries = 0; tries < RETRY.times; tries += 1) {
    const refusal = await writeFile(`/proc/${pid}/autogroup`, String(NICE), { flag: "r+" }).catch(
      (error: NodeJS.ErrnoException) => error.code,
    );
    if (refusal !== "EAGAIN") return;
    await setTimeout(RETRY.pauseMs, undefined, { ref: false });
  }
}

/** Has a process give way to others when the cores are busy. It must lead a session of its own. */
export async function lowerPriority(pid: number): Promise<void> {
  try {
    setPriority(pid, NICE);
    await lowerSession(pid);
  } catch (err) {
    log.debug({ err }, "A process kept its priority");
  }
}
