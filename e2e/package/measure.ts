import { availableParallelism, cpus, loadavg } from "node:os";
import type { Site } from "../support/site";
import { expect } from "../support/test";
import { contentsOf, type Install } from "./install";

const ROUNDS = 5;

/** In seconds, from starting the command until the whole sign-in page has arrived. */
async function timeStart(site: Site, ...flags: string[]): Promise<number> {
  const began = performance.now();
  const server = (site.server = site.run(["start", ...flags]));
  await new Promise((resolve) => {
    server.child.stdout!.on("data", () => server.stdout.includes("running at") && resolve(undefined));
    void server.exited.then(resolve);
  });
  const { status, text } = await site.call("GET", "/login");
  const seconds = (performance.now() - began) / 1000;
  expect([status, text]).toEqual([200, expect.stringContaining('type="password"')]);
  expect(await site.stop()).toBe(0);
  return seconds;
}

function describe(seconds: number[]) {
  const sorted = seconds.toSorted((a, b) => a - b).map((one) => one.toFixed(2));
  return `${sorted[Math.floor(sorted.length / 2)]} s (${sorted[0]} to ${sorted.at(-1)})`;
}

export async function printStarts(newSite: () => Promise<Site>) {
  const [first, demo, later]: number[][] = [[], [], []];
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
