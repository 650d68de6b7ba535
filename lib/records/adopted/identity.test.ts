import { describe, expect, test } from "vitest";
import { faults } from "../../../testing/archives";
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
  remove,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../testing/tables";
import { surveyTables } from "../../schema/adopt/survey";
import { undoChange } from "../../schema/apply";

useSite();

const remark = { key: "remark", type: "text" };

const states = async (schema: string) =>
  (await surveyTables(admin, undefined, english)).items
    .filter((item) => item.schema === schema)
    .map(({ name, state }) => `${name}: ${state}`);

describe("a key that another program uses again", () => {
  test("leaves the custom values behind, if the creation stamp differs", async () => {
    await adoptNew(
      "reuse",
      `CREATE TABLE badge (id int PRIMARY KEY, name text, "createdAt" timestamp DEFAULT clock_timestamp());
      CREATE TABLE peg (id int PRIMARY KEY); INSERT INTO badge VALUES (1, 'Old', '2026-01-01 10:00:00.25'); INSERT INTO peg VALUES (1)`,
    );
    await defineFields("badge", remark, { key: "rank", type: "integer" });
    await update("badge", "1", { remark: "Of the old one" });
    await elsewhere(`UPDATE reuse.badge SET name = 'Older', "createdAt" = '2026-01-01 10:00:00'`);
    expect((await read("badge", "1")).remark).toBe("Of the old one");

    await elsewhere("DELETE FROM reuse.badge; INSERT INTO reuse.badge VALUES (1, 'New')");
    expect((await read("badge", "1")).remark).toBeNull();
    expect((await list("badge", { filter: "remark != null" })).items).toEqual([]);
    expect((await update("badge", "1", { rank: 2 })).values).toMatchObject({ rank: 2, remark: null });
    const actions = (await history("badge", "1")).map(({ action }) => action);
    expect(actions).toEqual(["update", "found", "delete", "update", "found"]);
    expect(await faults()).toEqual([]);
  });

  test("does not when the stamp's column only changes its type", async () => {
    await elsewhere(
      `ALTER TABLE reuse.badge ALTER "createdAt" TYPE timestamptz USING "createdAt" AT TIME ZONE 'Asia/Tokyo'`,
    );
    expect((await read("badge", "1")).rank).toBe(2);
  });

  test("leaves them behind, if the row was seen to be missing", async () => {
    await defineFields("peg", remark);
    await update("peg", "1", { remark: "Of the old one" });
    await elsewhere("DELETE FROM reuse.peg");
    expect((await refused(read("peg", "1"))).status).toBe(404);
    await elsewhere("INSERT INTO reuse.peg VALUES (1)");
    expect((await read("peg", "1")).remark).toBeNull();
  });
});

describe("a renamed table", () => {
  test("keeps its model, with custom values, history and relations", async () => {
    await adoptNew(
      "shelf",
      `CREATE TABLE book (id int PRIMARY KEY, name text, isbn text UNIQUE); CREATE TABLE genre (id int PRIMARY KEY, name text);
      CREATE TABLE loan (id int PRIMARY KEY, book text REFERENCES book (isbn));
      CREATE TABLE book_genre (book_id int REFERENCES book, genre_id int REFERENCES genre, PRIMARY KEY (book_id, genre_id));
      INSERT INTO book VALUES (1, 'Solaris', 'S1'); INSERT INTO genre VALUES (1, 'Fiction');
      INSERT INTO loan VALUES (1, 'S1'); INSERT INTO book_genre VALUES (1, 1)`,
    );
    await defineFields("book", remark);
    await update("book", "1", { remark: "Signed" });
    await elsewhere(`ALTER TABLE shelf.book RENAME TO volume; ALTER INDEX shelf.book_pkey RENAME TO volume_pkey;
      ALTER TABLE shelf.volume ADD pages int; ALTER TABLE shelf.book_genre RENAME TO shelving`);
    expect(await states("shelf")).toEqual([
      "genre: adopted",
      "loan: changed",
      "shelving: changed",
      "volume: changed",
    ]);

    const { models, steps } = await adopt("shelf", { tables: ["volume"] });
    expect(models).toEqual([{ key: "book", table: "shelf.volume" }]);
    expect(steps.filter(({ action }) => action.startsWith("remove"))).toEqual([]);
    const book = await read("book", "1");
    expect([book.remark, book.pages, titles(book.genres)]).toEqual(["Signed", null, ["Fiction"]]);
    expect((await read("loan", "1")).book).toMatchObject({ title: "Solaris" });
    expect(await history("book", "1")).toHaveLength(2);
    expect((await adopt("shelf")).steps).toEqual([]);
  });

  test("is followed to another schema, and that can be undone", async () => {
    await elsewhere("CREATE SCHEMA attic; ALTER TABLE shelf.volume SET SCHEMA attic");
    const { change } = await adopt("shelf");
    expect((await read("book", "1")).remark).toBe("Signed");
    await elsewhere("ALTER TABLE attic.volume SET SCHEMA shelf");
    await undoChange(admin, change!);
    expect((await exported("book")).table).toEqual({ schema: "shelf", name: "volume" });
  });

  test("is known by its primary key's name when its oid has changed, and not by its columns alone", async () => {
    await adoptNew(
      "yard",
      "CREATE TABLE crate (id int PRIMARY KEY); CREATE TABLE pallet (id int PRIMARY KEY)",
    );
    await elsewhere(`DROP TABLE yard.crate, yard.pallet;
      CREATE TABLE yard.box (id int CONSTRAINT crate_pkey PRIMARY KEY); CREATE TABLE yard.skid (id int PRIMARY KEY)`);
    expect((await adopt("yard")).models).toEqual([
      { key: "crate", table: "yard.box" },
      { key: "skid", table: "yard.skid" },
    ]);
  });
});

describe("a key that its constraints do not guarantee", () => {
  const inherited = (parent: string, child: string, childId: number) =>
    adoptNew(
      `of_${parent}`,
      `CREATE TABLE ${parent} (id int PRIMARY KEY, name text); CREATE TABLE ${child} () INHERITS (${parent});
      INSERT INTO ${parent} VALUES (1, 'Own'); INSERT INTO ${child} VALUES (${childId}, 'Inherited')`,
    );

  test("is not used if a child table repeats it", async () => {
    await inherited("tool", "drill", 1);
    expect(await column("tool", "name", { sort: "name" })).toEqual(["Inherited", "Own"]);
    expect(await states("of_tool")).toEqual(["drill: adopted", "tool: adopted"]);
  });

  test("names the parent's own row if a child table repeats it later", async () => {
    await inherited("boat", "yacht", 2);
    await update("boat", "2", { name: "Edited" });
    expect((await refused(create("boat", { id: 2 }))).summary).toEqual(["id: duplicate"]);
    await elsewhere("INSERT INTO of_boat.yacht VALUES (1, 'Twin')");
    await adopt("of_boat");
    await update("boat", "1", { name: "Mine" });
    expect(await column("boat", "name", { sort: "name" })).toEqual(["Edited", "Mine", "Twin"]);
    const [twin] = (await list("boat", { filter: 'name = "Twin"' })).items;
    expect(await read("boat", twin.id)).toMatchObject({ id: 1, name: "Twin" });
    expect((await refused(update("boat", twin.id, { name: "Other" }))).status).toBe(403);
    expect((await refused(remove("boat", twin.id))).status).toBe(409);
    await remove("boat", "1");
    expect(await column("boat", "name", { sort: "name" })).toEqual(["Edited", "Twin"]);
  });

  test("gives a row that repeats a serial key an id of its own", async () => {
    await adoptNew(
      "of_bike",
      `CREATE TABLE bike (id serial PRIMARY KEY, name text); CREATE TABLE tandem () INHERITS (bike);
      INSERT INTO bike (name) VALUES ('Own')`,
    );
    await elsewhere("INSERT INTO of_bike.tandem VALUES (1, 'Twin')");
    expect(new Set((await list("bike")).items.map(({ id }) => id)).size).toBe(2);
    await update("bike", "1", { name: "Mine" });
    expect(await column("bike", "name", { sort: "name" })).toEqual(["Mine", "Twin"]);
  });

  test("refuses every write to an id that two partitions have", async () => {
    await adoptNew(
      "of_trip",
      `CREATE TABLE trip (id serial PRIMARY KEY, year int); CREATE TABLE trip_1 (CHECK (year = 1)) INHERITS (trip);
      INSERT INTO trip (year) VALUES (0)`,
    );
    await define({ key: "trip", fields: [{ key: "note", type: "text" }] });
    await elsewhere("INSERT INTO of_trip.trip_1 VALUES (1, 1)");
    const writes = [
      () => update("trip", "1", { year: 5 }),
      () => update("trip", "1", { note: "x" }),
      () => remove("trip", "1"),
    ];
    for (const write of writes) expect((await refused(write())).problems[0].code).toBe("key_not_unique");
  });

  test("lists each row once if a child table that is new since adopting repeats it", async () => {
    await adoptNew(
      "of_cart",
      "CREATE TABLE cart (id serial PRIMARY KEY, name text); INSERT INTO cart VALUES (1, 'Own')",
    );
    await elsewhere(
      "CREATE TABLE of_cart.van () INHERITS (of_cart.cart); INSERT INTO of_cart.van VALUES (1, 'Twin')",
    );
    expect((await column("cart", "name")).sort()).toEqual(["Own", "Twin"]);
  });

  test("is not used while NOT NULL is not valid and some rows have NULL", async ({ skip }) => {
    const [{ version }] = await elsewhere("SELECT current_setting('server_version_num')::int AS version");
    skip(version < 180_000, "NOT NULL can be NOT VALID from PostgreSQL 18");
    await adoptNew(
      "loose",
      `CREATE TABLE ticket (code text UNIQUE, name text); INSERT INTO ticket VALUES ('a', 'One'), (NULL, 'Two'), (NULL, 'Three');
      ALTER TABLE ticket ADD NOT NULL code NOT VALID`,
    );
    expect(await column("ticket", "name", { sort: "name" })).toEqual(["One", "Three", "Two"]);
    await elsewhere("UPDATE loose.ticket SET code = name WHERE code IS NULL");
    await adopt("loose");
    expect((await update("ticket", "Two", { name: "Deux" })).values.name).toBe("Deux");
  });
});
