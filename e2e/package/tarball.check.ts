import { rm, stat } from "node:fs/promises";
import { hasSeaweedFs, startSeaweedFs } from "../../testing/s3/seaweedfs";
import { tempFolder } from "../../testing/temp-folder";
import { expectHookedImport, order, writeConfig } from "../support/site-code";
import { expect } from "../support/test";
import { expectCleanContents } from "./contents";
import { Install, pack, shell } from "./install";
import { installedSize, printStarts } from "./measure";
import { expectThumbnail, expectWorking, test } from "./use";

const NOBODY = { uid: 65534, gid: 65534 };
const isRoot = process.getuid?.() === 0;

let folder: string;
let tarball: string;
let plain: Install;
let locked: Install;

test.beforeAll(async () => {
  folder = await tempFolder();
  tarball = await pack(folder);
  plain = await Install.of(tarball);
  locked = await Install.of(tarball, "--global", "--ignore-scripts");
  await locked.makeReadOnly();
});

test.afterAll(() => Promise.all([plain?.remove(), locked?.remove(), rm(folder, { recursive: true })]));

test("the package holds no key, data, cache, native code or path of the build", () =>
  expectCleanContents(plain));

test("installed in a project, it serves the demo and runs the commands", ({ siteOf, page }) =>
  expectWorking(plain, siteOf, page));

test("so it does for an ordinary user, installed globally, read-only and without scripts", ({
  siteOf,
  page,
}) => expectWorking(locked, siteOf, page, isRoot ? NOBODY : undefined));

test("and for root", async ({ siteOf, page }) => {
  test.skip(!isRoot, "needs root");
  await expectWorking(locked, siteOf, page);
});

test("it keeps files in a bucket", async ({ siteOf }) => {
  test.skip(!hasSeaweedFs, "SeaweedFS is not installed");
  const bucket = await startSeaweedFs();
  const site = await siteOf(plain, undefined, bucket.variables);
  try {
    await expectThumbnail(await (await site.start()).signIn());
    expect(await bucket.keys()).not.toEqual([]);
  } finally {
    await site.stop();
    await bucket.stop();
  }
});

test("it runs a TypeScript configuration file with a hook, a step and a type", async ({ siteOf }) => {
  // Installed globally, so that the file's folder cannot find the package by itself.
  const site = await siteOf(locked);
  await writeConfig(site);
  await (await site.start()).signIn();
  await site.define({
    ...order,
    fields: [...order.fields, { key: "account", type: "iban" }],
    actions: [{ key: "locate", steps: [{ call: "geocode" }] }],
  });
  expect(await site.refusal("POST", "models/order/records", { values: { code: "X" } })).toBe(
    "422 code: code_refused",
  );
  const { id } = await site.create("order", { code: "a", account: "DE 89 37" });
  await expectHookedImport(site);
  expect((await site.run(["types"]).finished()).stdout).toContain("account: string | null;");

  const { key } = await site.api("POST", "keys", { name: "Script" });
  const script = `
    import { createClient } from "fieldhouse";
    const { record } = await createClient(${JSON.stringify({ url: site.url, key })}).run("order", "${id}", "locate");
    console.log(JSON.stringify(record));`;
  expect(
    JSON.parse(await shell(plain.folder, process.execPath, "--input-type=module", "-e", script)),
  ).toMatchObject({
    values: { code: "A", zone: "N", account: "DE8937" },
    formatted: { account: "DE89 37" },
  });
});

test("it says that --dev needs a clone", async ({ siteOf }) => {
  expect(await (await siteOf(plain)).run(["start", "--dev"]).finished()).toMatchObject({
    status: 1,
    stderr: "--dev serves the sources, so it works only in a clone.\n",
  });
});

test("figures: its size, and how long it takes to start", async ({ siteOf }) => {
  const size = await installedSize(plain);
  const inMegabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
  console.log(`Packed: ${inMegabytes((await stat(tarball)).size)}. Installed: ${inMegabytes(size)}.`);
  expect(size).toBeLessThan(438e6);
  await printStarts(() => siteOf(plain));
});
