import { expect, test } from "vitest";
import {
  admin,
  column,
  create,
  define,
  defineFields,
  english,
  history,
  list,
  read,
  refused,
  revert,
  update,
  useSite,
} from "../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../testing/tables";
import { listChoices } from "../../records/forms/choices";
import { countRecords } from "../../records/read";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { toBlueprint } from "../export";
import { surveyTables } from "./survey";

useSite();

const stateOf = async (name: string) =>
  (await surveyTables(admin, undefined, english)).items.find(({ table }) => table === name)?.state;

test("picks up new, changed, renamed and dropped columns, and keeps what was set here", async () => {
  await adoptNew(
    "a",
    `
    CREATE TYPE stage AS ENUM ('new', 'old');
    CREATE TABLE item (id serial PRIMARY KEY, name varchar(5), size int, fax text, colour text, spare text, stage stage);
    INSERT INTO item (name, size, colour) VALUES ('Pen', 3, 'red');`,
  );
  await define({
    key: "item",
    label: { en: "Thing", pl: "Rzecz" },
    list: { columns: ["fax", "size"] },
    fields: [
      { key: "heading", renamedFrom: "name", label: "Heading", type: "longText" },
      { key: "spare", remove: true },
      { key: "stage", options: [{ key: "fresh", renamedFrom: "new", label: "Fresh" }] },
      { key: "weight", type: "text" },
      { key: "shade", type: "computed", formula: "upper(colour)" },
    ],
  });
  const { version } = await update("item", "1", { weight: "light", stage: "fresh" });
  await elsewhere(`
    ALTER TABLE a.item ALTER name TYPE varchar(50), ALTER name SET NOT NULL, ALTER size TYPE numeric(4, 1), DROP fax, ADD weight int DEFAULT 8;
    ALTER TABLE a.item RENAME colour TO color; ALTER TYPE a.stage ADD VALUE 'mid' BEFORE 'old'`);
  expect(await stateOf("a.item")).toBe("changed");
  expect((await adopt("a", { dryRun: true })).steps).toContainEqual(
    expect.objectContaining({ action: "removeField", model: "item", field: "fax" }),
  );
  await adopt("a");
  expect(await stateOf("a.item")).toBe("adopted");

  const { label, list: layout, fields } = await exported("item");
  expect([label, layout.columns]).toEqual([{ en: "Thing", pl: "Rzecz" }, ["size", "weight_2"]]);
  expect(fields).toMatchObject({
    heading: { label: "Heading", type: "longText", maxLength: 50, required: true },
    size: { type: "decimal", scale: 1 },
    stage: { options: [{ key: "fresh", label: "Fresh" }, { key: "mid" }, { key: "old" }] },
    shade: { formula: "upper(color)" },
  });
  const values = {
    id: 1,
    heading: "Pen",
    size: "3.0",
    color: "red",
    stage: "fresh",
    weight: "light",
    shade: "RED",
    weight_2: 8,
  };
  expect(await read("item", "1")).toEqual(values);
  await update("item", "1", { heading: "Pencil" });
  // A version says nothing of the columns that came after it.
  expect((await revert("item", "1", version)).values).toEqual(values);
  expect(await history("item", "1")).toHaveLength(5);
});

test("until then, a dropped column or table is named, and the rest works", async () => {
  await adoptNew(
    "b",
    `
    CREATE TABLE maker (id int PRIMARY KEY, name text, phone text);
    CREATE TABLE part (id int PRIMARY KEY, name text, maker_id int REFERENCES maker);
    INSERT INTO maker VALUES (1, 'Acme', '5'); INSERT INTO part VALUES (1, 'Bolt', 1);
    `,
  );
  await elsewhere("ALTER TABLE b.maker DROP phone");
  const message = "The column phone is no longer in the table b.maker. Adopt the table again in Settings.";
  for (const work of [
    () => list("maker"),
    () => read("maker", "1"),
    () => update("maker", "1", { name: "X" }),
    () => create("maker", { id: 2 }),
  ]) {
    expect(await refused(work())).toMatchObject({ status: 409, message });
  }
  expect((await update("part", "1", { name: "Nut" })).values.maker_id).toMatchObject({ title: "Acme" });
  expect((await listChoices(admin, "part", "maker_id", { values: {} })).items).toHaveLength(1);

  await elsewhere("DROP TABLE b.maker CASCADE");
  expect((await refused(list("part"))).message).toContain("The table b.maker of Maker is no longer");
  expect(await countRecords(admin, "maker")).toBeUndefined();
  expect(await stateOf("b.maker")).toBe("gone");
  expect((await adopt("b")).skipped).toMatchObject([{ table: "b.maker" }]);
  expect(await exported("maker")).toBeUndefined();
  expect(await read("part", "1")).toEqual({ id: 1, name: "Nut", maker_id: 1 });
});

test("a column whose type has changed is named too", async () => {
  await adoptNew("c", "CREATE TABLE dial (id int PRIMARY KEY, level int); INSERT INTO dial VALUES (1, 2)");
  await elsewhere("ALTER TABLE c.dial ALTER level TYPE text USING 'high'");
  expect((await refused(list("dial"))).code).toBe("column_changed");
  await adopt("c");
  expect(await column("dial", "level")).toEqual(["high"]);
});

test("a guessed title follows its table, and a formula keeps its column from going unnoticed", async () => {
  await adoptNew(
    "d",
    "CREATE TABLE tag (id int PRIMARY KEY, name text, code text, size int); INSERT INTO tag VALUES (1, 'A', 'a1', 2)",
  );
  await defineFields("tag", { key: "twice", type: "computed", formula: "size * 2" });
  await elsewhere("ALTER TABLE d.tag DROP name, DROP size");
  expect((await refused(adopt("d"))).message).toBe(
    "“Tag › Size” cannot be removed, because it is used by the field Tag › Twice.",
  );
  await defineFields("tag", { key: "twice", remove: true });
  await adopt("d");
  expect((await list("tag")).items[0].title).toBe("a1");
});

test("tables adopted one after another find each other", async () => {
  await elsewhere(`CREATE SCHEMA e; SET search_path = e;
    CREATE TABLE city (id int PRIMARY KEY, name text); CREATE TABLE band (id int PRIMARY KEY, name text, city_id int REFERENCES city);
    CREATE TABLE tour (band_id int REFERENCES band, city_id int REFERENCES city, PRIMARY KEY (band_id, city_id))`);
  expect(await adopt("e", { tables: ["band", "nope"] })).toMatchObject({
    models: [{ key: "band" }],
    skipped: [{ table: "nope" }],
  });
  expect((await exported("band")).fields.city_id.type).toBe("integer");
  const { change } = await adopt("e", { tables: ["e.city", "tour"] });
  expect((await exported("band")).fields).toMatchObject({
    city_id: { to: "city", reverse: "band", label: "City" },
    cities: { through: "tour" },
  });
  await undoChange(admin, String(change));
  expect([await exported("city"), (await exported("band")).fields.city_id.type]).toEqual([
    undefined,
    "integer",
  ]);
});

test("a blueprint carries adopted models to a site with the same tables", async () => {
  await adopt("e");
  const blueprint = toBlueprint(await getCatalog(admin));
  expect((await applyBlueprint(admin, blueprint)).steps).toEqual([]);
  await define(...blueprint.models.map(({ key }) => ({ key, remove: true })));
  await applyBlueprint(admin, blueprint);
  expect(toBlueprint(await getCatalog(admin))).toEqual(blueprint);
  expect((await create("city", { id: 1, name: "Oslo" })).title).toBe("Oslo");
  expect((await refused(define({ key: "x", table: { schema: "e", name: "nope" } }))).summary).toEqual([
    "models.x.table: no_such_table",
  ]);
  expect((await refused(define({ key: "x", table: { schema: "e", name: "city" } }))).code).toBe(
    "table_taken",
  );
});

test("Fieldhouse's own tables and PostgreSQL's are never adopted", async () => {
  for (const schema of ["fieldhouse", "fieldhouse_data", "pg_catalog", "nope"]) {
    expect((await refused(adopt(schema))).code).toBe("no_such_schema");
  }
  expect((await refused(define({ key: "x", table: { schema: "fieldhouse", name: "account" } }))).code).toBe(
    "no_such_table",
  );
  expect((await refused(surveyTables({ userId: "1", roles: [] }, undefined, english))).status).toBe(403);
});
