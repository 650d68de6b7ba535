import { mkdir, rm, symlink, writeFile } from "node:fs/promises";
import path from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { exampleBlueprints, planned } from "../../testing/blueprints";
import { tempFolder } from "../../testing/temp-folder";
import { typingsOf } from "./typings";

const models = [
  { key: "customer", fields: [{ key: "name", type: "text" }] },
  {
    key: "order",
    fields: [
      { key: "code", type: "text" },
      { key: "state", type: "choice", options: [{ key: "open" }, { key: "paid" }] },
      { key: "customer", type: "reference", to: "customer" },
      { key: "total", type: "computed", formula: "sum(lines, price)" },
    ],
    actions: [{ key: "pay", ask: [{ key: "days", type: "integer" }], steps: [{ set: { state: "'paid'" } }] }],
  },
  {
    key: "line",
    fields: [
      { key: "order", type: "reference", to: "order", reverse: "lines" },
      { key: "price", type: "decimal" },
    ],
  },
];

const HEAD = `import { createClient, defineConfig, formula, type StepCall } from "fieldhouse";
const client = createClient({ url: "", key: "" });\n`;

const RIGHT = `${HEAD}
export default defineConfig({
  hooks: {
    order: {
      async beforeSave({ values, old, records, refuse }) {
        if (values.state === "paid" && old?.state !== "open") refuse("state", "No.");
        const name = values.customer && (await records.get("customer", values.customer)).values.name;
        return { code: name?.toUpperCase() };
      },
      afterCommit: ({ data }) => data.changes.code?.new?.length,
    },
    line: { beforeSave({ refuse }) { refuse("No."); } },
  },
  steps: {
    pay: ({ record, records }: StepCall<"order">) => records.update("order", record, { code: record.values.total }),
    any: ({ record }) => record.id,
  },
  types: {
    iban: { base: "text", parse: (text, { refuse }) => text.trim() || refuse("No."), format: (value) => value },
    stars: { base: "integer", parse: (count) => Math.min(count, 5) },
  },
});
const order = await client.create("order", { customer: "1" }, { children: { lines: { create: [{ values: { price: 2 } }] } } });
await client.run("order", order, "pay", { days: 1 });
await client.list("order", { filter: formula\`code = \${order.values.code}\` });`;

const WRONG = [
  `defineConfig({ hooks: { ordr: {} } });`,
  `defineConfig({ hooks: { order: { beforeSave: ({ values }) => void values.cod } } });`,
  `defineConfig({ hooks: { order: { beforeSave: ({ values }) => void values.code.length } } });`,
  `defineConfig({ hooks: { order: { beforeSave: () => ({ code: 1 }) } } });`,
  `defineConfig({ hooks: { order: { beforeSave: ({ refuse }) => refuse("cod", "No.") } } });`,
  `defineConfig({ types: { stars: { base: "integer", parse: (count) => count.trim() } } });`,
  `client.get("ordr", "1");`,
  `client.create("order", { state: "lost" });`,
  `client.create("order", { total: "1" });`,
  `client.create("order", {}, { children: { lines: { create: [{ values: { prize: 2 } }] } } });`,
  `client.run("order", "1", "refund");`,
  `client.run("order", "1", "pay", { days: "1" });`,
];

/** Compiles files in a project that has the package, and gives the lines that have errors. */
async function faultyLines(files: Record<string, string>) {
  const folder = await tempFolder();
  try {
    await mkdir(path.join(folder, "node_modules"));
    await symlink(path.join(import.meta.dirname, "../.."), path.join(folder, "node_modules/fieldhouse"));
    for (const [name, text] of Object.entries(files)) await writeFile(path.join(folder, name), text);
    const program = ts.createProgram(
      Object.keys(files).map((name) => path.join(folder, name)),
      {
        strict: true,
        module: ts.ModuleKind.NodeNext,
        target: ts.ScriptTarget.ES2022,
        types: [],
        skipDefaultLibCheck: true,
      },
    );
    const lines = ts
      .getPreEmitDiagnostics(program)
      .map(({ file, start = 0 }) => file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line]);
    return [...new Set(lines)];
  } finally {
    await rm(folder, { recursive: true });
  }
}

it("lets right code compile, and no wrong code", async () => {
  const types = typingsOf(planned({ format: 1, models }));
  expect(
    await faultyLines({ "types.d.ts": types, "right.mts": RIGHT, "wrong.mts": HEAD + WRONG.join("\n") }),
  ).toEqual(WRONG);
});

it("is not needed for code to compile", async () => {
  expect(await faultyLines({ "right.mts": RIGHT })).toEqual([]);
});

it("is valid for an example that has most kinds of field", async () => {
  const [, blueprint] = exampleBlueprints.find(([file]) => file.includes("rental"))!;
  expect(await faultyLines({ "types.d.ts": typingsOf(planned(blueprint)) })).toEqual([]);
});
