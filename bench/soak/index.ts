import { rm } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import type { RecordList } from "../../lib/records/read";
import { tempFolder } from "../../testing/temp-folder";
import type { Client } from "../compare/client";
import { addUser, signIn, startFieldhouse, untilIdle } from "../compare/fieldhouse";
import { measure } from "../measure";
import { anySave, dryRun, longWork, repeat, type Timings } from "./load";
import { type BusyIds, IMPORTED, ordersFile, prepare, records, seeded } from "./site";

// `npm run bench:soak`: clerks save while all kinds of long work run at once. It fails if any of them is refused.

const WRITERS = 16;
const SEED = Number(process.env.FIELDHOUSE_TEST_SEED ?? 2026);
const WARM_UP_MS = 10_000;
const QUIET_MS = 40_000;
const LONGEST_MS = 15 * 60_000;

function percentile({ ms }: Timings, fraction: number): number {
  return ms.toSorted((a, b) => a - b)[Math.ceil(fraction * ms.length) - 1] ?? NaN;
}

function report(name: string, timings: Timings): void {
  const times = [0.5, 0.99, 1].map((fraction) => percentile(timings, fraction).toFixed(0));
  console.log(`| ${[name, timings.ms.length, timings.failures.length, ...times].join(" | ")} |`);
  for (const failure of new Set(timings.failures)) console.error(failure);
  if (timings.failures.length > 0) process.exitCode = 1;
}

/** Has the clerks save, and someone else add notes, for as long as some work takes. */
async function during(
  work: (stop: AbortSignal) => Promise<unknown>,
  [noteTaker, ...clerks]: [Client, ...Client[]],
  ids: BusyIds,
): Promise<{ clerks: Timings; notes: Timings }> {
  const over = new AbortController();
  const saving = clerks.map((clerk, index) => {
    const random = seeded(SEED + 1_000 * (index + 1));
    return repeat(
      () => anySave(clerk, ids, random),
      () => random(1_000),
      over.signal,
    );
  });
  const addNote = (): ReturnType<Client["send"]> =>
    noteTaker.send("POST", records("note"), { values: { name: "x" } });
  const notes = repeat(addNote, () => 50, over.signal);
  await work(over.signal).finally(() => over.abort());
  const each = await Promise.all(saving);
  return {
    clerks: { ms: each.flatMap(({ ms }) => ms), failures: each.flatMap(({ failures }) => failures) },
    notes: await notes,
  };
}

async function timed(name: string, work: () => Promise<unknown>): Promise<void> {
  const began = performance.now();
  const tooLong = setTimeout(LONGEST_MS, undefined, { ref: false }).then(() => {
    throw new Error(`${name} did not finish.`);
  });
  await Promise.race([work(), tooLong]);
  console.log(`${name}: ${((performance.now() - began) / 1000).toFixed(1)} s`);
}

async function requireNoGap(admin: Client): Promise<void> {
  const { items, count } = await admin.json<RecordList>(
    "GET",
    `${records("order")}?sort=-number&limit=1&count=exact`,
  );
  const last = Number(items[0]?.values.number);
  if (last !== count?.value) throw new Error(`${count?.value} orders have numbers up to ${last}.`);
  console.log(`${last} orders are numbered with no gap.`);
}

const folder = await tempFolder();
const { admin, stop } = await startFieldhouse(folder);
try {
  const random = seeded(SEED);
  const ids = await prepare(admin, random);
  const users: Client[] = [];
  for (let index = 0; index <= WRITERS; index += 1) {
    await addUser(admin, `clerk${index}@example.com`, "admin");
    users.push(await signIn(admin.port, `clerk${index}@example.com`));
  }
  const team = users as [Client, ...Client[]];
  const file = ordersFile(IMPORTED, "new", random);
  await untilIdle(admin);

  // A cold start would make the quiet times look longer than they are.
  await during(() => setTimeout(WARM_UP_MS), team, ids);
  const alone = await during(() => setTimeout(QUIET_MS), [team[0]], ids);
  const quiet = await during(() => setTimeout(QUIET_MS), team, ids);
  let dryRuns!: Promise<Timings>;
  const busy = await during(
    (over) => {
      dryRuns = repeat(
        () => dryRun(admin),
        () => 1_000,
        over,
      );
      return Promise.all(Object.entries(longWork(admin, file)).map(([name, work]) => timed(name, work)));
    },
    team,
    ids,
  );

  console.log("| Request | Count | Failed | Median ms | 99th percentile | Longest |");
  report("An unrelated save, alone", alone.notes);
  report("An unrelated save, beside the clerks", quiet.notes);
  report("An unrelated save, beside everything", busy.notes);
  report("A clerk's save, with no long work", quiet.clerks);
  report("A clerk's save, beside everything", busy.clerks);
  report("A dry run", await dryRuns);
  for (const [name, { notes }] of Object.entries({ alone, "beside the clerks": quiet })) {
    const ratio = percentile(busy.notes, 0.99) / percentile(notes, 0.99);
    console.log(`An unrelated save takes ${ratio.toFixed(1)}× its 99th percentile ${name}.`);
  }
  await requireNoGap(admin);
  console.log(`verify is clean: ${await measure(folder, "verify")}`);
} finally {
  await stop();
  await rm(folder, { recursive: true, force: true });
}
