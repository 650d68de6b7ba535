import { createReadStream } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import type { Summary } from "../../../lib/records/summaries";
import { median } from "../../measure";
import type { Bench } from "../bench";
import { databaseAt, inDatabase, writeCsv } from "../databases";
import { untilIdle, withModels } from "../fieldhouse";
import { importCustomers, importOrders } from "../load";
import { modelsOf, type Pair, pairNamed } from "../models";
import { table } from "../report";
import { address } from "../screens";

const [PLAIN, AUTOMATED] = [pairNamed("imported"), pairNamed("automated")];

const MARK = { key: "mark", on: ["create"], steps: [{ set: { note: "'new: ' & note" } }] };

/** Into a typed table with the foreign key and the hand-made indexes. */
function timeCopy(serverUrl: string, file: string): Promise<number> {
  return inDatabase(databaseAt(serverUrl, "indexed"), async (client) => {
    await client.query("DROP TABLE IF EXISTS copied");
    await client.query(
      "CREATE TABLE copied (LIKE orders INCLUDING INDEXES, FOREIGN KEY (customer_id) REFERENCES customers)",
    );
    const began = performance.now();
    await pipeline(
      createReadStream(file),
      client.query(copyFrom("COPY copied FROM STDIN (FORMAT csv, HEADER)")),
    );
    const seconds = (performance.now() - began) / 1000;
    await client.query("DROP TABLE copied");
    return seconds;
  });
}

/** Into an empty model, where `count` orders must then meet the filter. */
async function timeImport(bench: Bench, { order }: Pair, count: number, filter: string): Promise<number> {
  const seconds = await importOrders(bench, order, count);
  const { groups } = await bench.admin.json<Summary>(
    "GET",
    address(`/api/v1/models/${order}/summary`, { filter }),
  );
  if (groups[0]?.count !== count) {
    throw new Error(`${groups[0]?.count} of ${count} imported orders meet ${filter}.`);
  }
  await untilIdle(bench.admin);
  return seconds;
}

export async function imports(bench: Bench): Promise<void> {
  const { targets, dataDir, serverUrl, admin } = bench;
  const [count, file] = [bench.orders / 10, path.join(dataDir, "copied.csv")];
  await writeCsv(serverUrl, `SELECT * FROM orders WHERE id <= ${count} ORDER BY id`, file);
  const [customer, order] = modelsOf(AUTOMATED);
  await withModels(admin, [...modelsOf(PLAIN), customer, { ...order, automations: [MARK] }], async () => {
    await Promise.all([PLAIN, AUTOMATED].map((pair) => importCustomers(bench, pair.customer)));
    await untilIdle(admin);
    // A COPY is brief enough to fall within one of the machine's moods, so there is one on each side of an import.
    const copies = [await timeCopy(serverUrl, file)];
    const plain = await timeImport(bench, PLAIN, count, "true");
    copies.push(await timeCopy(serverUrl, file));
    const automated = await timeImport(bench, AUTOMATED, count, "starts_with(note, 'new: ')");
    copies.push(await timeCopy(serverUrl, file));
    const rows = `${count.toLocaleString("en")} orders`;
    table(
      [rows, "Seconds"],
      [
        ["`COPY`", median(copies)],
        ["`import`", plain],
        ["`import`, with a `set` automation", automated],
      ],
    );
    targets.atMost(`Importing ${rows}, against \`COPY\``, plain / median(copies), 2.5);
    targets.atMost("With a `set` automation, against without", automated / plain, 2);
  });
}
