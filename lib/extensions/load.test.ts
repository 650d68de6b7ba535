import { writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, it } from "vitest";
import { loadSource } from "../../testing/site-code";
import { siteCode } from "../site-code";
import { loadConfig } from "./load";

it("loads TypeScript that imports the package and its own modules, and CommonJS", async () => {
  const source = `
    import { defineConfig, type StepCall } from "fieldhouse";
    import { Zone } from "./zones";
    export default defineConfig({ steps: { [Zone.North]: (_: StepCall) => {} } });`;
  const { steps } = await loadSource(source, "config.ts", { "zones.ts": 'export enum Zone { North = "N" }' });
  expect([...steps.keys()]).toEqual(["N"]);
  expect(
    (await loadSource("module.exports = { steps: { zone() {} } };", "config.js")).steps.has("zone"),
  ).toBe(true);
});

it("finds the file by any ending that Node knows, and refuses two", async () => {
  const folder = path.dirname((await loadSource("export default {};", "other.js")).file);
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
  ["process.exit(1);", "could not be loaded: It called process.exit. (line 1)"],
])("refuses %s in one line", async (source, reason) => {
  const { message } = await loadSource(source).then(
    () => new Error("It loaded"),
    (error) => error,
  );
  expect(message).toContain(reason);
  expect(message).toMatch(/^The configuration file .*config\.ts [^\n]*$/);
});
