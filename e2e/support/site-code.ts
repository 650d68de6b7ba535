import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import type { Site } from "./site";
import { expect } from "./test";

const CONFIG = `
import { appendFile } from "node:fs/promises";
import { defineConfig, type StepCall } from "fieldhouse";

export default defineConfig({
  hooks: {
    order: {
      beforeSave({ values, refuse }) {
        if (values.code === "X") refuse("code", "X is reserved.");
        if (values.code === "stray") {
          void Promise.reject(new Error("A stray promise"));
          setTimeout(() => { throw new Error("A stray timer"); });
        }
        return { code: values.code?.toUpperCase() };
      },
      afterCommit: ({ data }) => appendFile(new URL("heard.txt", import.meta.url), data.values.code + "\\n"),
    },
  },
  steps: {
    geocode: ({ record, records }: StepCall<"order">) => records.update("order", record.id, { zone: "N" }),
  },
  types: {
    iban: {
      base: "text",
      label: "IBAN",
      parse(text: string) {
        while (text === "loop");
        return text.replaceAll(" ", "");
      },
      format: (value: string) => value.replace(/.{4}(?=.)/g, "$& "),
    },
  },
});
`;

export const order = {
  key: "order",
  fields: ["code", "zone"].map((key) => ({ key, type: "text" })),
};

/** Writes a configuration file with a hook, a step and a type into the site's data folder. */
export async function writeConfig({ dataDir }: Site) {
  const file = path.join(dataDir, "fieldhouse.config.ts");
  await writeFile(file, CONFIG);
  return file;
}

/** Imports on the command line, and waits until the server's `afterCommit` has heard of it. */
export async function expectHookedImport(site: Site, variables = {}) {
  const file = path.join(site.dataDir, "orders.csv");
  await writeFile(file, "code\nstray\ntyped\n");
  const { status, stderr } = await site.run(["import", "order", file], variables).finished();
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/A stray promise[^]*A stray timer/);
  const heard = () => readFile(path.join(site.dataDir, "heard.txt"), "utf8").catch(() => "");
  await expect.poll(heard, { timeout: 60_000 }).toContain("TYPED");
}
