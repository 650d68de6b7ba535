import { beforeAll, describe, expect, it } from "vitest";
import { query } from "../../testing/archives";
import { admin, column, create, createMany, define, refused, useSite } from "../../testing/site";
import { adoptNew } from "../../testing/tables";
import { badCells, importInto } from "../../testing/transfer";
import { matchOrCreate } from "../records/operations/match";
import { comparableText } from "./text";

useSite();

const [COMPOSED, DECOMPOSED] = ["Ren\u00e9", "Rene\u0301"];

beforeAll(() =>
  define(
    {
      key: "person",
      fields: [
        { key: "name", type: "text", unique: true },
        { key: "email", type: "email", unique: true },
        { key: "notes", type: "longText" },
        { key: "aliases", type: "textList" },
      ],
    },
    {
      key: "seat",
      fields: [
        { key: "email", type: "email" },
        { key: "row", type: "integer" },
        { key: "holder", type: "reference", to: "person" },
      ],
      rules: [{ key: "one", type: "unique", fields: ["email", "row"] }],
    },
  ),
);

it("trims a line, composes all text, and keeps an address's case", async () => {
  const sent = { name: ` ${DECOMPOSED}\u00a0`, email: " Ann@EXAMPLE.test ", notes: ` ${DECOMPOSED}\n` };
  expect((await create("person", { ...sent, aliases: [` ${DECOMPOSED} `] })).values).toEqual({
    name: COMPOSED,
    email: "Ann@EXAMPLE.test",
    notes: ` ${COMPOSED}\n`,
    aliases: [COMPOSED],
  });
  expect((await create("person", { name: "  " })).values.name).toBeNull();
});

it("compares alike in JavaScript and in SQL", async () => {
  const spaces = Array.from({ length: 0xffff }, (_, code) => String.fromCharCode(code)).filter((sign) =>
    /\s/.test(sign),
  );
  const texts = [...spaces.map((space) => `${space}Av${space}`), DECOMPOSED, "ΟΔΟΣ@İ.gr", "v"];
  for (const form of ["text", "line", "email"] as const) {
    expect(await query(`SELECT fieldhouse.comparable_${form}(unnest($1::text[]))`, texts)).toEqual(
      texts.map((text) => comparableText(text, form)),
    );
  }
});

describe("another spelling", () => {
  it("is a duplicate, in a field and in a rule", async () => {
    const again = await refused(create("person", { name: `${DECOMPOSED} `, email: "ann@example.TEST" }));
    expect(again.summary).toEqual(["name: duplicate", "email: duplicate"]);
    await create("seat", { email: "żuk@example.test", row: 1 });
    expect((await refused(create("seat", { email: "ŻUK@example.test", row: 1 }))).code).toBe(
      "duplicate_together",
    );
  });

  it("is a duplicate in one batch, and under a race", async () => {
    const spellings = ["bo@example.test", "Bo@example.test", "BO@example.test", "bo@EXAMPLE.test"];
    const people = spellings.map((email) => ({ email }));
    expect((await refused(createMany("person", people))).code).toBe("duplicate");
    const results = await Promise.allSettled(people.map((values) => create("person", values)));
    expect(results.filter(({ status }) => status === "fulfilled")).toHaveLength(1);
  });

  it.each([
    `name = " ${DECOMPOSED} "`,
    `email = "ANN@example.test"`,
    `"ANN@example.test" = email`,
    `email in ["x@example.test", "ann@example.test "]`,
    `not (email != "ANN@example.test")`,
    `notes = " ${DECOMPOSED}\\n"`,
    `contains(aliases, "${DECOMPOSED}")`,
    `name != null and email = upper(email)`,
  ])("is found by %s", async (filter) => {
    expect(await column("person", "name", { filter })).toEqual([COMPOSED]);
  });

  it("is not another case of a name", async () => {
    expect(await column("person", "name", { filter: `name = "${COMPOSED.toUpperCase()}"` })).toEqual([]);
  });

  it("is matched, by the API and by an import", async () => {
    const values = { email: "ANN@example.test" };
    expect((await matchOrCreate(admin, "person", ["email"], { values })).isNew).toBe(false);
    const options = { match: ["email"] };
    expect(await importInto("person", "email,notes\nANN@example.test,new\n", options)).toMatchObject({
      created: 0,
      updated: 1,
    });
    const twice = importInto("person", "email\ncy@example.test\nCY@example.test\n", options);
    expect(JSON.stringify(await badCells(twice))).toContain("match_repeated");
    await importInto("seat", `row,holder\n7,${DECOMPOSED}\n`);
    expect(await column("seat", "holder", { filter: "row = 7" })).toMatchObject([{ title: COMPOSED }]);
  });

  it("is found in an adopted table", async () => {
    await adoptNew(
      "old",
      `CREATE TABLE guest (id serial PRIMARY KEY, name text, email text);
      INSERT INTO guest (name, email) VALUES ('${DECOMPOSED}', 'Dee@Example.test')`,
    );
    await define({ key: "guest", fields: [{ key: "email", type: "email" }] });
    for (const filter of [`name = "${COMPOSED} "`, `email = "dee@example.TEST"`]) {
      expect(await column("guest", "name", { filter })).toEqual([DECOMPOSED]);
    }
    const values = { email: "DEE@example.test", name: COMPOSED };
    expect((await matchOrCreate(admin, "guest", ["email", "name"], { values })).isNew).toBe(false);
  });
});
