import { createReadStream, createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import { operator } from "../lib/access/actor";
import { connect } from "../lib/db/connect";
import { applyBlueprint } from "../lib/schema/apply";
import { openSite } from "../lib/server/site";
import { provideSettings, settings } from "../lib/settings";
import { tempFolder } from "../testing/temp-folder";
import { measure } from "./measure";

// `npm run bench:import [ORDERS…]`: the real commands on orders with a unique number, a reference and a total, beside COPY.

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000];
const CUSTOMERS = 10_000;
const STATES = ["draft", "placed", "paid", "shipped"];
const WORDS = "urgent deliver before monday warehouse pallet invoice refund fragile courier sample".split(
  " ",
);

const TYPED_TABLE = `
  DROP TABLE IF EXISTS typed;
  CREATE TABLE typed (id serial PRIMARY KEY, number text UNIQUE, customer text, status text, placed_on date, amount numeric(12, 2), note text);
  CREATE INDEX ON typed (customer)`;

function writeLines(
  file: string,
  heading: string,
  count: number,
  line: (n: number) => string,
): Promise<void> {
  function* lines(): Generator<string> {
    yield `${heading}\n`;
    for (let n = 1; n <= count; n += 1) yield `${line(n)}\n`;
  }
  return pipeline(lines, createWriteStream(file));
}

function order(n: number): string {
  const day = new Date(Date.UTC(2021, 0, 1 + ((n * 31) % 1826))).toISOString().slice(0, 10);
  const note = [3, 5, 7, 13, 17].map((step) => WORDS[(n * step + (n >> 4)) % WORDS.length]).join(" ");
  return [
    `ORD-${n}`,
    `Customer ${1 + ((n * 7919) % CUSTOMERS)}`,
    STATES[n % STATES.length],
    day,
    (((n * 613) % 999_900) / 100).toFixed(2),
    note,
  ].join();
}

function models(customer: string, orders: string): object[] {
  const fields = [
    { key: "number", type: "text", unique: true },
    { key: "customer", type: "reference", to: customer, reverse: "orders", required: true },
    { key: "status", type: "choice", options: STATES.map((key) => ({ key })) },
    { key: "placed_on", type: "date" },
    { key: "amount", type: "decimal", scale: 2 },
    { key: "note", type: "text" },
  ];
  return [
    {
      key: customer,
      fields: [
        { key: "name", type: "text" },
        { key: "spent", type: "computed", formula: "sum(orders, amount)" },
      ],
    },
    { key: orders, fields },
  ];
}

async function timeCopy(file: string): Promise<string> {
  const client = await connect(settings().databaseUrl ?? "");
  await client.query(TYPED_TABLE);
  const began = performance.now();
  const copy = copyFrom(
    "COPY typed (number, customer, status, placed_on, amount, note) FROM STDIN (FORMAT csv, HEADER)",
  );
  await pipeline(createReadStream(file), client.query(copy)).finally(() => client.end());
  return `${((performance.now() - began) / 1000).toFixed(1)} s`;
}

const folder = await tempFolder();
const inFolder = (name: string): string => path.join(folder, name);
provideSettings({ FIELDHOUSE_DATA_DIR: folder, DATABASE_URL: "" });
const site = await openSite(() => undefined);
try {
  await writeLines(inFolder("customers.csv"), "name", CUSTOMERS, (n) => `Customer ${n}`);
  const results = [];
  for (const size of SIZES) {
    const [customer, orders, file] = [`customer_${size}`, `order_${size}`, inFolder("orders.csv")];
    await applyBlueprint(operator, { models: models(customer, orders) });
    await measure(folder, "import", customer, inFolder("customers.csv"));
    await writeLines(file, "number,customer,status,placed_on,amount,note", size, order);
    results.push({
      orders: size,
      copy: await timeCopy(file),
      import: await measure(folder, "import", orders, file),
      csv: await measure(folder, "export", orders, "-o", inFolder("out.csv")),
      xlsx: await measure(folder, "export", orders, "-o", inFolder("out.xlsx")),
    });
  }
  console.table(results);
} finally {
  await site.close();
  await rm(folder, { recursive: true });
}
