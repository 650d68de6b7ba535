import { expect, test } from "vitest";
import {
  admin,
  define,
  defineFields,
  english,
  history,
  list,
  read,
  update,
  useSite,
} from "../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../testing/tables";
import { upgradeSite } from "../../server/upgrade";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { toBlueprint } from "../export";
import { listChanges } from "../log";
import { surveyTables } from "./survey";

useSite();

const fieldsOf = async (key: string) => Object.keys((await exported(key)).fields);

test("secret columns become no field, no id and no title, and the answer names them", async () => {
  const { models, secrets, skipped } = await adoptNew(
    "a",
    `CREATE TABLE member (id int PRIMARY KEY, ssn text, login text, password text NOT NULL, sort_key text);
    CREATE TABLE authtoken_token (key varchar(40) PRIMARY KEY, member_id int NOT NULL UNIQUE REFERENCES member);
    CREATE TABLE invite (token text PRIMARY KEY, note text);
    CREATE TABLE visit (id int PRIMARY KEY, came_by text REFERENCES invite, used text REFERENCES authtoken_token);
    CREATE TABLE django_session (session_key text PRIMARY KEY, session_data text, expire_date timestamptz);
    CREATE TABLE schema_migrations (version text PRIMARY KEY);
    CREATE TABLE migrations (id int PRIMARY KEY, species text);
    INSERT INTO member VALUES (1, '000-00-0000', 'ann', 'hush-1', 'a'); INSERT INTO authtoken_token VALUES ('hush-2', 1);
    INSERT INTO invite VALUES ('hush-3', 'For Bo'); INSERT INTO visit VALUES (1, 'hush-3', 'hush-2');
    INSERT INTO django_session VALUES ('hush-4', 'hush-5', now())`,
  );
  expect(skipped.map(({ table }) => table)).toEqual(["a.django_session", "a.invite", "a.schema_migrations"]);
  expect(secrets.map(({ table, column }) => `${table}.${column}`)).toEqual([
    "a.authtoken_token.key",
    "a.member.password",
    "a.visit.came_by",
  ]);
  expect(await fieldsOf("member")).toEqual(["id", "ssn", "login", "sort_key"]);
  expect((await list("member")).items[0].title).toBe("ann");
  expect((await surveyTables(admin, undefined, english)).items).toContainEqual(
    expect.objectContaining({ table: "a.invite", state: "skipped", optional: true }),
  );

  const named = await adopt("a", { tables: ["invite", "django_session"] });
  await update("member", "1", { login: "anna" });
  for (const { key } of [...models, ...named.models]) {
    expect(JSON.stringify(await list(key)), key).not.toContain("hush");
    expect((await list(key, { search: "hush" })).items, key).toEqual([]);
  }
  expect(JSON.stringify(await elsewhere("SELECT * FROM fieldhouse_data.snapshots"))).not.toContain("hush");
});

test("an audit table's copies of other rows are secret", async () => {
  const { secrets } = await adoptNew(
    "trail",
    `CREATE TABLE versions (id int PRIMARY KEY, whodunnit text, object text, object_changes jsonb);
    CREATE TABLE reversion_version (id int PRIMARY KEY, serialized_data text, object_repr text);
    CREATE TABLE exhibit (id int PRIMARY KEY, object text, changes text)`,
  );
  expect(secrets.map(({ column }) => column).sort()).toEqual(["object", "object_changes", "serialized_data"]);
});

test("one that an administrator adds stays, and one that the table gains stays out", async () => {
  await defineFields("member", { key: "password", column: "password", type: "text" });
  await elsewhere("ALTER TABLE a.member ADD api_key text");
  expect((await adopt("a", { tables: ["member"] })).secrets).toEqual([
    { table: "a.member", column: "api_key" },
  ]);
  expect((await read("member", "1")).password).toBe("hush-1");
  expect(await fieldsOf("member")).not.toContain("api_key");
});

test("an upgrade takes them out of an earlier site, once, as a change that can be undone", async () => {
  await elsewhere(`CREATE SCHEMA b; CREATE TABLE b.pass (token text PRIMARY KEY); INSERT INTO b.pass VALUES ('hush-6');
    CREATE TABLE b.clerk (id int PRIMARY KEY, national_id text, job text); INSERT INTO b.clerk VALUES (1, '123', 'Cook')`);
  await adopt("b");
  await define(
    {
      key: "member",
      title: "password",
      fields: [
        { key: "hint", type: "computed", formula: "left(password, 5)" },
        { key: "loud", type: "computed", formula: "upper(hint)" },
        { key: "remark", type: "text", visibleWhen: "password != ''" },
      ],
      rules: [{ key: "long", type: "check", formula: "password != 'x'" }],
      views: [{ key: "weak", filter: "password = 'x'" }],
    },
    { key: "clerk", title: "national_id" },
    {
      key: "pass",
      table: { schema: "b", name: "pass", key: ["token"] },
      fields: [{ key: "token", column: "token", type: "text" }],
    },
    {
      key: "gate",
      fields: [
        { key: "name", type: "text" },
        { key: "pass", type: "reference", to: "pass" },
      ],
    },
  );
  const grants = [
    { model: "member", actions: ["read"], where: "password != ''" },
    { model: "member", actions: ["update"] },
    { model: "gate", actions: ["read"] },
  ];
  await applyBlueprint(admin, { roles: [{ key: "guard", grants }] });
  await update("member", "1", { remark: "Kept" });
  const before = toBlueprint(await getCatalog(admin));
  await elsewhere(`UPDATE fieldhouse.definitions SET document = (document::jsonb || '{"format": 2}')::text`);

  await upgradeSite();
  expect(await read("member", "1")).toEqual({
    id: 1,
    ssn: "000-00-0000",
    login: "anna",
    sort_key: "a",
    remark: "Kept",
  });
  expect(JSON.stringify([await list("member"), await history("member", "1")])).not.toMatch(/hush/i);
  expect(JSON.stringify(await elsewhere("SELECT * FROM fieldhouse_data.snapshots"))).not.toContain("hush");
  expect([await exported("pass"), await fieldsOf("gate")]).toEqual([undefined, ["name"]]);
  expect((await list("clerk")).items[0].title).toBe("Cook");

  const [{ change, steps }] = (await listChanges(admin)).items;
  expect(steps).toContainEqual({ action: "removeField", model: "member", field: "password" });
  await undoChange(admin, change);
  await upgradeSite();
  expect(toBlueprint(await getCatalog(admin))).toEqual(before);
});

test("an upgrade takes them out although the site has a fault, or a field would be left unfillable", async () => {
  await adoptNew("c", "CREATE TABLE porter (id int PRIMARY KEY, pwd text)");
  await defineFields(
    "porter",
    { key: "pwd", column: "pwd", type: "text" },
    { key: "size", type: "integer", required: true, readOnly: true, defaultFormula: "length(pwd)" },
  );
  await elsewhere("INSERT INTO c.porter VALUES (1, 'hush-7')");
  // A table cannot have drafts, so every plan for this site has a problem.
  await elsewhere(`UPDATE fieldhouse.definitions SET document = replace(
    (document::jsonb || '{"format": 2}')::text, '"key": "clerk"', '"key": "clerk", "drafts": true')`);
  await upgradeSite();
  expect(await read("porter", "1")).toEqual({ id: 1, size: null });
});
