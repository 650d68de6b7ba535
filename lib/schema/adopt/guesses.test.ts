import { expect, test } from "vitest";
import { admin, create, define, english, list, useSite } from "../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../testing/tables";
import { describeModel, describeModels } from "../../records/describe";
import { previewRecord } from "../../records/forms/form-state";
import { duplicateRecord } from "../../records/operations/duplicate";
import { undoChange } from "../apply";
import { Splitter } from "./labels/splitter";

useSite();

const titlesOf = async (key: string) => (await list(key)).items.map(({ title }) => title);
const summaryOf = async (key: string) =>
  (await describeModels(admin, english)).find((model) => model.key === key);

test("prefixes become groups and leave the labels, and keys stay whole", async () => {
  await elsewhere(`SET search_path = public;
    CREATE TABLE net_site (id int PRIMARY KEY, name text); CREATE TABLE net_devicerole (id int PRIMARY KEY, name text);
    CREATE TABLE net_site_roles (id serial PRIMARY KEY, site_id int REFERENCES net_site, role_id int REFERENCES net_devicerole, UNIQUE (site_id, role_id));
    CREATE TABLE orders (id int PRIMARY KEY, code text, shiptoaddressid int REFERENCES net_site);
    CREATE TABLE order_lines (id int PRIMARY KEY, order_id int NOT NULL REFERENCES orders ON DELETE CASCADE, qty int);
    CREATE TABLE order_claims (id int PRIMARY KEY, order_id int NOT NULL REFERENCES orders ON DELETE CASCADE, subject text)`);
  const { guesses } = await adopt("public");
  expect(guesses.map(({ key, label, group, navigation }) => [key, label, group, navigation])).toEqual([
    ["net_devicerole", "Device role", "Net", true],
    ["net_site", "Site", "Net", true],
    ["net_site_roles", "Site roles", "Net", false],
    ["order_claims", "Order claims", undefined, true],
    ["order_lines", "Order lines", undefined, false],
    ["orders", "Orders", undefined, true],
  ]);
  expect((await exported("orders")).fields.shiptoaddressid.label).toBe("Ship to address");
  expect((await exported("net_site")).fields.net_deviceroles.label).toBe("Device roles");
});

test("words are split only where all of a name is known", () => {
  const splitter = new Splitter([{ name: "lieferung", columns: [{ name: "datum" }] } as any]);
  const split = {
    businessentityid: "Business entity id",
    salesytd: "Sales ytd",
    lieferungdatum: "Lieferung datum",
  };
  for (const [name, label] of Object.entries(split)) expect(splitter.label(name)).toBe(label);
  for (const name of [
    "Password",
    "Workshop",
    "Portion",
    "Notice",
    "Carton",
    "Mandate",
    "Format",
    "Updates",
    "Inactive",
  ]) {
    expect(splitter.label(name)).toBe(name);
  }
});

test("a title is filled and tells rows apart", async () => {
  const { secrets } = await adoptNew(
    "t",
    `CREATE TABLE member (id serial PRIMARY KEY, username text NOT NULL UNIQUE, first_name text, last_name text);
    CREATE TABLE guest (id int PRIMARY KEY, title varchar(8), firstname text, lastname text);
    CREATE TABLE staff (id serial PRIMARY KEY, name text, email text NOT NULL);
    CREATE TABLE kind (id int PRIMARY KEY, app_label text, entity text);
    CREATE TABLE router (id int PRIMARY KEY, address inet, note text);
    CREATE TABLE socket (id int PRIMARY KEY, router_id int NOT NULL REFERENCES router, name text);
    CREATE TABLE worker (id int PRIMARY KEY, nationalidnumber text, name text, magic text);
    INSERT INTO member (username, first_name, last_name) VALUES ('ann', '', ''), ('bo', 'Bo', 'Ek');
    INSERT INTO guest VALUES (1, 'Ms.', 'Eva', 'Lund');
    INSERT INTO staff (name, email) VALUES ('Cy', 'cy@example.com');
    INSERT INTO kind VALUES (1, 'net', 'rack'), (2, 'net', 'cable');
    INSERT INTO router VALUES (1, '192.0.2.7'), (2, '192.0.2.8');
    INSERT INTO socket VALUES (1, 1, 'eth0'), (2, 2, 'eth0');
    INSERT INTO worker VALUES (1, '123', NULL, '$2b$10$madeup')`,
  );
  await create("staff", { email: "di@example.com" });
  const expected = {
    member: ["ann", "bo"],
    guest: ["Eva Lund"],
    staff: ["Cy", "di@example.com"],
    kind: ["rack", "cable"],
    router: ["192.0.2.7", "192.0.2.8"],
    socket: ["192.0.2.7 · eth0", "192.0.2.8 · eth0"],
    worker: ["#1"],
  };
  for (const [key, titles] of Object.entries(expected)) expect(await titlesOf(key)).toEqual(titles);
  expect(secrets).toEqual([{ table: "t.worker", column: "magic" }]);

  await elsewhere("UPDATE t.worker SET name = 'Fay'");
  await adopt("t");
  expect(await titlesOf("worker")).toEqual(["Fay"]);
});

test("owned lines are out of the navigation until a blueprint says otherwise", async () => {
  await define(
    { key: "bill", fields: [{ key: "name", type: "text" }] },
    {
      key: "row",
      fields: [
        { key: "bill", type: "reference", to: "bill", required: true, onDelete: "cascade", reverse: "rows" },
      ],
    },
  );
  const shown = async () => [(await summaryOf("bill"))?.navigation, (await summaryOf("row"))?.navigation];
  expect(await shown()).toEqual([true, false]);
  const { change } = await define({ key: "bill", navigation: false }, { key: "row", navigation: true });
  expect([await shown(), (await exported("bill")).navigation]).toEqual([[false, true], false]);
  await undoChange(admin, String(change));
  expect(await shown()).toEqual([true, false]);
});

test("the designer can preview a table that has no key", async () => {
  await adoptNew("k", "CREATE TABLE reading (level int); INSERT INTO reading VALUES (4)");
  expect((await previewRecord(admin, "reading", { values: {} })).values).toMatchObject({ level: null });
  expect(await titlesOf("reading")).toEqual(["#4"]);
});

test("a user's form has only the profile as a row, and a folder's does not have its articles", async () => {
  await adoptNew(
    "press",
    `CREATE TABLE press_user (id int PRIMARY KEY, name text); CREATE TABLE folder (id int PRIMARY KEY, name text);
    CREATE TABLE bio (id int PRIMARY KEY, user_id int NOT NULL UNIQUE REFERENCES press_user ON DELETE CASCADE, age int);
    CREATE TABLE story (id int PRIMARY KEY, title text, user_id int REFERENCES press_user ON DELETE CASCADE,
      folder_id int REFERENCES folder ON DELETE CASCADE);
    CREATE TABLE vote (id int PRIMARY KEY, stars int, user_id int REFERENCES press_user ON DELETE CASCADE,
      story_id int REFERENCES story ON DELETE CASCADE)`,
  );
  expect((await exported("press_user")).form).toEqual({ inlines: ["bio"] });
  expect((await exported("folder")).form).toEqual({ inlines: [] });
  expect((await exported("story")).form).toBeUndefined();

  await elsewhere(
    "INSERT INTO press.press_user VALUES (1, 'Ann'); INSERT INTO press.story VALUES (1, 'Tea', 1)",
  );
  await duplicateRecord(admin, "press_user", "1", { values: { id: 2 } });
  expect((await list("story")).items).toHaveLength(1);
});

test("the tab of a link table comes after the others", async () => {
  await adoptNew(
    "tabs",
    `CREATE TABLE cook (id int PRIMARY KEY); CREATE TABLE dish (id int PRIMARY KEY);
    CREATE TABLE cook_dish (cook_id int REFERENCES cook, dish_id int REFERENCES dish, PRIMARY KEY (cook_id, dish_id));
    CREATE TABLE shift (id int PRIMARY KEY, cook_id int REFERENCES cook)`,
  );
  const cook = await describeModel(admin, "cook", english);
  expect(cook.relations.map(({ key }) => key)).toEqual(["shift", "cook_dish"]);
});
