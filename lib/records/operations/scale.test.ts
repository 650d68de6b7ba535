import { describe, expect, it } from "vitest";
import { computed, edits, text, to, userWith } from "../../../testing/grants";
import { heavierThan } from "../../../testing/plans";
import {
  admin,
  create,
  createMany,
  define,
  list,
  read,
  refused,
  remove,
  restore,
  useSite,
} from "../../../testing/site";
import { database } from "../../db/client";
import { store } from "../../store";
import { currentCatalog } from "../../store/definitions";
import { changeInBulk } from "../bulk";
import { undoBulk } from "../bulk/undo";
import { restoreRecord } from "./restore";
import { eraseRecord } from "./trash";

useSite();

const ROWS = 600;
const LINEAR = 12 * ROWS;

const run = (statement: string) => database().$executeRawUnsafe(statement);

/** From now on, the statistics say what the tables hold at this moment. */
async function freezeStatistics() {
  const tables = await database().$queryRaw<{ name: string }[]>`
    SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname = 'fieldhouse_data'`;
  for (const { name } of tables) {
    await run(`ALTER TABLE ${name} SET (autovacuum_enabled = false)`);
    await run(`ANALYZE ${name}`);
  }
}

describe.each(["before", "after"])("with statistics from %s the delete", (when) => {
  const [crate, item, part] = [`crate_${when}`, `item_${when}`, `part_${when}`];
  const inCrate = { ...to(crate, { reverse: "items", onDelete: "cascade" }), key: "crate" };
  const inItem = { ...to(item, { reverse: "parts", onDelete: "cascade" }), key: "item" };
  const count = async (model: string) => (await list(model, { count: "exact" })).count?.value;
  const linear = async (work: () => Promise<unknown>) => expect(await heavierThan(LINEAR, work)).toEqual([]);
  let id: string;

  it("restores a parent with work in proportion to its rows", async () => {
    await define(
      { key: crate, fields: [text("name"), computed("weight", "sum(items, weight)")] },
      {
        key: item,
        fields: [
          inCrate,
          text("code", { unique: true }),
          text("note"),
          computed("weight", "sum(parts, grams)"),
        ],
      },
      {
        key: part,
        fields: [inItem, { key: "grams", type: "integer", required: true }],
        rules: [{ key: "coded", type: "check", formula: "item.code != null" }],
      },
    );
    ({ id } = await create(crate, { name: "Large" }));
    const codes = Array.from({ length: ROWS }, (_, index) => ({ crate: id, code: `c${index}` }));
    const items = await createMany(item, codes);
    await createMany(
      part,
      items.map((owner) => ({ item: owner, grams: 2 })),
    );
    if (when === "before") await freezeStatistics();
    await remove(crate, id);
    if (when === "after") await freezeStatistics();
    await linear(() => restore(crate, id));
    expect(await read(crate, id)).toMatchObject({ weight: 2 * ROWS });
  });

  it("edits in bulk and undoes that", async () => {
    let undo = "";
    await linear(async () => {
      const request = { action: "update", filter: "true", values: { note: "seen" } } as const;
      undo = String((await changeInBulk(admin, item, request)).undo);
    });
    await linear(() => undoBulk(admin, item, undo));
    expect((await list(item, { filter: "note != null" })).items).toEqual([]);
  });

  it("undoes a bulk delete", async () => {
    let undo = "";
    await linear(async () => {
      undo = String((await changeInBulk(admin, item, { action: "delete", filter: "true" })).undo);
    });
    await linear(() => undoBulk(admin, item, undo));
    expect([await count(item), await count(part)]).toEqual([ROWS, ROWS]);
  });

  it("restores for a user whose grants follow references", async () => {
    const { actor } = await userWith([
      edits(crate, { where: 'name = "Large"' }),
      edits(item, { where: 'crate.name = "Large"' }),
      edits(part, { where: 'item.crate.name = "Large"' }),
    ]);
    if (when === "before") await freezeStatistics();
    await remove(crate, id);
    if (when === "after") await freezeStatistics();
    await linear(() => restoreRecord(actor, crate, id));
    expect(await count(part)).toBe(ROWS);
  });

  it("still refuses many rows that now clash with each other", async () => {
    await remove(crate, id);
    await define({ key: item, rules: [{ key: "alone", type: "unique", fields: ["crate"] }] });
    expect(await refused(restore(crate, id))).toMatchObject({ status: 422, code: "duplicate_together" });
  });

  it("erases a parent", async () => {
    await linear(() => eraseRecord(admin, crate, id));
    await expect(restore(crate, id)).rejects.toMatchObject({ status: 404 });
  });
});

it.each([{ action: "update", values: { note: "new" } }, { action: "delete" }] as const)(
  "tells the planner how many old versions the undo of a bulk $action reads",
  async (request) => {
    const key = `slip_${request.action}`;
    await define({ key, fields: [text("note")] });
    await createMany(key, Array(ROWS).fill({ note: "old" }));
    await freezeStatistics();
    const { undo } = await changeInBulk(admin, key, { ...request, filter: "true" });
    await undoBulk(admin, key, String(undo));
    const [{ "QUERY PLAN": plans }] = await database().$queryRaw<any[]>`
      EXPLAIN (FORMAT JSON) SELECT FROM ${store.oldVersions((await currentCatalog(database())).model(key))} old`;
    expect(plans[0].Plan["Plan Rows"]).toBeGreaterThan(ROWS / 2);
  },
);
