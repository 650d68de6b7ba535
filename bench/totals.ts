import { rm } from "node:fs/promises";
import { operator } from "../lib/access/actor";
import { database } from "../lib/db/client";
import { trusted } from "../lib/db/sql";
import { writing } from "../lib/records/context";
import { save, saveRecord } from "../lib/records/write";
import { applyBlueprint, getCatalog } from "../lib/schema/apply";
import { openSite } from "../lib/server/site";
import { provideSettings } from "../lib/settings";
import { tempFolder } from "../testing/temp-folder";

// `npm run bench:totals`: what keeping a total costs one save, beside a plain save and that sum in plain SQL.

const CHILDREN = 10_000;
const ROUNDS = 101;

function family(name: string, parentFields: object[]): object[] {
  const fields = [
    { key: "parent", type: "reference", to: name, reverse: "children" },
    { key: "amount", type: "decimal", scale: 2 },
  ];
  return [
    { key: name, fields: parentFields },
    { key: `${name}_child`, fields },
  ];
}

/** Gives the id of a parent of many, in a table where as many again belong to others. */
async function populate(name: string): Promise<string> {
  return writing(operator, async (context) => {
    const [parent = "", ...others] = await save(
      context,
      context.catalog.model(name),
      Array.from({ length: 101 }, () => ({ values: {} })),
    );
    const children = Array.from({ length: 2 * CHILDREN }, (_, index) => ({
      values: { parent: index % 2 ? parent : others[(index / 2) % 100], amount: "1.25" },
    }));
    await save(context, context.catalog.model(`${name}_child`), children);
    return parent;
  });
}

async function medians<Name extends string>(
  tasks: Record<Name, () => Promise<unknown>>,
): Promise<Record<Name, number>> {
  const timed = Object.entries<() => Promise<unknown>>(tasks).map(([name, task]) => ({
    name,
    task,
    times: [] as number[],
  }));
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const { task, times } of timed) {
      const start = performance.now();
      await task();
      times.push(performance.now() - start);
    }
  }
  return Object.fromEntries(
    timed.map(({ name, times }) => [name, times.sort((a, b) => a - b)[(ROUNDS - 1) / 2]]),
  ) as Record<Name, number>;
}

const folder = await tempFolder();
provideSettings({ FIELDHOUSE_DATA_DIR: folder, DATABASE_URL: "" });
const site = await openSite(() => undefined);
try {
  const total = { key: "total", type: "computed", formula: "sum(children, amount)" };
  await applyBlueprint(operator, { models: [...family("plain", []), ...family("totalled", [total])] });
  const [plain, totalled] = [await populate("plain"), await populate("totalled")];
  await database().$executeRaw`VACUUM ANALYZE`;
  const child = (await getCatalog(operator)).model("totalled_child");
  const [parentSlot, amountSlot] = child.fields.map(({ slot }) => slot);
  const sumInSql = trusted(
    `SELECT sum((data ->> '${amountSlot}')::numeric) FROM fieldhouse_data.model_${child.id} WHERE (data ->> '${parentSlot}')::bigint = ${totalled}`,
  );

  const times = await medians({
    plainSave: () => saveRecord(operator, "plain_child", { values: { parent: plain, amount: "1" } }),
    sum: () => database().$queryRaw(sumInSql),
    saveWithTotal: () =>
      saveRecord(operator, "totalled_child", { values: { parent: totalled, amount: "1" } }),
  });
  for (const [name, time] of Object.entries(times)) {
    console.log(`${name.padEnd(14)} ${time.toFixed(1).padStart(6)} ms`);
  }
  console.log(
    `saveWithTotal / (plainSave + 2 × sum) = ${(times.saveWithTotal / (times.plainSave + 2 * times.sum)).toFixed(2)}; the target is at most 1`,
  );
} finally {
  await site.close();
  await rm(folder, { recursive: true });
}
