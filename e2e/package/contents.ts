import { readdir, readFile } from "node:fs/promises";
import { homedir } from "node:os";
import path from "node:path";
import { expect } from "../support/test";
import { CHECKOUT, contentsOf, type Install } from "./install";

const UNWANTED_FILE =
  /(^|\/)(\.fieldhouse|\.env[^/]*|\.npmrc|\.git|\.next\/(cache|trace|dev)|\.previewinfo|\.rscinfo)(\/|$)|\.(node|so|dylib|map|sst)$/;

const KEYS = [/previewMode\w+\\?": ?\\?"[0-9a-f]{32}/, /encryptionKey\\?": ?\\?"[\w+/]{43}=/];

/** Where a build could have run: the checkout, or the clone that npm makes in its cache. */
const BUILD_FOLDERS = [CHECKOUT, path.join(homedir(), ".npm"), "tmp/git-clone"];

const namesIn = async (...folder: string[]) => (await readdir(path.join(...folder))).sort();

export async function expectCleanContents(install: Install) {
  const readBuilt = (file: string) => readFile(path.join(CHECKOUT, ".next/server", file), "utf8");
  const [preview, actions] = await Promise.all(
    ["preview-props.json", "server-reference-manifest.json"].map(readBuilt),
  );
  // The patterns do find the keys of a build that has not been cleaned.
  expect([KEYS[0].test(preview), KEYS[1].test(actions)]).toEqual([true, true]);
  const telltales = [...Object.values<string>(JSON.parse(preview)), ...BUILD_FOLDERS];

  expect((await namesIn(install.package)).filter((name) => name !== "node_modules")).toEqual([
    ...["LICENSE", "README.md", "SECURITY.md"],
    ...["bin", "dist", "docs", "examples", "package.json", "sdk"],
  ]);
  expect(await namesIn(install.package, "dist")).toEqual(["package"]);

  const faults: string[] = [];
  for (const { name, stats } of await contentsOf(install.package)) {
    // A global install keeps the dependencies here.
    if (name.startsWith("node_modules")) continue;
    if (UNWANTED_FILE.test(name)) faults.push(name);
    if (!stats.isFile()) continue;
    const text = await readFile(path.join(install.package, name), "latin1");
    const found = [
      ...KEYS.filter((key) => key.test(text)),
      ...telltales.filter((part) => text.includes(part)),
    ];
    faults.push(...found.map((what) => `${name} has ${what}`));
  }
  expect(faults).toEqual([]);

  const licences = await readFile(
    path.join(install.package, "dist/package/THIRD-PARTY-LICENCES.txt"),
    "utf8",
  );
  expect(licences).toContain("SIL OPEN FONT LICENSE");
}

/** What a page that one instance served may ask of another. */
export async function namesKnownToBrowsers(next: string) {
  const actions = await readFile(path.join(next, "server/server-reference-manifest.json"), "utf8");
  return {
    build: await readFile(path.join(next, "BUILD_ID"), "utf8"),
    actions: Object.keys(JSON.parse(actions).node),
    files: (await contentsOf(path.join(next, "static"))).map(({ name }) => name),
  };
}
