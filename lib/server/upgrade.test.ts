import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { faults, query, restoreFrom } from "../../testing/archives";
import { text } from "../../testing/grants";
import { Client } from "../../testing/people";
import {
  admin,
  column,
  create,
  createDatabase,
  defineFields,
  english,
  history,
  list,
  refused,
  update,
} from "../../testing/site";
import { connect } from "../db/connect";
import { listJobs } from "../jobs/queue";
import { listRecords } from "../records/read";
import { listTrash } from "../records/operations/trash";
import { getCatalog, undoChange } from "../schema/apply";
import { toBlueprint } from "../schema/export";
import { getSiteSettings } from "../schema/site-settings";
import { provideSettings } from "../settings";
import { listViews } from "../views";
import { listPins } from "../views/pins";
import { openSite, type Site } from "./site";
import { startWorker } from "./worker";

/**
 * One site, as the released commit left it: a dump of its database, and its archive. Never write them again.
 *
 * After its formulas were saved, the subtype `secret` became `classified` and the option `wip` became `under_way`.
 * Its last change added `contains(tags, "red")`, after which every save failed. It has no stored time zone.
 */
const RELEASE = "testing/releases/033ef0b";

const open = () => openSite(() => {});

const ways: Record<string, (url: string) => Promise<Site>> = {
  async database(url) {
    const client = await connect(url);
    await client
      .query(gunzipSync(await readFile(`${RELEASE}.sql.gz`)).toString())
      .finally(() => client.end());
    return open();
  },
  async archive() {
    const site = await open();
    await restoreFrom(`${RELEASE}.fieldhouse`);
    return site;
  },
};

describe.each(Object.keys(ways))("the %s of a released site", (way) => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let site: Site;

  beforeAll(async () => {
    database = await createDatabase();
    provideSettings({ DATABASE_URL: database.url, FIELDHOUSE_SECRET: randomUUID() });
    admin.userId = null;
    site = await ways[way](database.url);
    admin.userId = "1";
  });
  afterAll(async () => {
    await site?.close();
    await database?.drop();
  });

  const valuesOf = async (model: string) => (await list(model)).items.map(({ values }) => values);

  it("has every value that it had", async () => {
    expect(await valuesOf("customer")).toMatchObject([
      { name: "Ann", email: "ann@example.test", tags: ["red"], vip: true, spent: "130.25" },
      { name: "Ann ", email: "ann@EXAMPLE.TEST", tags: ["blue"], vip: null, spent: "0.00" },
      { name: "Rene\u0301", phone: "555" },
    ]);
    expect(await valuesOf("order")).toMatchObject([
      { number: "S1", customer: { id: "3" }, state: "done", at: "2026-03-10T15:00:00.000Z", total: "130.25" },
      { number: "S2", customer: { id: "4" }, state: "under_way", due: "2026-03-12", total: "15.00" },
    ]);
    expect(await column("line", "name")).toEqual(["Pump", "Hose", "Valve"]);
    expect((await history("line", "8")).map(({ version }) => version)).toEqual([2, 1]);
    expect((await listTrash(admin)).items).toMatchObject([{ title: "Clamp" }]);
    expect((await new Client().signIn("uma@example.com")).status).toBe(200);
  });

  it("keeps its time zone, which is still to be confirmed", async () => {
    expect(await getSiteSettings(admin)).toEqual({ timeZone: "UTC", timeZoneSource: "default" });
  });

  it("has its `contains` repaired, in users' own views and pins too", async () => {
    expect(await column("customer", "is_red")).toEqual([true, false, false]);
    expect(await listViews(admin, english, "customer")).toMatchObject([{ filter: 'contains(tags, "red")' }]);
    expect(await listPins(admin, english)).toMatchObject([{ filter: 'contains(tags, "blue")' }]);
  });

  it("closes the grant that a rename had opened", async () => {
    const [roles] = await query("SELECT roles FROM fieldhouse.user WHERE id = '2'");
    const { items } = await listRecords({ userId: "2", roles }, "paper", {});
    expect(items.map(({ title }) => title)).toEqual(["Menu"]);
  });

  it("keeps what its conditions meant, and gives a view the whole day", async () => {
    expect(await valuesOf("order")).toMatchObject([
      { late: true, is_done: true },
      { late: false, is_done: false },
    ]);
    const [{ filter }] = await listViews(admin, english, "order");
    expect(await column("order", "number", { filter })).toEqual(["S1"]);
  });

  it("stores its totals anew, and has no fault but its twins", async () => {
    expect(await column("customer", "states")).toEqual(["Done", "Under way", null]);
    const stopWorker = await startWorker();
    await expect
      .poll(async () => (await listJobs(admin)).filter(({ state }) => state !== "done"), { timeout: 30_000 })
      .toEqual([])
      .finally(stopWorker);
    expect(await column("customer", "states")).toEqual(["Done", "Under way", null]);
    expect((await faults()).map(({ record, path }) => `${record} ${path}`).sort()).toEqual([
      "3 email",
      "3 name",
      "4 email",
      "4 name",
    ]);
  });

  it("takes saves again, also of a twin, and no new twin", async () => {
    expect((await create("order", { urgent: true })).values).toMatchObject({
      number: "S3",
      state: "under_way",
    });
    expect((await update("customer", "4", { phone: "556" })).values.phone).toBe("556");
    expect((await refused(create("customer", { email: "ANN@example.test" }))).code).toBe("duplicate");
  });

  // `customer` has two fields with one label, and `seal` one that is required and read-only.
  it("takes changes of definitions that would not be accepted today, and undoes an old one", async () => {
    await defineFields("customer", text("city"));
    await defineFields("seal", text("name"));
    await undoChange(admin, "4");
    expect(JSON.stringify(toBlueprint(await getCatalog(admin)))).toContain('_model != \\"secret\\"');
  });

  it("is upgraded only once", async () => {
    const documents = () => query("SELECT document FROM fieldhouse.definitions ORDER BY version");
    const before = await documents();
    await site.close();
    site = await open();
    expect(await documents()).toEqual(before);
  });
});
