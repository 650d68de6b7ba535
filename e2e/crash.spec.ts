import { once } from "node:events";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import path from "node:path";
import { connect } from "../lib/db/connect";
import {
  backgroundPid,
  embeddedUrl,
  expectHealth,
  expectVerified,
  killNode,
  killPostgres,
  loggedFailures,
  onRecord,
  LONG_WAIT,
  Traffic,
} from "./support/crash";
import { credentials, type Site } from "./support/site";
import { bareTest as test, expect } from "./support/test";

test.describe.configure({ mode: "parallel", timeout: 240_000 });

const shop = [
  { key: "client", fields: [{ key: "spent", type: "computed", formula: "sum(bills, total)" }] },
  {
    key: "bill",
    fields: [
      { key: "number", type: "sequence" },
      { key: "client", type: "reference", to: "client", reverse: "bills" },
      { key: "batches", type: "integer" },
      { key: "total", type: "computed", formula: "sum(lines, amount)" },
    ],
  },
  {
    key: "line",
    fields: [
      { key: "bill", type: "reference", to: "bill", reverse: "lines" },
      { key: "amount", type: "integer" },
    ],
  },
];

const BATCH = { lines: { create: [1, 10, 100].map((amount) => ({ values: { amount } })) } };

/** Each save gives a bill three more lines, and counts that in the bill, so half of one would show. */
async function startBilling(site: Site) {
  await site.define(...shop);
  const clients = [(await site.create("client")).id, (await site.create("client")).id];
  const acknowledged = new Map<string, number>();
  const unfinished = new Map<number, string>();
  const traffic = new Traffic(8, async (writer) => {
    const id = unfinished.get(writer);
    unfinished.delete(writer);
    const { status, body } = id
      ? await site.call("PATCH", `models/bill/records/${id}`, { values: { batches: 2 }, children: BATCH })
      : await site.call("POST", "models/bill/records", {
          values: { client: clients[writer % 2], batches: 1 },
          children: BATCH,
        });
    if (status < 300) acknowledged.set(body.id, body.values.batches);
    if (status === 201) unfinished.set(writer, body.id);
    return status;
  });

  async function expectWhole() {
    await traffic.stop();
    const [bills, lines] = [await site.all("bill"), await site.all("line")];
    const stored = new Map(bills.map(({ id, values }) => [id, values.batches]));
    expect([...acknowledged].filter(([id, batches]) => !(stored.get(id) >= batches))).toEqual([]);
    const linesOf = (id: string) => lines.filter(({ values }) => values.bill.id === id).length;
    expect(bills.map(({ id, values }) => [id, linesOf(id), values.total])).toEqual(
      bills.map(({ id, values }) => [id, 3 * values.batches, 111 * values.batches]),
    );
    expect(bills.map(({ values }) => Number(values.number)).sort((a, b) => a - b)).toEqual(
      bills.map((_, index) => index + 1),
    );
    const spent = (await site.all("client")).reduce((sum, { values }) => sum + values.spent, 0);
    expect(spent).toBe(37 * lines.length);
    await expectVerified(site);
  }
  return { traffic, expectWhole };
}

async function expectUnavailable(site: Site) {
  const answers = [
    await site.call("GET", "/api/health"),
    await site.call("GET", "models/bill/records"),
    await site.call("POST", "models/bill/records", { values: {} }),
    await site.call("POST", "/api/auth/sign-in/email", credentials),
    await site.call("GET", "/api/auth/get-session"),
    await site.call("GET", "/m/bill"),
    await site.call("GET", "/login", undefined, { cookie: "" }),
  ];
  for (const { status, text, headers } of answers) {
    expect([status, headers.get("retry-after")]).toEqual([503, "5"]);
    expect(text).toContain("The database cannot be reached");
  }
}

/** Adds a total, which a job then has to store in the bills. */
async function expectJobsToRun(site: Site) {
  await site.define({ key: "bill", fields: [{ key: "size", type: "computed", formula: "count(lines)" }] });
  await expect.poll(() => site.jobs("backfill"), LONG_WAIT).toMatchObject([{ state: "done" }]);
}

test("kill -9 of Node during saves loses no acknowledged write, and leaves none half done", async ({
  newSite,
}) => {
  const site = await (await (await newSite()).start()).signIn();
  const { traffic, expectWhole } = await startBilling(site);
  for (let round = 0; round < 2; round += 1) {
    await traffic.flows();
    await killNode(site);
  }
  await traffic.flows();
  await expectWhole();
});

test("after kill -9 of PostgreSQL during saves the site answers 503, and recovers by itself", async ({
  newSite,
}) => {
  const site = await (await (await newSite()).start()).signIn();
  const { traffic, expectWhole } = await startBilling(site);
  const squatter = createServer((socket) => socket.destroy()).unref();
  // More connections are lost over these rounds than the pool holds, so it would run dry if it leaked them.
  for (const whileAway of [
    () => expectUnavailable(site),
    undefined,
    (port: number) => once(squatter.listen(port, "127.0.0.1"), "listening"),
  ]) {
    await traffic.flows();
    await killPostgres(site, whileAway);
  }
  await traffic.flows();
  await expectWhole();
  expect([...traffic.failures], loggedFailures(site)).toEqual([503]);
  expect((await site.call("GET", "/m/bill")).status).toBe(200);
  await expectJobsToRun(site);
  expect(await site.stop()).toBe(0);
  await expect(embeddedUrl(site)).rejects.toThrow("postmaster.pid");
  squatter.close();
});

test("long work has a process of its own, which holds up no save and is replaced if it dies", async ({
  newSite,
}) => {
  const site = await (await (await newSite()).start()).signIn();
  await site.define(...shop);
  const { id } = await site.create("bill");
  // Its jobs begin once it takes requests.
  await expectJobsToRun(site);
  const editAll = (batches: number, headers = {}) =>
    site.call("POST", "models/bill/bulk", { action: "update", ids: [id], values: { batches } }, headers);

  const frozen = backgroundPid(site);
  process.kill(frozen, "SIGSTOP");
  const cutOff = editAll(1).then(
    ({ status }) => status,
    () => "cut off",
  );
  await site.create("client");
  expect((await site.call("GET", "/m/bill")).status).toBe(200);
  process.kill(frozen, "SIGKILL");
  expect(await cutOff).toBe("cut off");
  expect(await site.column("bill", "batches")).toEqual([null]);

  await expect.poll(() => site.server!.stderr).toContain("The background process ended");
  expect((await editAll(2, { prefer: "respond-async" })).status).toBe(202);
  await expect.poll(() => site.column("bill", "batches"), LONG_WAIT).toEqual([2]);
  expect(backgroundPid(site)).not.toBe(frozen);
  // Its output ends only when the background process has gone too.
  expect(await site.stop("SIGKILL")).toBe(null);
  expect(await (await site.start()).stop()).toBe(0);
});

test("with DATABASE_URL it connects again when the server is back", async ({ newSite }) => {
  // The first site only keeps a server. It has a database of its own, so its worker takes none of the jobs.
  const host = await (await newSite()).start();
  const server = await connect(await embeddedUrl(host));
  await server.query("CREATE DATABASE guest").finally(() => server.end());
  const site = await newSite({ DATABASE_URL: (await embeddedUrl(host)).replace(/postgres$/, "guest") });
  const { traffic, expectWhole } = await startBilling(await (await site.start()).signIn());
  await traffic.flows();
  await killPostgres(host, () => expectUnavailable(site));
  await expectHealth(site, 200);
  await traffic.flows();
  await expectWhole();
  expect([...traffic.failures], loggedFailures(site)).toEqual([503]);
  await expectJobsToRun(site);
});

test("a conversion that kill -9 of Node or of PostgreSQL cuts off is finished, and misses no write", async ({
  newSite,
}) => {
  const site = await (await (await newSite()).start()).signIn();
  const count = 20_000;
  await site.define(
    { key: "box" },
    {
      key: "item",
      fields: [
        { key: "box", type: "reference", to: "box", reverse: "items" },
        { key: "place", type: "integer" },
        ...["width", "height"].map((key) => ({ key, type: "text" })),
      ],
    },
  );
  const create = Array.from({ length: count }, (_, place) => ({
    values: { place, width: String(place), height: String(place) },
  }));
  await site.api("POST", "models/box/records", { values: {}, children: { items: { create } } });
  const idsWhere = async (filter: string) => (await site.all("item", { filter })).map(({ id }) => id);
  const [edited, [last]] = [await idsWhere("place < 3"), await idsWhere(`place = ${count - 1}`)];

  for (const key of ["width", "height"]) {
    const acknowledged: number[] = [];
    const traffic = new Traffic(edited.length, async (writer, turn) => {
      const save = (value: unknown) =>
        site.call("PATCH", `models/item/records/${edited[writer]}`, { values: { [key]: value } });
      const { status } = await save(String(count + turn)).then((asText) =>
        asText.status === 422 ? save(count + turn) : asText,
      );
      if (status === 200) acknowledged[writer] = count + turn;
      return status;
    });
    // The conversion cannot get past its last batch while this is held, so it is sure to be cut off.
    const obstacle = await onRecord(site, last, "SELECT FROM $table WHERE id = $1 FOR UPDATE");
    const applying = site
      .call("POST", "schema/apply", {
        format: 1,
        models: [{ key: "item", fields: [{ key, type: "integer" }] }],
      })
      .catch(() => undefined);
    const job = async () => (await site.jobs("conversion"))[0];
    const progress = () => job().then((found) => (found?.state === "running" ? found.progress : 0));
    await expect.poll(progress, LONG_WAIT).toBeGreaterThan(0.5);
    // Whatever is saved from here on is behind the conversion, and nothing later writes over it.
    await traffic.flows();
    await traffic.stop();

    if (key === "width") await killNode(site, () => obstacle.end());
    else await killPostgres(site);
    expect((await applying)?.status).toBe(key === "width" ? undefined : 503);
    await expect.poll(job, LONG_WAIT).toMatchObject({ state: "done", progress: 1 });

    const unchanged = new URLSearchParams({ filter: `${key} = place`, count: "exact", limit: "1" });
    expect((await site.api("GET", `models/item/records?${unchanged}`)).count.value).toBe(
      count - edited.length,
    );
    expect(await site.column("item", key, { filter: "place < 3" })).toEqual(acknowledged);
  }
  await expectVerified(site);
});

test("a site that is lost comes back from a backup made while it was in use", async ({ newSite }) => {
  const lost = await (await (await newSite()).start()).signIn();
  const file = path.join(lost.dataDir, "site.fieldhouse");
  const { traffic } = await startBilling(lost);
  await traffic.flows();
  const saved = await lost.all("bill");
  expect(await lost.run(["backup", file]).finished()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("Writing the archive: 100%"),
  });
  await traffic.stop();
  expect([...traffic.failures]).toEqual([]);
  await lost.stop();

  const site = await newSite({ FIELDHOUSE_ADMIN_EMAIL: "new@example.com" });
  const run = (...args: string[]) => site.run(args).finished();
  const failure = (message: string) => ({ status: 1, stderr: expect.stringContaining(message) });
  await writeFile(`${file}.cut`, (await readFile(file)).subarray(0, -1));
  expect(await run("restore", `${file}.cut`)).toMatchObject(failure("is damaged"));
  expect(await run("backup", file)).toMatchObject(failure("There is no site in"));
  expect(await readdir(site.dataDir)).toEqual([]);

  await (await site.start()).signIn({ ...credentials, email: "new@example.com" });
  expect((await site.api("GET", "schema")).models).toEqual([]);
  expect(await run("restore", file)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("The account new@example.com was replaced"),
  });
  expect((await site.call("GET", "schema")).status).toBe(401);
  const bills = await (await site.signIn()).all("bill");
  expect(bills.map(({ id }) => id)).toEqual(expect.arrayContaining(saved.map(({ id }) => id)));
  const next = await site.create("bill");
  expect(next.values.number).toBe(String(bills.length + 1));
  await expectVerified(site);

  const [{ id, values }] = bills;
  const vandal = await onRecord(site, values.client.id, "DELETE FROM $table WHERE id = $1");
  await vandal.query("COMMIT").finally(() => vandal.end());
  expect(await run("verify")).toMatchObject({
    ...failure("Found "),
    stdout: expect.stringContaining(`bill #${id} client: Client refers to #${values.client.id},`),
  });
});
