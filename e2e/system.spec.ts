import { readFile } from "node:fs/promises";
import path from "node:path";
import { connect } from "../lib/db/connect";
import { embeddedUrl } from "./support/crash";
import { bareTest as test, expect, open, signIn } from "./support/test";

test("an administrator sets up backups, and doctor and the error page help with trouble", async ({
  newSite,
  browser,
}) => {
  const site = await newSite({
    FIELDHOUSE_TIME_ZONE: "Europe/Warsaw",
    FIELDHOUSE_METRICS_TOKEN: "a-token-for-the-scraper",
  });
  await (await site.start()).signIn();
  await site.api("POST", "schema/apply", {
    format: 1,
    models: [{ key: "note", fields: [{ key: "text", type: "text" }] }],
  });
  const before = site.run(["doctor"]);
  expect([await before.exited, before.stdout]).toEqual([
    1,
    expect.stringContaining("Problem: Nightly backups are off."),
  ]);

  // Not the usual page, on which an error fails the test.
  const page = await (await browser.newContext()).newPage();
  await signIn(page.context(), site);
  await open(page, `${site.url}/settings/system`);
  await expect(page.getByText("Nightly backups are off.")).toBeVisible();
  await page.getByLabel("Back up every night").check();
  await page.getByLabel("Time", { exact: true }).selectOption("04:00");
  await page.getByLabel("Backups to keep").fill("3");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("No problems found")).toBeVisible();
  expect((await site.api("GET", "backups")).schedule).toEqual({
    enabled: true,
    hour: 4,
    keep: 3,
    place: "folder",
  });

  await page.getByRole("button", { name: "Back up now" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: /^Download the backup/ }).click(),
  ]);
  const stored = await readFile(path.join(site.dataDir, "backups", download.suggestedFilename()));
  expect((await readFile(await download.path())).equals(stored)).toBe(true);
  const metrics = await site.call("GET", "/metrics", undefined, {
    authorization: "Bearer a-token-for-the-scraper",
  });
  expect(metrics.text).toMatch(/^fieldhouse_last_backup_timestamp_seconds [1-9]/m);

  const database = await connect(await embeddedUrl(site));
  await database.query("ALTER TABLE fieldhouse.backup RENAME TO lost");
  const shownId = page.getByText(/^Request ID: /);
  const expectLogged = (id?: string) =>
    expect.poll(() => site.server!.stderr).toMatch(new RegExp(`"level":"error".*"requestId":"${id}"`));
  const loaded = (await page.reload())!.headers()["x-request-id"];
  await expect(shownId).toHaveText(`Request ID: ${loaded}`);
  await expectLogged(loaded);

  await open(page, `${site.url}/settings/site`);
  const [followed] = await Promise.all([
    page.waitForResponse(/settings\/system/),
    page.getByRole("link", { name: "System" }).click(),
  ]);
  await expect(shownId).toHaveText(`Request ID: ${followed.headers()["x-request-id"]}`);
  await expectLogged(followed.headers()["x-request-id"]);
  const failed = await site.call("GET", "system");
  expect([failed.status, failed.body.requestId]).toEqual([500, failed.headers.get("x-request-id")]);
  await expectLogged(failed.body.requestId);
  await database.query("ALTER TABLE fieldhouse.lost RENAME TO backup").finally(() => database.end());
  await page.context().close();

  await site.stop();
  const after = site.run(["doctor", "--json"]);
  expect([await after.exited, JSON.parse(after.stdout)]).toMatchObject([
    0,
    { ok: true, lastBackup: { bytes: stored.length }, findings: [{ code: "not_running" }] },
  ]);
});
