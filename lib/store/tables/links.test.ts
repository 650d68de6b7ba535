import { afterAll, beforeAll, expect, test } from "vitest";
import { startRelay } from "../../../testing/relay";
import {
  admin,
  column,
  create,
  createDatabase,
  createMany,
  define,
  english,
  list,
  read,
  refused,
  update,
  useSite,
} from "../../../testing/site";
import { adopt, elsewhere } from "../../../testing/tables";
import { listChoices } from "../../records/forms/choices";
import { previewRecord } from "../../records/forms/form-state";
import { surveyTables } from "../../schema/adopt/survey";
import { getCatalog } from "../../schema/apply";
import { makeMissingLinks, renewLinks } from "../../server/links";
import { provideSettings } from "../../settings";

useSite();

const PASSWORD = "s3cr'et @pass";
const reader = `reader_${process.pid}`;
let other: Awaited<ReturnType<typeof createDatabase>>;
let relay: Awaited<ReturnType<typeof startRelay>>;

const linkWith = (password: string) =>
  provideSettings({
    FIELDHOUSE_LINK_OLD: Object.assign(new URL(relay.url), {
      username: reader,
      password: encodeURIComponent(password),
    }).href,
  });

beforeAll(async () => {
  other = await createDatabase();
  await elsewhere(
    `
    CREATE TYPE tier AS ENUM ('low', 'high');
    CREATE TABLE region (code tier PRIMARY KEY, name text);
    CREATE TABLE account (id int PRIMARY KEY, name text, balance numeric(9, 2), tier tier REFERENCES region, tiers tier[], spot point, opened timestamp);
    CREATE TABLE entry (account_id int REFERENCES account, place int, amount int, PRIMARY KEY (account_id, place));
    CREATE VIEW rich AS SELECT name FROM account WHERE balance > 2990;
    CREATE TABLE hidden (id int);
    INSERT INTO region VALUES ('low', 'Lowland'), ('high', 'Highland');
    INSERT INTO account SELECT n, 'Account ' || n, n, (ARRAY['low', 'high'])[n % 2 + 1]::tier, '{low}', '(1,2)', '2020-01-01' FROM generate_series(1, 3000) n;
    INSERT INTO entry SELECT id, place, 5 FROM account, generate_series(1, 2) place WHERE id < 100;
    CREATE ROLE ${reader} LOGIN PASSWORD 's3cr''et @pass';
    GRANT SELECT ON region, account, entry, rich TO ${reader};`,
    other.url,
  );
  relay = await startRelay(other.url);
  linkWith(PASSWORD);
});

afterAll(async () => {
  relay.close();
  await other.drop();
  await elsewhere(`DROP ROLE ${reader}`);
});

test("another server's tables are adopted read-only", async () => {
  const { models, skipped } = await adopt("public", { link: "OLD" });
  expect(models.map(({ key }) => key).sort()).toEqual(["account", "entry", "region", "rich"]);
  expect(skipped).toEqual([
    { table: "public.hidden", reason: "The database does not let Fieldhouse read it." },
  ]);
  expect(await read("account", "2")).toMatchObject({
    balance: "2.00",
    tier: { id: "low", title: "Lowland" },
    tiers: ["low"],
    spot: "(1,2)",
  });
  expect((await read("region", "high")).name).toBe("Highland");
  expect((await read("entry", "7,2")).amount).toBe(5);
  expect(await column("rich", "name")).toHaveLength(10);
  expect(
    await column("account", "id", { filter: 'tier = "high" and balance < 4', sort: "-balance" }),
  ).toEqual([3, 1]);
  expect((await refused(update("account", "2", { name: "X" }))).message).toBe(
    "Account is read-only, because it is on another server.",
  );
  expect((await refused(adopt("public", { link: "new" }))).message).toBe(
    "There is no link “new”: FIELDHOUSE_LINK_NEW is not set.",
  );
});

test("a page shows their columns with a fixed number of remote queries, however it is sorted or filtered", async () => {
  const lookup = (key: string, formula: string) => ({ key, type: "computed", formula });
  await define(
    {
      key: "ticket",
      fields: [
        { key: "number", type: "integer" },
        { key: "account", type: "reference", to: "account" },
        lookup("balance", "account.balance"),
        lookup("region", "account.tier.name"),
        lookup("booked", "sum(account.entry, amount)"),
      ],
    },
    { key: "memo", fields: [{ key: "text", type: "text" }] },
  );
  await createMany(
    "ticket",
    Array.from({ length: 300 }, (_, index) => ({ number: index, account: String(3000 - 7 * index) })),
  );
  expect((await refused(create("ticket", { account: "9999" }))).code).toBe("no_such_target");
  expect((await previewRecord(admin, "ticket", { values: { account: "5" } })).values).toMatchObject({
    balance: "5.00",
    region: "Highland",
    booked: 10,
  });
  expect((await listChoices(admin, "ticket", "account", { values: {}, search: "2999" })).items).toMatchObject(
    [{ id: "2999" }],
  );
  expect(await column("ticket", "balance", { sort: "balance", limit: 2 })).toEqual(["907.00", "914.00"]);

  const requests = [
    {},
    { sort: "-balance" },
    { sort: "account" },
    { sort: "region,number" },
    { sort: "booked" },
    { filter: "balance > 1000" },
    { filter: 'region = "Lowland" and booked = 0', sort: "-number" },
  ];
  for (const [model, request] of [
    ...requests.map((one) => ["ticket", one] as const),
    ["entry", { sort: "account_id" }] as const,
  ]) {
    const [few, many] = [
      await relay.queriesDuring(() => list(model, { ...request, limit: 2 })),
      await relay.queriesDuring(() => list(model, { ...request, limit: 100 })),
    ];
    expect(many.length, JSON.stringify(request)).toBe(few.length);
    expect(many.length, JSON.stringify(request)).toBeLessThan(10);
  }
  const plain = await relay.queriesDuring(() => list("ticket", { fields: ["account", "balance"] }));
  expect(plain).toEqual([expect.stringMatching(/WHERE .*id = ANY/)]);
});

test("when it is down, only what needs it fails, and names the link", async () => {
  for (const state of ["silent", "down"] as const) {
    relay.become(state);
    for (const work of [
      () => list("ticket"),
      () => create("ticket", { account: "1" }),
      () => surveyTables(admin, "old", english),
    ]) {
      expect(await refused(work())).toMatchObject({
        status: 503,
        message: "The linked server “old” is not answering.",
      });
    }
    expect((await list("ticket", { fields: ["number"] })).items).toHaveLength(50);
    await create("memo", { text: state });
  }
  relay.become("up");
  expect((await list("ticket")).items).toHaveLength(50);
});

test("its password follows the setting, and is in no definition or message", async () => {
  linkWith("wrong one");
  await renewLinks();
  const messages = [await refused(list("account")), await refused(adopt("public", { link: "old" }))];
  expect(messages.map(({ code }) => code)).toEqual(["link_away", "link_refused"]);
  linkWith(PASSWORD);
  await renewLinks();
  expect((await list("account")).items).toHaveLength(50);
  expect(
    JSON.stringify([
      messages,
      (await getCatalog(admin)).definitions,
      await surveyTables(admin, "old", english),
    ]),
  ).not.toMatch(/s3cr|wrong one/);

  // A command that is run with another address, or none, leaves the link to the server.
  linkWith("wrong one");
  await makeMissingLinks();
  provideSettings({ FIELDHOUSE_LINK_OLD: "" });
  await makeMissingLinks();
  await define({ key: "account", label: "Ledger account" });
  expect((await list("account")).items).toHaveLength(50);

  await renewLinks();
  expect((await refused(list("account"))).code).toBe("link_not_set");
  expect(await elsewhere("SELECT FROM pg_user_mappings")).toEqual([]);
});
