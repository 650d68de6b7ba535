import { chown, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { utils, write } from "@e965/xlsx";
import type { Page } from "@playwright/test";
import sharp from "sharp";
import { picture } from "../../testing/picture";
import { tempFolder } from "../../testing/temp-folder";
import { choose } from "../support/form";
import { credentials, type Site } from "../support/site";
import { bareTest, expect, open } from "../support/test";
import { contentsOf, type Install } from "./install";

export interface User {
  uid: number;
  gid: number;
}

type SiteOf = (install: Install, user?: User, variables?: Record<string, string>) => Promise<Site>;

/** `siteOf` gives a site that an install runs, from an empty folder and with the default data folder. */
export const test = bareTest.extend<{ siteOf: SiteOf }>({
  async siteOf({ newSite }, use) {
    await use(async (install, user, variables) => {
      const defaults = { FIELDHOUSE_DATA_DIR: "", FIELDHOUSE_POSTGRES_BIN: "", FIELDHOUSE_PROCESSES: "" };
      const site = await newSite({ ...defaults, ...variables });
      if (user) await chown(site.dataDir, user.uid, user.gid);
      site.launch = { script: install.command, cwd: site.dataDir, ...user };
      return site;
    });
  },
});

export async function expectThumbnail(site: Site) {
  await site.define({ key: "poster", fields: [{ key: "photo", type: "file" }] });
  const upload = await site.upload("photo.png", await picture().png().toBuffer());
  const { values } = await site.create("poster", { photo: upload.id });
  const answer = await fetch(`${site.url}${values.photo.url}/thumbnail`, {
    headers: { cookie: site.cookie },
  });
  expect(answer.status).toBe(200);
  expect(await sharp(await answer.arrayBuffer()).metadata()).toMatchObject({ format: "webp", width: 160 });
}

/** The fonts are read by name, so they can be missing from the package alone. */
async function expectPdf(site: Site) {
  const [{ id }] = (await site.api("GET", "models/order/records")).items;
  const answer = await fetch(`${site.url}/api/v1/models/order/records/${id}/documents/default`, {
    headers: { cookie: site.cookie, "accept-language": "ar" },
  });
  expect(await answer.text()).toMatch(/^%PDF[^]*IBMPlexSansArabic/);
}

async function expectPages(site: Site, page: Page) {
  const failed: string[] = [];
  page.on("response", (answer) => answer.status() >= 400 && failed.push(answer.url()));
  await open(page, `${site.url}/m/order`);
  await page.getByLabel("Email").fill(credentials.email);
  await page.getByLabel("Password", { exact: true }).fill(credentials.password);
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page.locator("tbody tr")).toHaveCount(50);
  await expect(page.locator("body")).toHaveCSS("font-family", /Inter/);

  // This calls a server action, and then loads code on demand.
  await open(page, `${site.url}/m/customer/new`);
  await choose(page, "Add a field");
  await expect(page.getByRole("button", { name: /^Text / })).toBeVisible();
  expect(failed).toEqual([]);
  await page.goto("about:blank");
}

/** A library that the package lacks would show only in the routes that load it. */
async function expectEveryRoute(site: Site, install: Install) {
  const next = path.join(install.package, "dist/package/.next");
  const routes = JSON.parse(await readFile(path.join(next, "app-path-routes-manifest.json"), "utf8"));
  const addresses = Object.values<string>(routes)
    .filter((route) => !route.startsWith("/_"))
    .map((route) => route.replace("[model]", "order").replace(/\[+[^\]]+\]+/g, "1"));
  expect(addresses).toEqual(expect.arrayContaining(["/m/order/1", "/api/v1/openapi.json", "/icon.svg"]));
  for (const address of addresses) {
    expect((await site.call("GET", address)).status, address).toBeLessThan(500);
  }

  const files = (await contentsOf(path.join(next, "static"))).filter(({ stats }) => stats.isFile());
  expect(files.length).toBeGreaterThan(0);
  for (const { name, stats } of files) {
    const answer = await fetch(`${site.url}/_next/static/${name}`);
    expect([answer.status, (await answer.arrayBuffer()).byteLength], name).toEqual([200, stats.size]);
  }
}

async function succeed(site: Site, ...args: string[]) {
  const { status, stdout, stderr } = await site.run(args).finished();
  expect(status, stderr).toBe(0);
  return stdout;
}

async function expectCommands(site: Site, empty: Site, install: Install) {
  const run = (...args: string[]) => succeed(site, ...args);
  expect(await run("--help")).toContain("backup");
  expect(await run("build")).toBe("");

  const clerk = { email: "clerk@example.com", password: "second password" };
  await run("user", "create", "--email", clerk.email, "--password", "first password");
  await run("user", "reset-password", "--email", clerk.email, "--password", clerk.password);
  await site.signIn(clerk);
  expect(await site.stop()).toBe(0);

  await run("schema", "apply", path.join(install.package, "examples/publisher.json"));
  expect(await run("schema", "log")).toContain("Add the model author.");
  const jsonSchema = await readFile(path.join(install.package, "dist/package/blueprint.schema.json"), "utf8");
  expect(JSON.parse(jsonSchema).$defs).toHaveProperty("FieldBlueprint");
  await run("export", "coffee", "--fields", "name,price", "-o", "coffees.xlsx");
  const coffees = (await run("export", "coffee", "--format", "jsonl")).trim().split("\n").length;
  expect(await run("import", "bean", "coffees.xlsx", "--new")).toContain(`${coffees} created`);
  // The thread that parses XLS finds its library by name, so it can be missing from the package alone.
  const old = path.join(site.dataDir, "teas.xls");
  await writeFile(
    old,
    write(utils.book_new(utils.aoa_to_sheet([["Name"], ["Assam"]]), "Teas"), {
      bookType: "xls",
      type: "buffer",
    }),
  );
  expect(await run("import", "leaf", old, "--new")).toContain("1 created");

  await run("backup", "site.fieldhouse");
  await succeed(empty, "restore", path.join(site.dataDir, "site.fieldhouse"));
  expect(await succeed(empty, "schema", "export")).toBe(await run("schema", "export"));
  expect(await succeed(empty, "verify")).toMatch(/^Found no faults in \d{3} records/);
}

/** Uses an install as its owner would, and expects to leave its folder as it was. */
export async function expectWorking(install: Install, siteOf: SiteOf, page: Page, user?: User) {
  const before = await install.state();
  const site = await siteOf(install, user);
  await (await site.start("--demo")).signIn();
  await expectPages(site, page);
  await expectEveryRoute(site, install);
  await expectThumbnail(site);
  await expectPdf(site);
  expect(site.server!.stderr).toBe("Creating the database…\nLoaded the example app.\n");
  await expectCommands(site, await siteOf(install, user), install);
  expect(await install.state()).toEqual(before);
}

export async function withFolder(work: (folder: string) => Promise<void>) {
  const folder = await tempFolder();
  await work(folder).finally(() => rm(folder, { recursive: true }));
}
