import { once } from "node:events";
import { createServer } from "node:net";
import { afterEach, beforeEach, expect, it } from "vitest";
import { onNewSite, query } from "../../../testing/archives";
import { useDataFolder } from "../../../testing/files";
import { admin, createDatabase, defineFields, english, polish, refused } from "../../../testing/site";
import { database } from "../../db/client";
import { freePort } from "../../db/embedded/cluster";
import { announce } from "../../db/locks/long-work";
import { longTransaction } from "../../db/long-transaction";
import { changeTimeZone } from "../../schema/site-settings";
import { provideSettings, settings } from "../../settings";
import { currentCatalog } from "../../store/definitions";
import { noteCommandBackup } from "../../transfer/nightly/job";
import { joinInstances } from "../instances";
import { systemReport, type SystemReport } from ".";
import { diskFindings } from "./disk";
import { examineSite } from "./examine";

useDataFolder();
beforeEach(async () => provideSettings({ PORT: String(await freePort()) }));
afterEach(() => provideSettings({ FIELDHOUSE_URL: "", FIELDHOUSE_TIME_ZONE: "" }));

// The tests' server may run without fsync.
const summary = ({ findings }: SystemReport) =>
  findings.filter(({ code }) => code !== "postgres_setting_off").map(({ level, code }) => `${level} ${code}`);
const found = async () => summary(await systemReport(admin, english));
const examine = () => examineSite(() => {});

it("asks for backups once there is something to lose, and counts the command's", () =>
  onNewSite(async () => {
    expect(await found()).toEqual(["advice backups_off", "advice time_zone_unset"]);
    await changeTimeZone(admin, "Asia/Tokyo");
    await defineFields("note", { key: "text", type: "text" });
    expect(await found()).toEqual(["problem backups_off"]);
    expect((await systemReport(admin, polish)).findings[0].remedy).toContain("Ustawienia");
    await noteCommandBackup(new Date(), 1234, 0);
    expect(await found()).toEqual([]);
    expect(await systemReport(admin, english)).toMatchObject({
      versions: { node: process.versions.node, postgres: expect.stringMatching(/^\d+/) },
      timeZone: { name: "Asia/Tokyo", source: "stored" },
      lastBackup: { bytes: 1234 },
      disk: { path: settings().dataDir },
    });
    await noteCommandBackup(new Date(Date.now() - 3 * 86_400_000), 1234, 0);
    expect(await systemReport(admin, english)).toMatchObject({ ok: false });
    expect((await refused(systemReport({ userId: admin.userId, roles: [] }, english))).status).toBe(403);
  }));

it("names failing jobs, long work and settings that disagree", () =>
  onNewSite(async () => {
    await defineFields("note", { key: "text", type: "text" });
    await changeTimeZone(admin, "Asia/Tokyo");
    await noteCommandBackup(new Date(), 1, 0);
    const addJob = (kind: string, state: string, result?: string) =>
      database().job.create({ data: { kind, state, result, payload: {} } });
    await addJob("import", "failed", '{"status":422}');
    await addJob("indexes", "failed");
    expect(await found()).toEqual(["problem jobs_failed"]);
    await addJob("indexes", "done");
    expect(await found()).toEqual([]);

    const model = (await currentCatalog(database())).model("note").id;
    await longTransaction({ mode: "write" }, async ({ db }) => {
      await announce(db, { kind: "import", model });
      expect((await systemReport(admin, english)).running).toEqual([
        { kind: "import", model: "note", message: "An import into Note is running." },
      ]);
    });

    const leave = await joinInstances();
    await query("UPDATE fieldhouse.site SET text_fingerprint = 'other'");
    provideSettings({ FIELDHOUSE_URL: "https://office.example.test", FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });
    expect(await found().finally(leave)).toEqual([
      "problem instances_disagree",
      "problem text_order_changed",
      "problem proxy_unnamed",
      "advice time_zone_differs",
    ]);
  }));

it("warns of a disk that is nearly full", () => {
  const warns = (freeBytes: number, totalBytes: number) =>
    diskFindings({ path: "/", freeBytes, totalBytes }, english).length;
  expect([warns(1e9, 1e12), warns(5e9, 1e12), warns(5e7, 1e9), warns(5e8, 1e9)]).toEqual([1, 0, 1, 0]);
});

it("says why a stopped site would not start, and upgrades nothing", () =>
  onNewSite(async () => {
    await changeTimeZone(admin, "UTC");
    expect(summary(await examine())).toEqual(["advice not_running", "advice backups_off"]);

    const squatter = createServer().listen(settings().port, settings().host);
    await once(squatter, "listening");
    const blocked = await examine().finally(() => squatter.close());
    expect(blocked.findings[0]).toMatchObject({
      code: "start_refused",
      message: expect.stringContaining("already in use"),
    });

    const renamed =
      "UPDATE fieldhouse._prisma_migrations SET migration_name = '9999' WHERE migration_name LIKE '0027%'";
    await query(renamed);
    expect((await examine()).findings).toMatchObject([{ message: expect.stringContaining("newer release") }]);
    await query("DELETE FROM fieldhouse._prisma_migrations WHERE migration_name = '9999'");
    expect(summary(await examine())).toEqual(["problem upgrade_pending"]);
  }));

it("reports a bad setting, an empty database and a missing one", async () => {
  const { url, drop } = await createDatabase();
  provideSettings({ DATABASE_URL: url, FIELDHOUSE_URL: "office" });
  const reasons = [await examine()];
  provideSettings({ FIELDHOUSE_URL: "" });
  reasons.push(await examine().finally(drop), await examine());
  expect(reasons).toMatchObject(
    ["FIELDHOUSE_URL must be", "There is no site", new URL(url).pathname.slice(1)].map((text) => ({
      ok: false,
      versions: { node: process.versions.node, postgres: null },
      findings: [{ code: "cannot_open", message: expect.stringContaining(text) }],
    })),
  );
});
