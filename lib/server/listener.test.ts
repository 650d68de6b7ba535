import { setImmediate } from "node:timers/promises";
import { afterEach, expect, it, onTestFinished, vi } from "vitest";
import { english, useSite } from "../../testing/site";
import { database } from "../db/client";
import { freePort } from "../db/embedded/cluster";
import { problemResponse } from "../http/responses";
import { provideSettings, settings } from "../settings";
import { noteCommandBackup } from "../transfer/nightly/job";
import { listen } from "./listener";

const TOKEN = "a-token-for-the-scraper";

useSite();
afterEach(() => provideSettings({ FIELDHOUSE_METRICS_TOKEN: "", FIELDHOUSE_TRUSTED_PROXIES: "" }));

async function serve(variables: Record<string, string> = {}) {
  provideSettings({ PORT: String(await freePort()), ...variables });
  const listener = await listen();
  onTestFinished(listener.close);
  listener.serve(async ({ url }, response) => {
    await setImmediate();
    const answer = url!.endsWith("/broken")
      ? problemResponse(new Error("It broke."), english)
      : new Response("{}");
    response.writeHead(answer.status).end(await answer.text());
  });
  const { url } = settings();
  return (path: string, headers = {}, method = "GET") => fetch(new URL(path, url), { headers, method });
}

it("gives each request an id, which its problem and its log lines share", async () => {
  const get = await serve();
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const answers = await Promise.all([1, 2, 3].map(() => get("/api/v1/broken")));
  const logged = write.mock.calls.map(([line]) => JSON.parse(String(line)).requestId);
  write.mockRestore();
  const ids = answers.map(({ headers }) => headers.get("x-request-id"));
  expect(new Set(ids).size).toBe(3);
  expect(logged.sort()).toEqual(ids.toSorted());
  expect(await Promise.all(answers.map(async (answer) => (await answer.json()).requestId))).toEqual(ids);
});

it.each([
  ["127.0.0.1", "0af7651916cd43dd8448eb211c80319c", true],
  ["", "0af7651916cd43dd8448eb211c80319c", false],
  ["10.0.0.0/8", "0af7651916cd43dd8448eb211c80319c", false],
  ["127.0.0.1", 'quoted"; <text>', false],
  ["127.0.0.1", "a".repeat(129), false],
])("with the proxies %j, the id %j is kept: %s", async (proxies, id, isKept) => {
  const get = await serve({ FIELDHOUSE_TRUSTED_PROXIES: proxies });
  const { headers } = await get("/api/v1/models", { "x-request-id": id });
  expect(headers.get("x-request-id")).toMatch(isKept ? id : /^[\da-f]{8}(-[\da-f]+){4}$/);
});

it("has no metrics without a token, and refuses a short one", async () => {
  const get = await serve();
  expect((await get("/metrics", { authorization: "Bearer " })).status).toBe(404);
  provideSettings({ FIELDHOUSE_METRICS_TOKEN: "short" });
  expect(settings).toThrow("FIELDHOUSE_METRICS_TOKEN must be at least 16");
});

it("gives metrics for the token alone, with no part of an address in them", async () => {
  const get = await serve({ FIELDHOUSE_METRICS_TOKEN: TOKEN });
  for (const path of [
    "/m/zzmodel/zz1",
    "/m/zzother/zz2?q=zz",
    "/m/zz/new",
    "/",
    "/reference",
    "/zz/zz",
    "/api/v1/models/zz/records",
    "/_next/zz",
    "/zz%",
  ]) {
    await (await get(path)).text();
  }
  await (await get("/api/v1/jobs", {}, "PURGE")).text();
  await database().job.create({ data: { kind: "import", state: "failed", payload: {} } });
  await noteCommandBackup(new Date(1_700_000_000_000), 1, 0);

  for (const authorization of ["", `Bearer ${TOKEN}x`, TOKEN]) {
    expect((await get("/metrics", { authorization })).status).toBe(401);
  }
  const text = await (await get("/metrics", { authorization: `Bearer ${TOKEN}` })).text();
  const count = (method: string, route: string, status: number, times = 1) =>
    `fieldhouse_http_request_duration_seconds_count{method="${method}",route="${route}",status="${status}"} ${times}`;
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      count("GET", "/m/[model]/[id]", 200, 2),
      count("GET", "/m/[model]/new", 200),
      count("GET", "/", 200),
      count("GET", "/reference/[[...part]]", 200),
      count("GET", "/[...unknown]", 400),
      count("GET", "/api/v1/models/[model]/records", 200),
      count("other", "/api/v1/jobs", 405),
      'fieldhouse_jobs{kind="import",state="failed"} 1',
      'fieldhouse_jobs{kind="backup",state="queued"} 0',
      "fieldhouse_last_backup_timestamp_seconds 1700000000",
      "fieldhouse_database_up 1",
      expect.stringMatching(/^fieldhouse_pool_connections\{state="idle"\} \d+$/),
    ]),
  );
  expect(text).not.toContain("zz");
});
