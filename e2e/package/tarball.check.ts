import { readdir, rm, stat } from "node:fs/promises";
import path from "node:path";
import S3rver from "s3rver";
import { tempFolder } from "../../testing/temp-folder";
import { expect } from "../support/test";
import { expectCleanContents } from "./contents";
import { Install, pack } from "./install";
import { installedSize, printStarts } from "./measure";
import { expectThumbnail, expectWorking, test, withFolder } from "./use";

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

test("it keeps files in a bucket", ({ siteOf }) =>
  withFolder(async (directory) => {
    const configureBuckets = [{ name: "office", configs: [] }];
    const bucket = new S3rver({ address: "127.0.0.1", port: 0, silent: true, directory, configureBuckets });
    const site = await siteOf(plain, undefined, {
      FIELDHOUSE_S3_ENDPOINT: `http://127.0.0.1:${(await bucket.run()).port}`,
      FIELDHOUSE_S3_BUCKET: "office",
      FIELDHOUSE_S3_ACCESS_KEY: "S3RVER",
      FIELDHOUSE_S3_SECRET: "S3RVER",
    });
    try {
      await expectThumbnail(await (await site.start()).signIn());
      expect(await readdir(path.join(directory, "office"))).not.toEqual([]);
    } finally {
      await site.stop();
      await bucket.close();
    }
  }));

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
