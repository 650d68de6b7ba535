import { execFileSync } from "node:child_process";
import { worded } from "../measure";
import type { Client } from "./client";
import { untilIdle } from "./fieldhouse";
import { type Loaded, PAIRS } from "./load";
import { geometricMean, table, type Targets } from "./report";
import { firstPage, forms, lists, saving, type Screen } from "./screens";
import { changesOfDefinitions, interleaved, pagesPerSecond, requireSameRows, slowestBeside } from "./timing";
import type { Pair } from "./workload";

/** Each part of the benchmark prints its table, and adds its verdicts to the targets. */

export interface Bench {
  loaded: Loaded;
  targets: Targets;
  /** Fieldhouse's process and users. */
  pid: number;
  admin: Client;
  clerk: Client;
  /** Django as installed, and with hand-made indexes. */
  plain: Client;
  indexed: Client;
}

// V8 optimises a page's code only after some hundreds of requests.
const WARMING_ROUNDS = 100;

/** Meets every screen for the first time, and then lets the indexes that this asks for be built. */
export async function firstUse({ admin }: Bench): Promise<void> {
  const rows = [];
  for (const screen of lists) {
    await (
      await screen.fieldhouse(admin, PAIRS.small)
    )();
    await untilIdle(admin);
    const { ms } = await (await screen.fieldhouse(admin, PAIRS.large))();
    const began = performance.now();
    await untilIdle(admin);
    rows.push([screen.name, ms, Math.max((performance.now() - began) / 1000 - 3, 0)]);
  }
  table(["First use", "ms", "Then indexing, s"], rows);
  for (const screen of [...lists, ...forms]) {
    const visit = await screen.fieldhouse(admin, PAIRS.large);
    for (let round = 0; round < WARMING_ROUNDS; round += 1) await visit();
  }
  await untilIdle(admin);
}

export async function againstDjango({ loaded, targets, admin, plain, indexed }: Bench): Promise<void> {
  const time = async (screen: Screen) => {
    const visits = {
      plain: screen.django(plain, loaded.orders),
      ours: await screen.fieldhouse(admin, PAIRS.large),
      indexed: screen.django(indexed, loaded.orders),
    };
    await requireSameRows(screen, Object.values(visits));
    return { name: screen.name, ...(await interleaved(visits)) };
  };
  const times = [];
  for (const screen of [...lists, ...forms]) times.push(await time(screen));
  table(
    ["Screen, ms", "Django as installed", "Django, indexed by hand", "Fieldhouse"],
    times.map((row) => [row.name, row.plain, row.indexed, row.ours]),
  );
  const ofLists = times.slice(0, lists.length);
  const lead = (other: "plain" | "indexed"): number =>
    geometricMean(ofLists.map((row) => row[other] / row.ours));
  targets.atLeast("Eight lists: faster than Django as installed", lead("plain"), 20);
  targets.atLeast("Eight lists: faster than Django indexed by hand", lead("indexed"), 4);
  const worst = Math.max(...ofLists.map((row) => row.ours / row.indexed));
  targets.atMost("The worst of the eight, against Django indexed by hand", worst, 1.25);
  for (const row of times.slice(lists.length)) {
    targets.atMost(`${row.name}, against Django`, row.ours / row.indexed, 1.5);
  }
}

/** In megabytes: the largest of the server's process and its children. */
function largestProcess(pid: number): number {
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", String(pid), "--ppid", String(pid)], {
    encoding: "utf8",
  });
  return Math.max(...sizes.trim().split(/\s+/).map(Number)) / 1024;
}

export async function underLoad({ loaded, targets, pid, admin, indexed }: Bench): Promise<void> {
  const theirs = await pagesPerSecond(firstPage.django(indexed, loaded.orders));
  const ours = await pagesPerSecond(await firstPage.fieldhouse(admin, PAIRS.large));
  const megabytes = largestProcess(pid);
  const withNoRows = await pagesPerSecond(await firstPage.fieldhouse(admin, PAIRS.empty));
  table(
    ["16 clients", "Django", "Fieldhouse", "Fieldhouse, with no rows"],
    [["First pages a second", theirs, ours, withNoRows]],
  );
  targets.atLeast("16 clients: pages a second, against Django", ours / theirs, 5);
  targets.atMost("The largest process's memory after that", megabytes, 350, " MB");
}

export async function tenfold({ targets, admin, clerk }: Bench): Promise<void> {
  const times = [];
  for (const { name, fieldhouse } of lists) {
    const medians = await interleaved({
      small: await fieldhouse(admin, PAIRS.small),
      large: await fieldhouse(admin, PAIRS.large),
      clerkSmall: await fieldhouse(clerk, PAIRS.small),
      clerkLarge: await fieldhouse(clerk, PAIRS.large),
    });
    times.push({ name, ...medians });
  }
  table(
    ["Screen, ms", "A tenth of the orders", "All", "A tenth, with a row condition", "All, with it"],
    times.map((row) => [row.name, row.small, row.large, row.clerkSmall, row.clerkLarge]),
  );
  targets.atMost(
    "Ten times the orders: the worst of the eight",
    Math.max(...times.map((row) => row.large / row.small)),
    1.5,
  );
  targets.atMost(
    "The same with a row condition",
    Math.max(...times.map((row) => row.clerkLarge / row.clerkSmall)),
    1.5,
  );
}

export async function redefining({ targets, admin }: Bench): Promise<void> {
  const ofEmpty = changesOfDefinitions(admin, PAIRS.empty);
  const times = [];
  for (const [name, large] of Object.entries(changesOfDefinitions(admin, PAIRS.large))) {
    times.push({ name, ...(await interleaved({ empty: ofEmpty[name] ?? large, large })) });
  }
  const save = await saving.fieldhouse(admin, PAIRS.large);
  const slowestSave = (pair: Pair): Promise<number> =>
    slowestBeside(save, () => interleaved(changesOfDefinitions(admin, pair)));
  table(
    ["Change, ms", "No records", "All the orders"],
    [
      ...times.map((row) => [row.name, row.empty, row.large]),
      ["The slowest save beside them", await slowestSave(PAIRS.empty), await slowestSave(PAIRS.large)],
    ],
  );
  const worst = Math.max(...times.map((row) => row.large / row.empty));
  targets.atMost("Changing a field, against an empty model", worst, 2);
}

export function transfers({ loaded: { copySeconds, imports, exports }, targets }: Bench): void {
  table(
    ["Command", "A tenth of the orders", "All"],
    [
      ["`COPY`", `${copySeconds.toFixed(1)} s`, ""],
      ["`import`", worded(imports.small), worded(imports.large)],
      ["`export`", worded(exports.small), worded(exports.large)],
    ],
  );
  targets.atMost("Importing a tenth of the orders, against `COPY`", imports.small.seconds / copySeconds, 4);
  targets.atMost(
    "Import's memory for ten times the orders",
    imports.large.megabytes / imports.small.megabytes,
    1.5,
  );
  targets.atMost(
    "Export's memory for ten times the orders",
    exports.large.megabytes / exports.small.megabytes,
    1.5,
  );
}
