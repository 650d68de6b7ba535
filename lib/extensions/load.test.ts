import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { tempFolder } from "../../testing/temp-folder";
import { provideSiteCode, siteCode } from "../site-code";
import { loadConfig, readConfigFile } from "./load";

let folder: string;
let made = 0;

beforeAll(async () => void (folder = await tempFolder()));
afterAll(() => rm(folder, { recursive: true }));

async function load(source: string, extension = "ts") {
  const file = path.join(folder, `config${(made += 1)}.${extension}`);
  await writeFile(file, source);
  return readConfigFile(file);
}

it("loads TypeScript that imports the package and its own modules, and CommonJS", async () => {
  await writeFile(path.join(folder, "zones.ts"), 'export enum Zone { North = "N" }');
  const code = await load(`
    import { defineConfig, type StepCall } from "fieldhouse";
    import { Zone } from "./zones";
    export default defineConfig({ steps: { zone: (_: StepCall) => Zone.North } });`);
  expect(code.steps.get("zone")?.()).toBe("N");
  expect([...(await load("module.exports = { steps: { zone() {} } };", "js")).steps.keys()]).toEqual([
    "zone",
  ]);
  expect((await load("export default {};", "js")).hooks.size).toBe(0);
});

it("finds the file by any ending that Node knows, and refuses two", async () => {
  onTestFinished(() => provideSiteCode(undefined));
  await writeFile(path.join(folder, "fieldhouse.config.mjs"), "export default { steps: { zone() {} } };");
  await loadConfig(folder);
  expect(siteCode()?.steps.has("zone")).toBe(true);
  await writeFile(path.join(folder, "fieldhouse.config.ts"), "export default {};");
  await expect(loadConfig(folder)).rejects.toThrow("both fieldhouse.config.ts and fieldhouse.config.mjs");
});

it.each([
  ["export default { hook: {} };", "has the unknown key `hook`; did you mean `hooks`?"],
  [
    "export default { hooks: { order: { beforeSve() {} } } };",
    "`hooks.order` has the unknown key `beforeSve`; did you mean `beforeSave`?",
  ],
  ["export default { hooks: { order() {} } };", "`hooks.order` must be an object, as in"],
  ["export default { hooks: { order: { afterSave() {} } } };", "use beforeSave, afterCommit."],
  [
    "type Key = string;\n\nconst key: Key = process.env.NO_SUCH!.trim();\nexport default {};",
    "'trim') (line 3)",
  ],
  ["export default { steps: { geocode: 1 } };", "`steps.geocode` must be a function."],
  ['export default { types: { iban: { base: "txt" } } };', "`types.iban.base` must be one of text, "],
  ['export default { types: { email: { base: "text" } } };', "the name of a built-in type."],
  ["export default () => ({});", "`export default` must be an object."],
  ["export const config = {};", "no default export"],
  ["", "no default export"],
  ["export default {", "could not be loaded: ParseError"],
  ['import "no-such-library";', "could not be loaded: Cannot find module 'no-such-library'"],
  ['throw new Error("No key");', "could not be loaded: No key"],
])("refuses %s in one line", async (source, reason) => {
  const { message } = await load(source).then(
    () => new Error("It loaded"),
    (error) => error,
  );
  expect(message).toContain(reason);
  expect(message).toMatch(/^The configuration file .*config\d+\.ts [^\n]*$/);
});
