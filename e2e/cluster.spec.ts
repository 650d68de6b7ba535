import { existsSync } from "node:fs";
import { get } from "node:http";
import { getPriority } from "node:os";
import path from "node:path";
import { backgroundPid, childPids } from "./support/crash";
import type { Site } from "./support/site";
import { bareTest as test, expect } from "./support/test";

const LONG_WAIT = { timeout: 60_000 };
const token = "a-token-for-metrics";

const isRunning = (pid: number) => existsSync(`/proc/${pid}/fd/0`);

/** On a connection of its own, since the cluster deals out connections and not requests. */
const health = ({ url }: Site) =>
  new Promise((resolve) => {
    get(`${url}/api/health`, { agent: false }, (answer) => resolve(answer.resume().statusCode)).on(
      "error",
      ({ code }: NodeJS.ErrnoException) => resolve(code),
    );
  });

async function metric(site: Site, name: string) {
  const headers = { authorization: `Bearer ${token}`, connection: "close" };
  const lines = (await site.call("GET", "/metrics", undefined, headers)).text.split("\n");
  return Number(
    lines
      .find((line) => line.startsWith(name))
      ?.split(" ")
      .at(-1),
  );
}

test("web processes share the port, are counted together, are replaced, and end with their parent", async ({
  newSite,
}) => {
  const site = await (await newSite({ FIELDHOUSE_PROCESSES: "2", FIELDHOUSE_METRICS_TOKEN: token })).start();
  const [doomed, kept] = childPids(site, "web");
  const priorities = () => [kept, backgroundPid(site)].map((pid) => getPriority(pid));
  await expect.poll(priorities, LONG_WAIT).toEqual([getPriority(), 10]);

  for (let request = 0; request < 6; request += 1) expect(await health(site)).toBe(200);
  const count = 'fieldhouse_http_request_duration_seconds_count{method="GET",route="/api/health"';
  await expect.poll(() => metric(site, count)).toBe(6);
  expect(await metric(site, "fieldhouse_pool_max_connections")).toBe(24);
  expect(await metric(site, "fieldhouse_database_up")).toBe(1);

  process.kill(doomed, "SIGKILL");
  await expect.poll(() => site.server!.stderr).toContain("A web process ended");
  const answers = new Set();
  const isReplaced = async () => {
    answers.add(await health(site));
    return metric(site, "fieldhouse_pool_max_connections");
  };
  await expect.poll(isReplaced, LONG_WAIT).toBe(24);
  expect(answers).toEqual(new Set([200]));
  expect(childPids(site, "web").filter((pid) => pid !== kept)).toHaveLength(1);

  const children = () => [...childPids(site, "web"), ...childPids(site, "background")];
  const stopped = children();
  expect(await site.stop("SIGTERM")).toBe(0);
  expect(stopped.filter(isRunning)).toEqual([]);
  expect(existsSync(path.join(site.dataDir, "postgres/data/postmaster.pid"))).toBe(false);

  await site.start();
  const orphans = children();
  expect(orphans.filter(isRunning)).toHaveLength(3);
  await site.stop("SIGKILL");
  await expect.poll(() => orphans.filter(isRunning), LONG_WAIT).toEqual([]);
  expect(await health(await site.start())).toBe(200);
});
