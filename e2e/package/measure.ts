import { readFile } from "node:fs/promises";
import { availableParallelism, cpus, loadavg } from "node:os";
import type { Site } from "../support/site";
import { expect } from "../support/test";
import { contentsOf, type Install } from "./install";

const ROUNDS = 5;

interface Timing {
  seconds: number;
  cpuSeconds: number;
}

/** Of Node and the programs that it has waited for, such as initdb, but not of the PostgreSQL server. Linux only. */
async function cpuSecondsOf(pid?: number) {
  const stat = await readFile(`/proc/${pid}/stat`, "utf8").catch(() => undefined);
  const ticks = stat?.split(") ")[1].split(" ").slice(11, 15);
  return ticks ? ticks.reduce((sum, part) => sum + Number(part), 0) / 100 : NaN;
}

/** From starting the command until the whole sign-in page has arrived. */
async function timeStart(site: Site, ...flags: string[]): Promise<Timing> {
  const began = performance.now();
  const server = (site.server = site.run(["start", ...flags]));
  await new Promise((resolve) => {
    server.child.stdout!.on("data", () => server.stdout.includes("running at") && resolve(undefined));
    void server.exited.then(resolve);
  });
  const { status, text } = await site.call("GET", "/login");
  const seconds = (performance.now() - began) / 1000;
  const cpuSeconds = await cpuSecondsOf(server.child.pid);
  expect([status, text]).toEqual([200, expect.stringContaining('type="password"')]);
  expect(await site.stop()).toBe(0);
  return { seconds, cpuSeconds };
}

function describe(timings: Timing[]) {
  const sorted = (key: keyof Timing) => timings.map((timing) => timing[key]).sort((a, b) => a - b);
  const [wall, cpu] = [sorted("seconds"), sorted("cpuSeconds")].map((all) =>
    all.map((one) => one.toFixed(2)),
  );
  const middle = Math.floor(timings.length / 2);
  return `${wall[middle]} s (${wall[0]} to ${wall.at(-1)}), CPU ${cpu[middle]} s`;
}

export async function printStarts(newSite: () => Promise<Site>) {
  const [first, demo, later]: Timing[][] = [[], [], []];
  const load = loadavg()[0].toFixed(1);
  for (let round = 0; round < ROUNDS; round += 1) {
    first.push(await timeStart(await newSite()));
    const site = await newSite();
    demo.push(await timeStart(site, "--demo"));
    later.push(await timeStart(site));
  }
  console.log(
    `Medians of ${ROUNDS}. Node ${process.version}, ${availableParallelism()} × ${cpus()[0].model}, load ${load}.`,
  );
  console.log(`First start:             ${describe(first)}`);
  console.log(`First start with --demo: ${describe(demo)}`);
  console.log(`Later start:             ${describe(later)}`);
}

/** In bytes, as `du` counts them: whole blocks of the disk. */
export async function installedSize(install: Install) {
  return (await contentsOf(install.folder)).reduce((sum, { stats }) => sum + stats.blocks * 512, 0);
}
