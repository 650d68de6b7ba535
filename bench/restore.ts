import { rm } from "node:fs/promises";
import { operator } from "../lib/access/actor";
import { writing } from "../lib/records/context";
import { deleteRecord } from "../lib/records/operations/delete";
import { restoreRecord } from "../lib/records/operations/restore";
import { save, saveRecord } from "../lib/records/write";
import { applyBlueprint } from "../lib/schema/apply";
import { openSite } from "../lib/server/site";
import { provideSettings } from "../lib/settings";
import { tempFolder } from "../testing/temp-folder";

// `npm run bench:restore`: restoring a parent of many children from the trash, beside deleting it.

const CHILDREN = 30_000;
const ROUNDS = 5;

const models = [
  { key: "crate", fields: [{ key: "name", type: "text" }] },
  {
    key: "item",
    fields: [
      { key: "crate", type: "reference", to: "crate", reverse: "items", onDelete: "cascade" },
      { key: "name", type: "text" },
      { key: "amount", type: "decimal", scale: 2 },
    ],
  },
];

async function fullCrate(): Promise<string> {
  const { id } = await saveRecord(operator, "crate", { values: { name: "Crate" } });
  const items = Array.from({ length: CHILDREN }, (_, index) => ({
    values: { crate: id, name: `Item ${index}`, amount: "1.25" },
  }));
  await writing(operator, (context) => save(context, context.catalog.model("item"), items));
  return id;
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const folder = await tempFolder();
provideSettings({ FIELDHOUSE_DATA_DIR: folder, DATABASE_URL: "" });
const site = await openSite(() => undefined);
try {
  await applyBlueprint(operator, { models });
  const ratios: number[] = [];
  for (let round = 0; round < ROUNDS; round += 1) {
    const id = await fullCrate();
    const deleting = await timed(() => deleteRecord(operator, "crate", id));
    const restoring = await timed(() => restoreRecord(operator, "crate", id));
    console.log(`delete ${deleting.toFixed(0)} ms, restore ${restoring.toFixed(0)} ms`);
    ratios.push(restoring / deleting);
  }
  const median = ratios.sort((a, b) => a - b)[(ROUNDS - 1) / 2] ?? NaN;
  console.log(`restore / delete = ${median.toFixed(2)} in the median; the target is at most 3`);
} finally {
  await site.close();
  await rm(folder, { recursive: true });
}
