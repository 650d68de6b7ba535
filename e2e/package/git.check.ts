import { existsSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "../support/test";
import { expectCleanContents, namesKnownToBrowsers } from "./contents";
import { CHECKOUT, Install, shell } from "./install";
import { expectWorking, test, withFolder } from "./use";

/** A repository of the working tree, so that what is not yet committed is tested too. */
const withRepository = (work: (url: string, folder: string) => Promise<void>) =>
  withFolder(async (folder) => {
    const git = (...args: string[]) => shell(folder, "git", ...args);
    await git("init");
    await git("--work-tree", CHECKOUT, "add", "--all");
    await git(
      "-c",
      "user.name=Test",
      "-c",
      "user.email=test@example.com",
      "commit",
      "--no-verify",
      "-m",
      "Test",
    );
    await git("reset", "--hard");
    await work(`git+${pathToFileURL(folder)}`, folder);
  });

test("installed from a git URL, it serves the demo and runs the commands", ({ siteOf, page }) =>
  withRepository(async (url) => {
    const install = await Install.of(url);
    try {
      await expectCleanContents(install);
      await expectWorking(install, siteOf, page);
      // Built apart, the two can serve one site.
      expect(await namesKnownToBrowsers(path.join(install.package, "dist/package/.next"))).toEqual(
        await namesKnownToBrowsers(path.join(CHECKOUT, ".next")),
      );
    } finally {
      await install.remove();
    }
  }));

test("without scripts, such an install says why it cannot run", ({ siteOf }) =>
  withRepository(async (url) => {
    const install = await Install.of(url, "--ignore-scripts");
    try {
      expect(await (await siteOf(install)).run(["start"]).finished()).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("Install it again without --ignore-scripts"),
      });
    } finally {
      await install.remove();
    }
  }));

test("`npm ci` in a clone builds nothing", () =>
  withRepository(async (_url, clone) => {
    await shell(clone, "npm", "ci");
    const present = ["node_modules/next", ".next", "dist"].filter((name) =>
      existsSync(path.join(clone, name)),
    );
    expect(present).toEqual(["node_modules/next"]);
  }));
