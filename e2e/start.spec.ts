import { existsSync } from "node:fs";
import { chmod, readFile, rm, stat } from "node:fs/promises";
import path from "node:path";
import { connect } from "../lib/db/connect";
import { freePort } from "../lib/db/embedded/cluster";
import type { Site } from "./support/site";
import { bareTest as test, expect, open } from "./support/test";

const pidFile = (site: Site) => path.join(site.dataDir, "postgres/data/postmaster.pid");
const note = { key: "note", fields: [{ key: "text", type: "text" }] };

async function embeddedUrl(site: Site) {
  const [password, pid] = await Promise.all([
    readFile(path.join(site.dataDir, "postgres-password"), "utf8"),
    readFile(pidFile(site), "utf8"),
  ]);
  return `postgresql://fieldhouse:${password}@127.0.0.1:${pid.split("\n")[3]}/postgres`;
}

test("a new site is set up through its one-time link, and offers ways to begin", async ({
  newSite,
  page,
}) => {
  const site = await (await newSite({ FIELDHOUSE_ADMIN_EMAIL: "", FIELDHOUSE_ADMIN_PASSWORD: "" })).start();
  await expect.poll(() => site.server!.stdout).toContain("/setup?token=");
  const link = /http:\S+token=\S+/.exec(site.server!.stdout)![0];
  const intruder = { name: "Eve", email: "eve@example.com", password: "long enough" };
  expect((await site.call("POST", "/api/setup", { ...intruder, token: "guess" })).status).toBe(403);

  await open(page, link);
  await page.getByLabel("Name").fill("Grace");
  await page.getByLabel("Email").fill("grace@example.com");
  await page.getByLabel("Password").fill("short");
  await page.getByRole("button", { name: "Create administrator" }).click();
  await expect(page.getByLabel("Password")).toHaveAccessibleDescription(/8 to 128 characters/);
  await page.getByLabel("Password").fill("long enough");
  await page.getByRole("button", { name: "Create administrator" }).click();
  await expect(page.getByRole("link", { name: "Design a model" })).toBeVisible();
  expect(await (await page.request.get(new URL("/api/v1/settings", link).href)).json()).toEqual({
    timeZone: "America/Los_Angeles",
    timeZoneSource: "stored",
  });
  expect(
    (await site.call("POST", "/api/setup", { ...intruder, token: new URL(link).searchParams.get("token") }))
      .status,
  ).toBe(403);

  await expect(page.getByRole("link", { name: "Import a spreadsheet" })).toBeVisible();
  await page.getByRole("link", { name: "Load an example" }).click();
  await page.getByRole("button", { name: "Load: Bicycle shops" }).click();
  await expect(page.getByRole("article", { name: "Takings by branch" })).toContainText("Riverside");

  await page.goBack();
  await expect(page.getByRole("link", { name: "Loaded: Bicycle shops" })).toBeVisible();
  await page.getByRole("button", { name: "Load: Pottery" }).click();
  await expect(page.getByRole("link", { name: "Press force, kN" })).toBeVisible();
});

test("it stops cleanly on Ctrl-C, and starts again after kill -9 of Node or of PostgreSQL", async ({
  newSite,
}) => {
  const site = await (await (await newSite()).start()).signIn();
  await site.define(note);
  // Whatever reads the log has gone, and a failed sign-in writes to it.
  site.server!.child.stderr!.destroy();
  await expect(site.signIn({ email: "nobody@example.com", password: "wrong" })).rejects.toThrow("401");
  await site.create("note", { text: "one" });
  expect(await site.stop("SIGINT")).toBe(0);
  expect(existsSync(pidFile(site))).toBe(false);

  await (await site.start()).create("note", { text: "two" });
  await site.stop("SIGKILL");
  await (await site.start()).create("note", { text: "three" });

  process.kill(parseInt(await readFile(pidFile(site), "utf8")), "SIGKILL");
  await expect.poll(async () => (await site.call("GET", "/api/health")).status).toBe(503);
  await site.stop("SIGKILL");
  await site.start();
  expect((await site.all("note")).map(({ title }) => title)).toEqual(["one", "two", "three"]);
  expect(site.server!.stderr).not.toContain("Building");
});

test("commands work whether or not the server is running", async ({ newSite }) => {
  const site = await newSite();
  const run = (...args: string[]) => site.run(args).finished();
  expect(await run("schema", "apply", "examples/publisher.json", "--dry-run")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Add the model author."),
  });
  expect(JSON.parse((await run("schema", "export")).stdout)).toEqual({ format: 1, models: [] });
  expect(await run("schema", "apply", "package.json")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("The property “scripts” is unknown."),
  });
  expect(existsSync(pidFile(site))).toBe(false);

  await (await site.start()).signIn();
  expect((await run("schema", "apply", "examples/publisher.json")).status).toBe(0);
  expect(JSON.parse((await run("schema", "export")).stdout)).toEqual(await site.api("GET", "schema"));
  await site.create("author", { name: "Usable at once" });

  const clerk = { email: "clerk@example.com", password: "first password" };
  await run("user", "create", "--email", clerk.email, "--password", clerk.password);
  await site.signIn(clerk);
  expect((await site.call("GET", "models/author/records")).status).toBe(403);
  expect((await site.call("GET", "/m/author")).text).not.toContain("Usable at once");
  await run("user", "reset-password", "--email", clerk.email, "--password", "second password");
  expect((await site.call("GET", "me")).status).toBe(401);
  await site.signIn({ ...clerk, password: "second password" });
});

test("it uses DATABASE_URL, and what stops it from starting gets one sentence", async ({ newSite }) => {
  const shared = { FIELDHOUSE_SECRET: "the secret of both" };
  const first = await (await (await newSite(shared)).start()).signIn();
  const url = await embeddedUrl(first);
  const second = await (await (await newSite({ ...shared, DATABASE_URL: url })).start()).signIn();
  await first.define(note);
  await second.create("note", { text: "shared" });
  expect(existsSync(path.join(second.dataDir, "postgres"))).toBe(false);
  await second.stop();

  const failure = async (variables: Record<string, string>) => {
    const { status, stderr } = await second.run(["start"], variables).finished();
    expect(status).toBe(1);
    expect(stderr.trim()).toMatch(/^[^\n]+\.$/);
    return stderr;
  };
  expect(await failure({ PORT: String(first.port) })).toContain(`Port ${first.port} is already in use`);
  expect(await failure({ FIELDHOUSE_SECRET: "" })).toContain("has another FIELDHOUSE_SECRET");
  const unreachable = await failure({
    DATABASE_URL: `postgresql://ada:hunter2@127.0.0.1:${await freePort()}/x`,
  });
  expect(unreachable).toContain("Could not connect to the database");
  expect(unreachable).not.toContain("hunter2");

  const client = await connect(url);
  await client.query("CREATE ROLE limited LOGIN PASSWORD 'x'");
  await client.query("CREATE DATABASE locked");
  const locked = await connect(url.replace(/postgres$/, "locked"));
  await locked.query("CREATE SCHEMA fieldhouse AUTHORIZATION limited");
  await locked.end();
  expect(
    await failure({
      DATABASE_URL: url.replace(/fieldhouse:\w+/, "limited:x").replace(/postgres$/, "locked"),
    }),
  ).toContain("permission denied");
  await client.query(
    "INSERT INTO fieldhouse._prisma_migrations (id, checksum, migration_name) VALUES ('x', 'x', '9999_later')",
  );
  await client.end();
  expect(await failure({})).toContain("from a newer release");
});

test("as root it keeps the database outside a private data folder, and leaves that private", async ({
  newSite,
}) => {
  test.skip(process.getuid?.() !== 0, "needs root");
  const site = await newSite();
  await chmod(site.dataDir, 0o700);
  const { status, stderr } = await site.run(["schema", "export"]).finished();
  const location = (await readFile(path.join(site.dataDir, "postgres-location.txt"), "utf8")).trim();
  await rm(location, { recursive: true });
  expect(status).toBe(0);
  expect(stderr).toContain(`The database is kept in ${location}`);
  expect((await stat(site.dataDir)).mode & 0o777).toBe(0o700);
});
