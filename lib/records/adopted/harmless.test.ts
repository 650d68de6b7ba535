import { describe, expect, onTestFinished, test } from "vitest";
import {
  admin,
  column,
  create,
  define,
  defineFields,
  read,
  refused,
  remove,
  update,
  useSite,
} from "../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../testing/tables";
import { changeTimeZone } from "../../schema/site-settings";
import { type WriteContext, writing } from "../context";
import { removeRecords } from "../operations/delete";
import { save } from "../write";

useSite();

const cells = async (query: string) => (await elsewhere(query)).map((row) => Object.values(row));

describe("a timestamp column", () => {
  const stored = () => cells("SELECT starts::text FROM clocks.shift WHERE id = 1");

  test("is UTC, whatever the site's zone", async () => {
    await changeTimeZone(admin, "Europe/Warsaw");
    await adoptNew(
      "clocks",
      "CREATE TABLE shift (id serial PRIMARY KEY, starts timestamp, noted timestamp DEFAULT now())",
    );
    await create("shift", { starts: "2026-07-01T12:00:00Z" });
    expect(await stored()).toEqual([["2026-07-01 12:00:00"]]);
  });

  test("follows its table's zone, which adopting again keeps", async () => {
    await define({ key: "shift", table: { timeZone: "America/New_York" } });
    await elsewhere("ALTER TABLE clocks.shift ADD note text");
    await adopt("clocks");
    expect((await exported("shift")).table.timeZone).toBe("America/New_York");
    expect((await read("shift", "1")).starts).toBe("2026-07-01T16:00:00.000Z");
    await update("shift", "1", { starts: "2026-01-10T12:00:00Z" });
    expect(await stored()).toEqual([["2026-01-10 07:00:00"]]);
    expect(await column("shift", "id", { filter: 'starts = "2026-01-10T12:00:00Z"' })).toEqual([1]);
  });

  test("gets its default in that zone too", async () => {
    const { id, values } = await create("shift");
    const [[clock]] = await cells("SELECT extract(epoch FROM now())::float8 * 1000");
    expect(Math.round((Date.parse(String(values.noted)) - Number(clock)) / 3_600_000) + 0).toBe(0);
    await remove("shift", id);
  });

  test("is still read right once it has become a timestamptz", async () => {
    await elsewhere(
      "ALTER TABLE clocks.shift ALTER starts TYPE timestamptz USING starts AT TIME ZONE 'America/New_York'",
    );
    await update("shift", "1", { starts: "2026-01-10T13:00:00Z" });
    expect(await stored()).toEqual([["2026-01-10 13:00:00+00"]]);
    expect(await column("shift", "starts", { filter: 'starts = "2026-01-10T13:00:00Z"' })).toEqual([
      "2026-01-10T13:00:00.000Z",
    ]);
    await elsewhere("ALTER TABLE clocks.shift ALTER starts TYPE timestamp USING '2026-01-10 07:00'");
  });

  test("refuses what is no zone, and goes back to UTC", async () => {
    const zoned = (timeZone: string | null) => define({ key: "shift", table: { timeZone } });
    expect((await refused(zoned("Mars/Olympus"))).summary).toEqual([
      "models.shift.table.timeZone: unknown_time_zone",
    ]);
    expect((await refused(zoned("+02:00"))).code).toBe("time_zone_is_offset");
    await zoned(null);
    expect((await read("shift", "1")).starts).toBe("2026-01-10T07:00:00.000Z");
  });
});

test("a row whose referenced column is NULL cannot be referred to", async () => {
  await adoptNew(
    "ports",
    `CREATE TABLE port (id int PRIMARY KEY, code text UNIQUE);
    CREATE TABLE ship (id serial PRIMARY KEY, home text REFERENCES port (code));
    INSERT INTO port VALUES (1, 'GDN'), (2, NULL); INSERT INTO ship (home) VALUES ('GDN')`,
  );
  for (const attempt of [() => update("ship", "1", { home: "2" }), () => create("ship", { home: "2" })]) {
    expect(await refused(attempt())).toMatchObject({ status: 422, summary: ["home: target_value_empty"] });
  }
  expect(await cells("SELECT home FROM ports.ship")).toEqual([["GDN"]]);
});

test("an emptied list is an empty array if the table allows that, and one that is left out gets its default", async () => {
  await adoptNew(
    "lists",
    `CREATE TYPE size AS ENUM ('s', 'm');
    CREATE TABLE shirt (id serial PRIMARY KEY, words text[] DEFAULT '{new}', sizes size[],
      dyes text[] CHECK (cardinality(dyes) > 0));
    INSERT INTO shirt (words, sizes, dyes) VALUES ('{a}', '{s}', '{red}')`,
  );
  await update("shirt", "1", { words: [], sizes: null, dyes: [] });
  await create("shirt");
  expect(await cells("SELECT words::text, sizes::text, dyes FROM lists.shirt ORDER BY id")).toEqual([
    ["{}", "{}", null],
    ["{new}", null, null],
  ]);
});

test("changes of a column's type that keep its values go on working", async () => {
  await adoptNew(
    "drift",
    `CREATE TYPE tone AS ENUM ('calm');
    CREATE TABLE desk (id int PRIMARY KEY);
    CREATE TABLE memo (id serial PRIMARY KEY, name text, code varchar(5), count int, price numeric(6, 2), sent timestamp,
      body json, tone tone, words varchar[], desk_id int REFERENCES desk);
    INSERT INTO memo VALUES (DEFAULT, 'One', 'a', 1, 1.5, '2026-01-01', '{"a": 1}', 'calm', '{x}')`,
  );
  await defineFields("memo", { key: "seen", type: "boolean" });
  const before = (await update("memo", "1", { seen: true, name: "First" })).values;
  await elsewhere(`ALTER TABLE drift.desk ALTER id TYPE bigint;
    ALTER TABLE drift.memo ALTER name TYPE varchar(200), ALTER code TYPE text, ALTER count TYPE bigint,
    ALTER price TYPE numeric(12, 2), ALTER sent TYPE timestamptz USING sent AT TIME ZONE 'UTC', ALTER body TYPE jsonb,
    ALTER tone TYPE text, ALTER words TYPE text[], ALTER id TYPE bigint, ALTER desk_id TYPE bigint, ADD extra text`);
  expect(await read("memo", "1")).toEqual(before);
  await update("memo", "1", {
    name: "Uno",
    count: 2,
    body: { b: 1 },
    sent: "2026-02-01T10:00:00Z",
    words: ["y"],
  });
  await remove("memo", (await create("memo", { name: "Two", tone: "calm" })).id);
  expect(
    await column("memo", "name", { filter: 'name = "Uno" and count > 1', sort: "count", search: "un" }),
  ).toEqual(["Uno"]);
  expect((await refused(update("memo", "1", { name: "n".repeat(201) }))).summary).toEqual([
    "name: table_value",
  ]);
  await elsewhere(
    "INSERT INTO drift.desk VALUES (5000000000); INSERT INTO drift.memo (id, name, desk_id) VALUES (5000000000, 'Far', 5000000000)",
  );
  expect(await column("memo", "name", { sort: "name" })).toEqual(["Far", "Uno"]);
});

test("a row that row security shows but protects is a 403", async () => {
  const role = `clerk_${process.pid}`;
  await adoptNew(
    "guarded",
    `CREATE TABLE deed (id int PRIMARY KEY, name text); INSERT INTO deed VALUES (1, 'Open'), (2, 'Sealed'), (3, 'Hidden');
    ALTER TABLE deed ENABLE ROW LEVEL SECURITY; CREATE POLICY seen ON deed FOR SELECT USING (id < 3);
    CREATE POLICY edited ON deed FOR UPDATE USING (id = 1); CREATE POLICY deleted ON deed FOR DELETE USING (false);
    CREATE ROLE ${role} IN ROLE pg_read_all_data, pg_write_all_data`,
  );
  onTestFinished(async () => void (await elsewhere(`DROP ROLE ${role}`)));
  await defineFields("deed", { key: "seen", type: "boolean" });
  const asClerk = (work: (context: WriteContext) => Promise<unknown>) =>
    writing(admin, async (context) => {
      await context.db.$executeRawUnsafe(`SET LOCAL ROLE ${role}`);
      return work(context);
    });
  const edit = (id: string, values: Record<string, unknown>) =>
    asClerk((context) => save(context, context.catalog.model("deed"), [{ id, values }]));
  const erase = (id: string) =>
    asClerk((context) => removeRecords(context, [{ model: context.catalog.model("deed"), ids: [id] }], []));

  await edit("1", { name: "Ajar" });
  for (const work of [
    () => edit("2", { name: "x" }),
    () => edit("2", { seen: true }),
    () => erase("1"),
    () => erase("2"),
  ]) {
    expect(await refused(work())).toMatchObject({ status: 403, code: "row_protected" });
  }
  expect((await refused(edit("3", { name: "x" }))).status).toBe(404);
  expect(await column("deed", "name", { sort: "id" })).toEqual(["Ajar", "Sealed", "Hidden"]);
});
