import { writeFile } from "node:fs/promises";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { add, defineShops, edits, OWN_SHOP, reads, twoShops, userWith } from "../../../testing/grants";
import {
  admin,
  column,
  define,
  english,
  history,
  list,
  queriesDuring,
  read,
  refused,
  titles,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { tempFolder } from "../../../testing/temp-folder";
import { allValues, badCells, importInto } from "../../../testing/transfer";
import { database } from "../../db/client";
import { getJob, listJobs } from "../../jobs/queue";
import { whileClaimed } from "../../jobs/running";
import { getCatalog } from "../../schema/apply";
import { queueImport, runImport } from "./job";

useSite();

let made = 0;

/** A model of readings of its own, and the meters that they are of. */
async function readings() {
  const [meter, reading] = [`meter_${(made += 1)}`, `reading_${made}`];
  await define(
    {
      key: meter,
      fields: [
        { key: "name", type: "text" },
        { key: "code", type: "integer" },
        { key: "used", type: "computed", formula: "sum(readings, amount)" },
      ],
    },
    {
      key: reading,
      fields: [
        { key: "ref", type: "text", unique: true, label: { en: "Reference no.", pl: "Sygnatura" } },
        { key: "meter", type: "reference", to: meter, reverse: "readings" },
        { key: "amount", type: "decimal", scale: 2, required: true },
        {
          key: "state",
          type: "choice",
          options: [{ key: "ok", label: { en: "Fine", pl: "W porządku" } }],
          default: "ok",
        },
        { key: "twice", type: "computed", formula: "amount * 2" },
      ],
      rules: [{ key: "small", type: "check", formula: "amount < 1000" }],
    },
  );
  const [hall] = [
    await add(meter, { name: "Hall", code: 7 }),
    await add(meter, { name: "Shed", code: 8 }),
    await add(meter, { name: "Shed", code: 9 }),
  ];
  return { meter, reading, hall };
}

const numbered = (count: number, line: (number: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index + 1)).join("\n");

test("headings, choices and references are found as people write them, and totals and history follow", async () => {
  const { meter, reading, hall } = await readings();
  const file = `SYGNATURA;meter; Amount ;State;Twice\na;hall;1,5;w porządku;9\nb;${hall};2;;9`;
  expect(await importInto(reading, file)).toMatchObject({
    created: 2,
    updated: 0,
    skipped: [{ column: "E", heading: "Twice", reason: "computed" }],
  });
  await importInto(reading, "reference no,Meter.Code,amount\nc,9,4");
  expect(await column(reading, "state")).toEqual(["ok", null, "ok"]);
  expect(await column(meter, "used")).toEqual(["3.50", "0.00", "4.00"]);
  expect(await history(reading, (await list(reading)).items[0].id)).toMatchObject([
    { action: "create", by: { title: "Ada" } },
  ]);
});

test("every bad cell is reported where the spreadsheet has it, and nothing is stored", async () => {
  const { reading } = await readings();
  const file = [
    "Readings",
    "",
    "ref,meter,amount,state",
    'a,Hall,1,"o',
    'k"',
    "b,Shed,lots,ok",
    "c,Loft,1.234,bad",
    "d,,,",
    "e,,5000,",
    "f,,1,",
    "f,,1,",
  ].join("\n");
  expect(await badCells(importInto(reading, file))).toEqual([
    "B5 meter: cell_several_targets",
    "C5 amount: cell_unreadable",
    "B6 meter: cell_no_target",
    "C6 amount: too_many_places",
    "D6 state: unknown_option",
    "C7 amount: required",
    "C8 amount: check_failed",
    "A10 ref: duplicate",
  ]);
  expect(await column(reading, "ref")).toEqual([]);
});

test("a column that is unknown, repeated or ambiguous stops it, until it is settled", async () => {
  const { reading } = await readings();
  const file = 'reff,amount,Amount\na,"1,200",3';
  expect(await badCells(importInto(reading, file))).toEqual([
    "A reff: unknown_column",
    "B amount: ambiguous_number",
    "C amount: repeated_column",
  ]);
  await importInto(reading, file, { locale: "pl", columns: { A: { field: "ref" }, C: { skip: true } } });
  expect(await allValues(reading)).toMatchObject([{ ref: "a", amount: "1.20" }]);
});

test("match updates what exists, and a dry run stores nothing", async () => {
  const { reading } = await readings();
  await importInto(reading, "ref,amount\na,1\nb,2");
  const file = "ref,amount\na,1.00\nb,3\nc,4";
  const counts = { created: 1, updated: 1, unchanged: 1 };
  expect(await importInto(reading, file, { match: ["ref"], dryRun: true })).toMatchObject(counts);
  expect(await column(reading, "amount")).toEqual(["1.00", "2.00"]);
  expect(await importInto(reading, file, { match: ["ref"] })).toMatchObject(counts);
  expect((await list(reading)).items.map(({ version, values }) => [version, values.amount])).toEqual([
    [1, "1.00"],
    [2, "3.00"],
    [1, "4.00"],
  ]);
  expect(await badCells(importInto(reading, "ref,amount\na,5\nz,1\na,6\nz,2", { match: ["ref"] }))).toEqual([
    "A4 ref: match_repeated",
    "A5 ref: match_repeated",
  ]);
  expect(await badCells(importInto(reading, "state,amount\nok,5", { match: ["state"] }))).toEqual([
    "A2 state: match_several",
  ]);
  expect(await badCells(importInto(reading, "amount\n5", { match: ["ref"] }))).toEqual([
    "match: match_no_column",
  ]);
});

test("it works in batches, and a fault in a late one takes back the early ones", async () => {
  const { meter, reading, hall } = await readings();
  const file = `ref,meter,amount\n${numbered(3_100, (number) => `r${number},Hall,1`)}`;
  expect(await badCells(importInto(reading, `${file}\nr5,Hall,1`))).toEqual(["A3102 ref: duplicate"]);
  expect((await queriesDuring(() => importInto(reading, file))).length).toBeLessThan(100);
  expect((await read(meter, hall)).used).toBe("3100.00");
});

test("a total that every batch adds to is right for the rows that read it, and otherwise stored once", async () => {
  const { meter, reading, hall } = await readings();
  const spare = { key: "spare", type: "reference", to: meter, choices: "used < 2500" };
  await define({ key: reading, fields: [spare] });
  const file = (spareAt: number) =>
    `meter,amount,spare\n${numbered(4_000, (number) => `Hall,1,${number === spareAt ? "Hall" : ""}`)}`;
  expect(await badCells(importInto(reading, file(3_001)))).toEqual(["C3002 spare: not_in_choices"]);

  await define({ key: reading, fields: [{ key: "spare", choices: null }] });
  const queries = await queriesDuring(() => importInto(reading, file(1)));
  expect(queries.filter((text) => text.includes("fresh.value"))).toHaveLength(1);
  const catalog = await getCatalog(admin);
  const [{ derived }] = await database().$queryRawUnsafe<{ derived: object }[]>(
    `SELECT derived FROM fieldhouse_data.model_${catalog.model(meter).id} WHERE id = ${hall}`,
  );
  expect(Object.values(derived)).toEqual(["4000.00"]);
});

test("a row may refer to a later one, and have a subtype, links and be a draft", async () => {
  await define(
    {
      key: "person",
      drafts: true,
      fields: [
        { key: "name", type: "text", required: true },
        { key: "boss", type: "reference", to: "person" },
        { key: "pals", type: "references", to: "person" },
      ],
    },
    { key: "driver", extends: "person", fields: [{ key: "licence", type: "text" }] },
  );
  await importInto(
    "person",
    'name,boss,pals,_model,licence,_draft\nAnn,Cy,"Bo, Cy",,,\nBo,Ann,,Driver,C1,\nCy,,,,,\n,Cy,,,,yes',
  );
  const { items } = await list("person");
  expect(
    items.map(({ model, draft, values }: any) => [
      model,
      values.boss?.title,
      titles(values.pals),
      values.licence,
      draft,
    ]),
  ).toEqual([
    ["person", "Cy", ["Bo", "Cy"], undefined, undefined],
    ["driver", "Ann", [], "C1", undefined],
    ["person", undefined, [], undefined, undefined],
    ["person", "Cy", [], undefined, true],
  ]);
  expect(await badCells(importInto("person", "name,boss\nDi,Nobody"))).toEqual(["B2 boss: cell_no_target"]);
});

test("a new model is made together with its records, or not at all", async () => {
  const has = async (key: string) => (await getCatalog(admin)).models.some((model) => model.key === key);
  const file = "Item name,Size,Price\nHat,S,€5.00\nCap,M,€7.50";
  expect(
    await badCells(importInto("hat", file, { isNew: true, columns: { B: { type: "integer" } } })),
  ).toHaveLength(2);
  await importInto("hat", file, { isNew: true, dryRun: true });
  expect(await has("hat")).toBe(false);
  await importInto("hat", file, { isNew: true, columns: { B: { type: "choice" } } });
  expect((await getCatalog(admin)).model("hat").fields).toMatchObject([
    { key: "item_name", label: "Item name", type: "text" },
    { key: "size", type: "choice" },
    { key: "price", settings: { currency: "EUR", scale: 2 } },
  ]);
  expect((await allValues("hat"))[1]).toEqual({ item_name: "Cap", size: "M", price: "7.50" });
  expect((await refused(importInto("hat", file, { isNew: true }))).code).toBe("key_taken");
});

test("an adopted table takes rows, and its constraints speak at their cells", async () => {
  await adoptNew(
    "stock",
    "CREATE TABLE part (id serial PRIMARY KEY, name text UNIQUE, stock int NOT NULL DEFAULT 5 CHECK (stock >= 0))",
  );
  expect(await badCells(importInto("part", "name,stock\na,1\na,2\nb,-1"))).toEqual([
    "A3 name: duplicate",
    "B4 stock: table_check",
  ]);
  await importInto("part", "name,stock\na,1\nb,");
  expect(await importInto("part", "name,stock\na,2\nb,5", { match: ["name"] })).toMatchObject({
    updated: 1,
    unchanged: 1,
  });
  expect((await elsewhere("SELECT stock FROM stock.part ORDER BY name")).map(({ stock }) => stock)).toEqual([
    2, 5,
  ]);
});

describe("under grants", () => {
  beforeAll(defineShops);
  const importing = (rest = {}) => ({
    model: "sale",
    actions: ["read", "create", "update", "import"],
    where: OWN_SHOP,
    ...rest,
  });

  test("it needs its own action, and keeps to the user's rows and fields", async () => {
    const { mine, theirs, other } = await twoShops();
    const as = async (grants: object[], file: string, options = {}) =>
      importInto("sale", file, options, (await userWith(grants, { shop: mine })).actor);
    expect((await refused(as([edits("sale")], "name\nx"))).status).toBe(403);
    expect(
      await refused(as([importing(), reads("shop")], `name,shop\nx,#${mine}\ny,#${theirs}`)),
    ).toMatchObject({ status: 403, row: 3, code: "out_of_scope" });
    expect(await badCells(as([importing({ hide: ["cost"] })], "name,cost\nx,1"))).toEqual([
      "B cost: unknown_column",
    ]);
    expect(await badCells(as([importing()], `shop,customer\n#${mine},Cleo`))).toEqual([
      "B2 customer: cell_no_target",
    ]);
    const outcome = await as(
      [importing({ readOnly: ["status"] })],
      `name,shop,amount,status\nother,#${mine},1,paid`,
      { match: ["name"] },
    );
    expect(outcome).toMatchObject({ created: 1, updated: 0, skipped: [{ reason: "readOnly" }] });
    expect((await read("sale", other)).amount).toBe(200);
  });

  test("a job keeps its file in the database, and tells only its owner how it went", async () => {
    const { mine } = await twoShops();
    const [clerk, stranger] = [await userWith([importing()], { shop: mine }), await userWith([importing()])];
    const file = path.join(await tempFolder(), "sales.csv");
    const run = async (text: string, dryRun?: boolean, name?: string) => {
      await writeFile(file, text);
      const { id } = await queueImport(clerk.actor, file, { model: "sale", dryRun }, english, name);
      await writeFile(file, "");
      await whileClaimed(() => Number(id), runImport);
      expect((await refused(getJob(stranger.actor, id))).status).toBe(404);
      return getJob(clerk.actor, id);
    };
    expect(await run(`name,shop\nqueued,#${mine}`)).toMatchObject({
      kind: "import",
      state: "done",
      progress: 1,
      result: { created: 1 },
    });
    expect(await run(`amount,shop\nmany,#${mine}`)).toMatchObject({
      state: "failed",
      result: { status: 422, errors: [{ row: 2, column: "A" }] },
    });
    await run(`name,shop\ntried,#${mine}`, true, "C:\\Sales\\ma\0y.csv");
    const counts = { created: 1, updated: 0, unchanged: 0 };
    expect((await listJobs(clerk.actor)).map((job) => job.import)).toEqual([
      { file: "may.csv", model: "sale", dryRun: true, counts },
      { file: null, model: "sale", dryRun: false, problems: 1 },
      { file: null, model: "sale", dryRun: false, counts },
    ]);
    expect(await listJobs(stranger.actor)).toEqual([]);
    expect(await clerk.titles("sale")).toEqual(["own", "queued"]);
    expect(await database().jobChunk.count()).toBe(0);
  });
});

test("more references to later rows than memory holds each find their target", async () => {
  await define({
    key: "stage",
    fields: [
      { key: "name", type: "text" },
      { key: "next", type: "reference", to: "stage" },
    ],
  });
  const rows = Array.from({ length: 1_100 }, (_, index) => [`s${index}`, `s${(index + 1) % 1_100}`]);
  await importInto("stage", ["name,next", ...rows].join("\n"));
  expect((await allValues("stage")).map(({ name, next }) => [name, next.title])).toEqual(rows);
});
