import { readFile } from "node:fs/promises";
import { beforeAll, describe, expect, test } from "vitest";
import {
  admin,
  create,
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
import { adopt, contentsOf, elsewhere, exported } from "../../../testing/tables";
import { parseJson, stringifyJson } from "../../json";
import { writing } from "../../records/context";
import { describeModel } from "../../records/describe";
import { getRecord } from "../../records/read";
import type { Values } from "../../records/record";
import { store } from "../../store";

const UNSORTED = ["json", "references", "textList", "multiChoice"];
const ids = ({ items }: { items: { id: string }[] }) => items.map(({ id }) => id);

async function idsByPage(key: string, sort: string, cursor?: string): Promise<string[]> {
  const page = await list(key, { sort, cursor, limit: 1, fields: [] });
  return [...ids(page), ...(page.next ? await idsByPage(key, sort, page.next) : [])];
}

/** Adopts one of `testing/schemas`, and tests what must hold for any. */
function testSchema(name: string) {
  useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });
  let keys: string[];
  let before: unknown;

  beforeAll(async () => {
    await elsewhere(`SET search_path = public; ${await readFile(`testing/schemas/${name}.sql`, "utf8")}`);
    before = await contentsOf(["public"]);
    keys = (await adopt("public")).models.map(({ key }) => key);
  });

  test("every model is searched, and paged in the order of its fields", async () => {
    for (const key of keys) {
      const all = ids(await list(key)).sort();
      expect((await list(key, { search: "nowhere 404" })).items, key).toEqual([]);
      const { fields } = await describeModel(admin, key, english);
      for (const field of fields.filter(({ type }) => !UNSORTED.includes(type)).slice(0, 8)) {
        expect((await idsByPage(key, `-${field.key}`)).sort(), `${key}.${field.key}`).toEqual(all);
      }
    }
  });

  test("every record opens and saves unchanged, and the tables and their models stay as they were", async () => {
    for (const key of keys) {
      const { actions, fields } = await describeModel(admin, key, english);
      for (const record of (await list(key)).items) {
        expect(await getRecord(admin, key, record.id), key).toEqual(record);
        if (!actions.includes("update")) continue;
        const writable = fields.filter(({ readOnly }) => !readOnly);
        const sent = stringifyJson(
          Object.fromEntries(writable.map((field) => [field.key, record.values[field.key]])),
        );
        expect(await update(key, record.id, parseJson(sent) as Values, record.version), key).toEqual(record);
      }
    }
    expect(await contentsOf(["public"])).toEqual(before);
    expect((await adopt("public")).steps).toEqual([]);
  });
}

describe("a Django database", () => {
  testSchema("django");

  test("a column with no field is shown as PostgreSQL prints it", async () => {
    expect((await read("shop_place", "1")).ip).toBe("::1");
  });

  test("text that the application leaves blank is optional, unless it names the row", async () => {
    expect((await update("auth_user", "1", { first_name: " " })).values.first_name).toBeNull();
    expect((await refused(update("auth_user", "2", { username: " " }))).summary).toEqual([
      "username: required",
    ]);
  });
});

describe("a Rails database", () => {
  testSchema("rails");

  test("JSON is read without the escapes that are no characters", async () => {
    expect((await read("users", "2")).settings).toEqual({
      cut: "ab",
      path: "c:\\u0000",
      half: "!",
      whole: "😀",
    });
  });
});

describe("a Prisma database", () => {
  testSchema("prisma");

  test("links between the rows of one table are named after their own table", async () => {
    expect((await exported("public_user")).fields.friends).toMatchObject({ reverse: "friends_of" });
    expect(titles((await read("public_user", "ck1")).friends)).toEqual(["b@example.com"]);
  });
});

describe("a hosted database", () => {
  testSchema("hosted");

  test("a trigger finds its own table, though Fieldhouse has one of that name", async () => {
    await create("tenant", { id: 3 });
    expect((await list("account", { filter: "tenant_id = 3" })).items).toHaveLength(1);
  });

  test("a reference takes the number that its target's key is read as", async () => {
    expect((await create("project", { tenant_id: 2 })).values.tenant_id).toMatchObject({ title: "Two" });
  });

  test("a row that a policy keeps from being updated can be referred to", async () => {
    const role = `tenant_reader_${process.pid}`;
    await elsewhere(`CREATE ROLE ${role}; GRANT ALL ON public.tenant TO ${role};
      GRANT USAGE ON SCHEMA fieldhouse, fieldhouse_data TO ${role}; GRANT SELECT ON fieldhouse_data.extras TO ${role};
      ALTER TABLE public.tenant ENABLE ROW LEVEL SECURITY; CREATE POLICY seen ON public.tenant FOR SELECT USING (true)`);
    const found = await writing(admin, async ({ db, catalog }) => {
      await db.$executeRawUnsafe(`SET LOCAL ROLE ${role}`);
      return store.lock(db, catalog.model("tenant"), ["1", "404"], "refer");
    }).finally(() => elsewhere(`DROP OWNED BY ${role}; DROP ROLE ${role}`));
    expect([...found.keys()]).toEqual(["1"]);
  });

  test("a reference to citext finds its target in any case", async () => {
    expect((await read("invite", "1")).email).toMatchObject({ title: "Ann@Example.com" });
    expect((await list("profile", { filter: "team.name = 'Acme Ltd'" })).items).toHaveLength(2);
    expect((await create("profile", { email: "cy@example.com", team: "beta" })).values.team).toMatchObject({
      id: "beta",
    });
  });
});

describe("a partitioned database", () => {
  testSchema("partitioned");

  test("a row that a rule or a trigger puts in a child table is found there", async () => {
    for (const amount of [5, 500]) {
      const { id } = await create("payment", { amount });
      expect(await elsewhere(`SELECT amount FROM public.payment WHERE id = ${id}`)).toEqual([{ amount }]);
    }
    expect((await refused(create("payment", { amount: 5000 }))).status).toBe(422);
    expect(await create("reading", { code: "b", value: 2 })).toMatchObject({ id: "b", values: { value: 2 } });
    expect((await refused(create("reading", { code: "a", value: 3 }))).code).toBe("table_ignored");
  });

  test("a reference may be given together with a moment that is part of it", async () => {
    const { event, event_at } = await read("remark", "1");
    expect((await create("remark", { event, event_at })).values.event).toEqual(event);
    expect((await refused(create("remark", { event, event_at: "2020-01-01T00:00:00Z" }))).code).toBe(
      "columns_disagree",
    );
  });
});

describe("a database ported from an older system", () => {
  testSchema("traders");

  test("names with no Latin letters are kept as labels", async () => {
    expect(await exported("table")).toMatchObject({ label: "Клиенты" });
    expect(await exported("public_table")).toMatchObject({ label: "注文" });
  });

  test("a foreign key of another type than its target leads to it", async () => {
    expect(await read("marked", "1")).toMatchObject({
      mark: { id: "1.5" },
      at: { id: "2026-01-01 10:00:00.123456" },
    });
  });

  test("a delete takes along children that refer to each other, or back to their parent", async () => {
    await remove("site", "1");
    await remove("department", "1");
    for (const key of ["a_visit", "b_room", "employee"]) expect((await list(key)).items, key).toEqual([]);
    await create("site", { id: 1 });
    await create("b_room", { id: 1, site_id: "1" });
    expect((await history("b_room", "1")).map(({ action }) => action)).toContain("delete");
  });
});
