import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { admin, create, english, queriesDuring, read, update, useSite } from "../../../testing/site";
import type { Db } from "../../db/client";
import { importFile } from "../../transfer/import";
import { defineShop, events } from "./shop.fixtures";

useSite();

const copyName = { set: { note: "name" } };

it("adds a fixed number of statements to a save", async () => {
  const cost = async (automations: unknown[]) => {
    const { order } = await defineShop({ order: automations });
    const { id } = await create(order, { name: "A" });
    const queries = await queriesDuring(() => update(order, id, { name: "B" }));
    return { count: queries.length, note: (await read(order, id)).note };
  };
  const plain = await cost([]);
  const automated = await cost([{ key: "copy", on: ["update"], steps: [copyName, { webhook: "crm" }] }]);
  expect([plain.note, automated.note, await events()]).toEqual([null, "B", ["order.update B"]]);
  expect(plain.count).toBeLessThanOrEqual(11);
  expect(automated.count - plain.count).toBeLessThanOrEqual(23);
});

it("reads each row of an import's queue a few times, and not once for each batch", async () => {
  const ROWS = 4_000;
  const { order } = await defineShop({ order: [{ key: "copy", on: ["create"], steps: [copyName] }] });
  const folder = await mkdtemp(join(tmpdir(), "fieldhouse-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = join(folder, "orders.csv");
  await writeFile(file, `name\n${"Ada\n".repeat(ROWS)}`);
  let rowsRead = NaN;
  async function beforeCommit(db: Db): Promise<void> {
    [{ rowsRead }] = await db.$queryRaw<[{ rowsRead: number }]>`
      SELECT sum(pg_stat_get_xact_tuples_returned(oid))::int AS "rowsRead" FROM pg_class
      WHERE relname LIKE 'pending_run%'`;
  }
  const imported = await importFile(admin, file, { model: order }, english, { beforeCommit });
  expect(imported.automations).toBe(ROWS);
  expect(rowsRead).toBeLessThan(6 * ROWS);
});
