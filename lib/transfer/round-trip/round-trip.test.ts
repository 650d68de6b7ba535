import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { describe, expect, test } from "vitest";
import { query } from "../../../testing/archives";
import { add, userWith } from "../../../testing/grants";
import {
  change,
  column,
  create,
  createMany,
  define,
  defineFields,
  history,
  list,
  read,
  refused,
  remove,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import { allValues, badCells, exported, importInto, preview } from "../../../testing/transfer";
import { limits } from "../../limits";

useSite();

type Row = Record<string, string>;

/** An export as rows by key, which `importRows` takes back as CSV. */
async function exportRows(model: string, keys: string[], actor?: Parameters<typeof importInto>[3]) {
  const fields = [...keys, "_ref"];
  const file = await exported(model, { fields, sort: "_id" }, { actor });
  return parse(file, { bom: true, columns: fields, from: 2 }) as Row[];
}

const importRows = (model: string, rows: Row[], options = {}, actor?: Parameters<typeof importInto>[3]) =>
  importInto(model, stringify(rows, { header: true }), options, actor);

const text = (key: string, more = {}) => ({ key, type: "text", ...more });
const price = { key: "price", type: "decimal", scale: 2 };

/** Both have a name and a price, and no unique field. `outside` is an edit by somebody else. */
const STORES = {
  documents: {
    make: (key: string) => defineFields(key, text("name"), price),
    outside: (key: string, id: string, value: string) => update(key, id, { price: value }),
  },
  tables: {
    make: (key: string) =>
      adoptNew(key, `CREATE TABLE ${key} (id serial PRIMARY KEY, name text, price numeric(8, 2))`),
    outside: (key: string, id: string, value: string) =>
      query(`UPDATE ${key}.${key} SET price = ${value} WHERE id = ${id}`),
  },
};

describe.each(Object.entries(STORES))("in %s", (store, { make, outside }) => {
  let count = 0;
  async function threeTools() {
    const model = `${store}_${(count += 1)}`;
    await make(model);
    const ids = await createMany(
      model,
      ["Awl", "Brace", "Chisel"].map((name) => ({ name, price: "10" })),
    );
    const state = async () => (await allValues(model)).map((tool) => `${tool.name} ${tool.price}`);
    return { model, ids, state, rows: await exportRows(model, ["name", "price"]) };
  }

  test("only edited cells are applied, beside what others have changed in the same rows", async () => {
    const { model, ids, state, rows } = await threeTools();
    await outside(model, ids[0], "11");
    await outside(model, ids[1], "12");
    rows[1].name = "Drill";
    rows.push({ name: "File", price: "4", _ref: "" });
    expect(await importRows(model, rows.toReversed())).toMatchObject({
      created: 1,
      updated: 1,
      unchanged: 2,
      skipped: [],
    });
    expect(await state()).toEqual(["Awl 11.00", "Drill 12.00", "Chisel 10.00", "File 4.00"]);
    expect(await importRows(model, rows.slice(0, 3))).toMatchObject({ updated: 0, unchanged: 3 });
  });

  test("a cell that both have changed is a clash, unless they agree", async () => {
    const { model, ids, state, rows } = await threeTools();
    await outside(model, ids[0], "11");
    await outside(model, ids[1], "12");
    Object.assign(rows[0], { price: "11" });
    Object.assign(rows[1], { price: "13" });
    Object.assign(rows[2], { price: "14" });
    expect(await refused(importRows(model, rows))).toMatchObject({
      status: 409,
      problems: [{ code: "edit_conflict", row: 3, column: "B", path: "price", theirs: { value: "12.00" } }],
    });
    expect(await state()).toEqual(["Awl 11.00", "Brace 12.00", "Chisel 10.00"]);
  });

  test("a deleted record stays deleted, and an edit of it is refused", async () => {
    const { model, ids, state, rows } = await threeTools();
    await remove(model, ids[0]);
    expect(await importRows(model, rows)).toMatchObject({ created: 0, unchanged: 3 });
    rows[0].price = "1";
    expect(await badCells(importRows(model, rows))).toEqual(["C2 _ref: ref_gone"]);
    expect(await state()).toHaveLength(2);
  });

  test("a copied row and a damaged _ref are refused", async () => {
    const { model, rows } = await threeTools();
    rows.push({ ...rows[0], name: "Copy" });
    rows[1]._ref = rows[1]._ref.slice(0, -1);
    expect(await badCells(importRows(model, rows))).toEqual([
      "C3 _ref: ref_unreadable",
      "C5 _ref: ref_repeated",
    ]);
  });

  test("a dry run lists the changes", async () => {
    const { model, ids, state, rows } = await threeTools();
    Object.assign(rows[1], { name: "Drill", price: "" });
    expect((await importRows(model, rows, { dryRun: true })).changes).toEqual([
      {
        ...{ row: 3, id: ids[1], model, title: "Brace" },
        fields: [
          { key: "name", label: "Name", from: "Brace", to: "Drill", fromText: "Brace", toText: "Drill" },
          { key: "price", label: "Price", from: "10.00", to: null, fromText: "10.00", toText: "" },
        ],
      },
    ]);
    expect(await state()).toContain("Brace 10.00");
  });
});

test("a _ref of another site or model matches nothing, and a new model gets no field for it", async () => {
  await define({ key: "here", fields: [text("name")] }, { key: "there", fields: [text("name")] });
  await create("here", { name: "One" });
  const rows = await exportRows("here", ["name"]);
  expect(await importRows("there", rows)).toMatchObject({ created: 1, foreignRefs: 1 });
  await importRows("fresh", rows, { isNew: true });
  expect(await allValues("fresh")).toEqual([{ name: "One" }]);
  await query("UPDATE fieldhouse.site SET uuid = gen_random_uuid()");
  expect(await importRows("here", rows, { match: ["name"] })).toMatchObject({ unchanged: 1, foreignRefs: 1 });
  expect(await importRows("here", rows)).toMatchObject({ created: 1 });
});

test("a _ref does not reach another record that a restored site has given its id", async () => {
  await defineFields("stool", text("name"), price);
  const { id } = await create("stool", { name: "Oak" });
  const [row] = await exportRows("stool", ["name", "price"]);
  const [name] = await query(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'fieldhouse_data' AND tablename ~ '\\D${row._ref.split(":")[2]}$'`,
  );
  await query(`UPDATE fieldhouse_data.${name} SET created_at = created_at + '1 s' WHERE id = ${id}`);
  expect(await badCells(importRows("stool", [{ ...row, price: "5" }]))).toEqual(["C2 _ref: ref_gone"]);
});

test("the preview asks about a retyped cell that is far below the rows that it shows", async () => {
  await defineFields("bin", text("code"));
  await createMany("bin", [...Array.from({ length: 30 }, () => ({ code: "a" })), { code: "007" }]);
  const rows = (await exportRows("bin", ["code"])).map((row) => ({
    ...row,
    code: row.code.replace("00", ""),
  }));
  const { questions } = await preview(stringify(rows, { header: true }), { model: "bin", isNew: false });
  expect(questions).toMatchObject([{ code: "retyped_cells", row: 32 }]);
});

test("a column that the export lacked is compared with the exported version", async () => {
  await defineFields("lamp", text("name"), price);
  const ids = await createMany("lamp", [{ price: "1" }, { price: "1" }]);
  const rows = await exportRows("lamp", ["name"]);
  for (const id of ids) await update("lamp", id, { price: "2" });
  const priced = rows.map((row, index) => ({ ...row, price: ["1", "3"][index] }));
  expect(await badCells(importRows("lamp", priced))).toEqual(["C3 price: edit_conflict"]);
});

describe("references and links", () => {
  test.each(["csv", "xlsx", "jsonl"] as const)(
    "stay in %s when their targets are renamed",
    async (format) => {
      const [maker, kit] = [`maker_${format}`, `kit_${format}`];
      await defineFields(maker, text("name"));
      await defineFields(
        kit,
        { key: "maker", type: "reference", to: maker },
        { key: "sellers", type: "references", to: maker },
      );
      const [a, b, c] = await createMany(maker, [{ name: "Ash" }, { name: "Beech" }, { name: "Cedar" }]);
      const [first, second] = await createMany(
        kit,
        [1, 2].map(() => ({ maker: a, sellers: [a, b] })),
      );
      const file = await exported(kit, { format, fields: ["maker", "sellers", "_ref"] });
      await update(maker, a, { name: "Alder" });
      await update(maker, c, { name: "Ash" });
      await update(kit, second, { maker: b, sellers: { add: [c] } });
      expect(await importInto(kit, file)).toMatchObject({ updated: 0, unchanged: 2 });
      expect((await read(kit, first)).maker.id).toBe(a);
      expect(titles((await read(kit, second)).sellers)).toEqual(["Alder", "Beech", "Ash"]);
    },
  );

  test("are edited by title, or in JSON by id, and clash like any cell", async () => {
    const keys = ["maker", "sellers"];
    const [first, second] = (await list("kit_csv", { sort: "_id" })).items.map(({ id }) => id);
    const rows = await exportRows("kit_csv", keys);
    Object.assign(rows[0], { maker: "Beech", sellers: "Ash" });
    expect(await importRows("kit_csv", rows)).toMatchObject({ updated: 1 });
    expect(await read("kit_csv", first)).toMatchObject({
      maker: { title: "Beech" },
      sellers: [{ title: "Ash" }],
    });
    await update("kit_csv", second, { sellers: [] });
    rows[1].sellers = "Ash";
    expect(await badCells(importRows("kit_csv", rows))).toEqual(["B3 sellers: edit_conflict"]);

    const file = await exported("kit_csv", { format: "jsonl", fields: ["maker", "_ref"], ids: [first] });
    const line = JSON.parse(String(file));
    line.maker.id = (await list("maker_csv", { filter: "name = 'Alder'" })).items[0].id;
    await importInto("kit_csv", JSON.stringify(line));
    expect((await read("kit_csv", first)).maker.title).toBe("Alder");
  });
});

describe("what a spreadsheet does to a cell is no edit", () => {
  test("in CSV, though a real edit of the same cells is", async () => {
    const values = {
      code: "007",
      card: "12345678901234567",
      day: "2026-03-04",
      flag: "true",
      note: "a\r\nb ",
      ratio: "0.12345678901234567",
      rate: "1.50",
    };
    const keys = Object.keys(values);
    await defineFields(
      "sample",
      ...keys.slice(0, 4).map((key) => text(key)),
      { key: "note", type: "longText" },
      { key: "ratio", type: "decimal" },
      { key: "rate", type: "decimal" },
    );
    const { id, values: stored } = await create("sample", values);
    const [row] = await exportRows("sample", keys);
    const resaved = {
      code: "7",
      card: "1.23457E+16",
      day: "3/4/2026",
      flag: "TRUE",
      note: "a\nb",
      ratio: "0.123456789",
      rate: "1.5",
    };
    expect(await badCells(importRows("sample", [{ ...row, ...resaved }]))).toEqual(
      ["A2 code", "C2 day", "D2 flag", "E2 note"].map((cell) => `${cell}: retyped_cells`),
    );
    const columns = Object.fromEntries([..."ACDE"].map((name) => [name, { retyped: "leave" }]));
    expect(await importRows("sample", [{ ...row, ...resaved }], { columns })).toMatchObject({ unchanged: 1 });
    expect(await read("sample", id)).toEqual(stored);
    const edited = {
      code: "0007",
      card: "12345678901234568",
      day: "2026-03-05",
      flag: "True",
      note: "a b",
      ratio: "0.12",
      rate: "1.51",
    };
    await importRows("sample", [{ ...row, ...edited }]);
    expect(await read("sample", id)).toEqual(edited);
  });

  test("unless the user says so, when asked about any row of the file", async () => {
    await defineFields("agent", text("code"));
    const codes = [...Array.from({ length: 1_001 }, (_, index) => `A${index}`), "007", "008"];
    await importInto("agent", ["code", ...codes].join("\n"));
    const rows = (await exportRows("agent", ["code"])).map((row) => ({
      ...row,
      code: row.code.replace(/^0+/, ""),
    }));
    const { questions } = await preview(stringify(rows, { header: true }), { model: "agent", isNew: false });
    expect(questions).toMatchObject([
      {
        ...{ code: "retyped_cells", row: 1_003, column: "A", isAnswered: false },
        choices: ["leave", "save"].map((value) => ({ parameter: "columns.A.retyped", value })),
      },
    ]);
    expect(await badCells(importRows("agent", rows))).toEqual(["A1003 code: retyped_cells"]);
    await importRows("agent", rows, { columns: { A: { retyped: "save" } } });
    expect((await allValues("agent")).slice(-2)).toEqual([{ code: "7" }, { code: "8" }]);
  });

  test("in a workbook that is imported in another time zone", async () => {
    await defineFields("visit", { key: "at", type: "datetime" });
    await create("visit", { at: "2026-07-01T10:00:00.250Z" });
    const file = await exported("visit", { format: "xlsx", fields: ["at", "_ref"], timeZone: "Asia/Tokyo" });
    expect(await importInto("visit", file, { timeZone: "America/Lima" })).toMatchObject({ unchanged: 1 });
  });
});

test("the preview marks a clash and a wrong edit, but no reference whose target was renamed", async () => {
  await defineFields("kiln", text("name"));
  await defineFields("mug", { key: "kiln", type: "reference", to: "kiln" }, price);
  const kiln = await create("kiln", { name: "Old" });
  const [first] = await createMany(
    "mug",
    [1, 2].map((price) => ({ kiln: kiln.id, price })),
  );
  const rows = await exportRows("mug", ["kiln", "price"]);
  await update("kiln", kiln.id, { name: "New" });
  await update("mug", first, { price: "5" });
  const file = stringify(
    [
      { ...rows[0], price: "6" },
      { ...rows[1], kiln: "None" },
    ],
    { header: true },
  );
  const shown = await preview(file, { model: "mug", isNew: false });
  expect(shown.rows.map(({ cells }) => cells.map(({ problem }) => problem?.code))).toEqual([
    [undefined, "edit_conflict", undefined],
    ["cell_no_target", undefined, undefined],
  ]);
  const [renamed, clash] = shown.rows[0].cells;
  expect(renamed.value).toMatchObject({ title: "New" });
  expect(clash.problem?.message).toContain("it is now “5.00”. To keep that");
});

describe("subtypes and grants", () => {
  test("a read-only value may come back unchanged, and a subtype's own field can be cleared", async () => {
    await define(
      { key: "craft", fields: [text("name"), { key: "hulls", type: "integer" }] },
      {
        key: "canoe",
        extends: "craft",
        fields: [{ key: "hulls", readOnly: true, default: 1 }, text("paddle")],
      },
    );
    const { id } = await create("canoe", { name: "Birch", paddle: "ash" });
    expect(await importInto("craft", await exported("craft"), { match: ["name"] })).toMatchObject({
      unchanged: 1,
    });
    const [row] = await exportRows("craft", ["name", "hulls", "paddle"]);
    expect(await badCells(importRows("craft", [{ ...row, hulls: "2" }]))).toEqual(["B2 hulls: read_only"]);
    await importRows("craft", [{ ...row, paddle: "" }]);
    expect(await read("canoe", id)).toEqual({ name: "Birch", hulls: 1, paddle: null });
  });

  test("a subtype that a colleague has changed stays changed", async () => {
    const { id } = await create("craft", { name: "Raft", hulls: 1 });
    const rows = await exportRows("craft", ["_model", "name", "paddle"]);
    await change("craft", { id, model: "canoe", values: { paddle: "oak" } });
    rows[1].name = "Float";
    await importRows("craft", rows);
    expect(await read("canoe", id)).toMatchObject({ name: "Float", paddle: "oak" });
  });

  test("someone who may only update some records imports their whole export, and sees no hidden value", async () => {
    await defineFields("task", text("name"), text("team"), text("secret"));
    await add("task", { name: "Ours", team: "a", secret: "s1" });
    await add("task", { name: "Theirs", team: "b", secret: "s2" });
    const { actor: user } = await userWith([
      { model: "task", actions: ["read", "export", "import"], hide: ["secret"] },
      { model: "task", actions: ["read", "update"], where: "team = 'a'" },
    ]);
    const rows = await exportRows("task", ["name", "secret"], user);
    rows[0].name = "Mine";
    const checked = await importRows("task", rows, { dryRun: true }, user);
    expect(checked).toMatchObject({ updated: 1, unchanged: 1, changes: [{ fields: [{ to: "Mine" }] }] });
    // A right guess at a hidden value gets the same answer as a wrong one.
    for (const secret of ["s2", "s3"]) {
      expect((await refused(importRows("task", [{ ...rows[1], secret }], {}, user))).status).toBe(403);
    }
  });
});

describe("unique values", () => {
  const SIZE = 1_002;

  test("are swapped across batches in one version each, and a dry run lists only the first changes", async () => {
    await defineFields("seat", { key: "place", type: "integer", unique: true });
    const ids = await createMany(
      "seat",
      Array.from({ length: SIZE }, (_, place) => ({ place })),
    );
    const rows = (await exportRows("seat", ["place"])).map((row, index) => ({
      ...row,
      place: String(SIZE - 1 - index),
    }));
    const { updated, changes } = await importRows("seat", rows, { dryRun: true });
    expect([updated, changes?.length]).toEqual([SIZE, limits.importChanges]);
    await importRows("seat", rows);
    expect((await allValues("seat")).map(({ place }) => String(place))).toEqual(
      rows.map(({ place }) => place),
    );
    expect(await history("seat", ids[0])).toHaveLength(2);
  });

  test("are swapped in an adopted table, whose rows that refer to them follow", async () => {
    await adoptNew(
      "lockers",
      `CREATE TABLE locker (id serial PRIMARY KEY, code varchar(4) UNIQUE, hall int NOT NULL, place int NOT NULL, UNIQUE (hall, place));
      CREATE TABLE fob (id serial PRIMARY KEY, code varchar(4) REFERENCES locker (code) ON UPDATE CASCADE);
      INSERT INTO locker (code, hall, place) SELECT 'L' || to_hex(n), 1, n FROM generate_series(1, ${SIZE}) n;
      INSERT INTO fob (code) VALUES ('L1')`,
    );
    const rows = await exportRows("locker", ["code", "place"]);
    const swap = (a: Row, b: Row, key: string) => ([a[key], b[key]] = [b[key], a[key]]);
    swap(rows[0], rows[SIZE - 1], "code");
    swap(rows[1], rows[2], "place");
    expect(await importRows("locker", rows)).toMatchObject({ updated: 4 });
    expect((await allValues("locker")).map(({ code, place }) => `${code} ${place}`)).toEqual(
      rows.map(({ code, place }) => `${code} ${place}`),
    );
    expect(await query("SELECT code FROM lockers.fob")).toEqual([rows[0].code]);
    Object.assign(rows[5], { code: "L9" });
    Object.assign(rows[6], { code: "free" });
    expect(await badCells(importRows("locker", rows))).toEqual(["A7 code: duplicate"]);
  });

  test("are swapped between subtypes", async () => {
    await define(
      { key: "cart", fields: [text("plate", { unique: true })] },
      { key: "wagon", extends: "cart" },
    );
    await create("cart", { plate: "x" });
    await create("wagon", { plate: "y" });
    const [cart, wagon] = await exportRows("cart", ["plate"]);
    await importRows("cart", [
      { ...cart, plate: "y" },
      { ...wagon, plate: "x" },
    ]);
    expect(await column("cart", "plate", { sort: "_id" })).toEqual(["y", "x"]);
    expect(await column("wagon", "plate")).toEqual(["x"]);
  });

  test("go to a new record once another gives them up, and real duplicates are named", async () => {
    await defineFields("desk", text("code", { unique: true }));
    await createMany(
      "desk",
      ["a", "b", "c", "d"].map((code) => ({ code })),
    );
    const rows = await exportRows("desk", ["code"]);
    const coded = (codes: string) => rows.map((row, index) => ({ ...row, code: codes[index] }));
    expect(await badCells(importRows("desk", coded("badd")))).toEqual(["A4 code: duplicate"]);
    expect(await badCells(importRows("desk", coded("baaz")))).toEqual([
      "A3 code: duplicate",
      "A4 code: duplicate",
    ]);
    await importRows("desk", [{ code: "a", _ref: "" }, ...coded("bcde")]);
    expect(await column("desk", "code", { sort: "_id" })).toEqual([..."bcdea"]);
  });
});

describe("sequence numbers", () => {
  test("that no record has are refused in a match", async () => {
    await defineFields("bill", { key: "number", type: "sequence", prefix: "B-", pad: 3 }, text("name"));
    await create("bill", { name: "first" });
    const match = ["number"];
    expect(await badCells(importInto("bill", "number,name\nB-001,x\nB-077,y", { match }))).toEqual([
      "A3 number: match_no_number",
    ]);
    expect(await importInto("bill", "number,name\nB-001,x\n,y", { match })).toMatchObject({
      created: 1,
      updated: 1,
    });
  });

  test("are kept when an administrator says so, and counting goes on after them", async () => {
    const keepNumbers = true;
    const file = "number,name\nB-077,old\nOLD/5,older\n,new";
    const { actor: clerk } = await userWith([{ model: "bill", actions: ["read", "create", "import"] }]);
    expect((await refused(importInto("bill", file, { keepNumbers }, clerk))).status).toBe(403);
    await importInto("bill", file, { keepNumbers, match: ["number"] });
    await create("bill");
    expect(await column("bill", "number", { sort: "_id" })).toEqual([
      "B-001",
      "B-002",
      "B-077",
      "OLD/5",
      "B-078",
      "B-079",
    ]);
    expect(
      await importInto("bill", "number,name\nB-077,old", { keepNumbers, match: ["number"] }),
    ).toMatchObject({ unchanged: 1 });
    expect(
      await badCells(importInto("bill", "number,name\nB-077,a\nB-090,b\nB-090,c", { keepNumbers })),
    ).toEqual(["A2 number: number_taken", "A4 number: number_taken"]);
  });

  test("of a later batch are not given to an earlier row that has none", async () => {
    await defineFields("slip", { key: "number", type: "sequence" }, text("name"));
    const old = Array.from({ length: 1_000 }, (_, index) => `R${index},old`);
    await importInto("slip", ["number,name", ",new", ...old, "1,last"].join("\n"), { keepNumbers: true });
    expect(await column("slip", "number", { filter: "name != 'old'", sort: "_id" })).toEqual(["2", "1"]);
  });
});

test("an exported row that looks like a total is a record", async () => {
  await defineFields("cost", text("name"), price);
  await createMany("cost", [
    { name: "Rent", price: "1" },
    { name: "Heat", price: "2" },
    { name: "Total", price: "3" },
  ]);
  const rows = await exportRows("cost", ["name", "price"]);
  rows[2].name = "Total costs";
  expect(await importRows("cost", rows)).toMatchObject({ updated: 1, unchanged: 2 });
});
