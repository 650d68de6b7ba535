import { beforeAll, expect, it } from "vitest";
import { outcome, reads, text, userWith } from "../../../testing/grants";
import { admin, createMany, define, queriesDuring, titles, useSite } from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import { type DuplicatesRequest, findDuplicates } from "./duplicates";

useSite();

const ALIKE = [
  ["Łódź Müller", "muller, LODZ"],
  ["A.C.M.E. Ltd.", "acme ltd", "Ltd Acme"],
  ["Pat O’Brien", "OBrien Pat"],
  ["Mc Donald John", "McDonald John", "John McDonald"],
  ["Иван Петров", "петров иван"],
];
const SIMILAR = [
  ["Jon Smyth", "John Smith"],
  ["Philipp Meier", "Meyer, Philip"],
];
const UNLIKE = ["Amy", "May", "Order 12", "Order 21", "Order 112", "王伟", "李娜", "!!!", "???", null, null];

beforeAll(async () => {
  await define({
    key: "person",
    fields: [
      text("name"),
      { key: "email", type: "email" },
      { key: "born", type: "date" },
      { key: "extra", type: "json" },
    ],
  });
  const more: Record<string, object> = {
    Amy: { email: "a.b@example.com", born: "1990-01-02" },
    May: { email: "A.B@example.com", born: "1990-02-01" },
    "Order 12": { email: "b.a@example.com" },
  };
  const names = [...ALIKE.flat(), ...SIMILAR.flat(), ...UNLIKE];
  await createMany(
    "person",
    names.map((name) => ({ name, ...more[String(name)] })),
  );
});

async function groups(request: DuplicatesRequest = {}, actor = admin, model = "person") {
  return (await findDuplicates(actor, model, request)).items.map(({ records }) => titles(records)).sort();
}

it("groups titles whatever their case, accents, punctuation, spacing and word order", async () => {
  expect(await groups()).toEqual(ALIKE.toSorted());
  expect(await groups({ similar: true })).toEqual([...ALIKE, ...SIMILAR].sort());
});

it("groups by chosen fields, all of which must be alike", async () => {
  expect(await groups({ by: ["email"] })).toEqual([["Amy", "May"]]);
  expect(await groups({ by: ["email", "born"] })).toEqual([]);
  expect(await groups({ by: ["name", "born"] })).toEqual(ALIKE.toSorted());
});

it("pages, with as many queries for any page", async () => {
  const first = await findDuplicates(admin, "person", { limit: 3 });
  const second = await findDuplicates(admin, "person", { limit: 3, cursor: String(first.next) });
  expect([first.total, second.total, second.next]).toEqual([5, 5, null]);
  expect([...first.items, ...second.items].map(({ records }) => titles(records)).sort()).toEqual(
    ALIKE.toSorted(),
  );
  const count = async (limit: number) => (await queriesDuring(() => groups({ limit }))).length;
  expect(await count(5)).toBe(await count(1));
});

it("keeps to the filter, the search and the user's rights", async () => {
  expect(await groups({ filter: "name != 'Ltd Acme'", search: "ltd" })).toEqual([ALIKE[1].slice(0, 2)]);
  const { actor } = await userWith([reads("person", { where: "contains(name, 'Pat')", hide: ["email"] })]);
  expect(await groups({}, actor)).toEqual([ALIKE[2]]);
  expect(await outcome(groups({ by: ["email"] }, actor))).toBe("400 by: unknown_field");
});

it("refuses what it cannot compare", async () => {
  expect(await outcome(groups({ by: ["extra"], cursor: "x", limit: 0 }))).toBe(
    "400 by: not_comparable, limit: bad_limit, cursor: bad_cursor",
  );
  expect(await outcome(groups({ by: Array(9).fill("name") }))).toBe("400 by: too_many_compared");
});

it("counts a large group and names its first few, in an adopted table too", async () => {
  await adoptNew(
    "legacy",
    `CREATE TABLE city (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), name text);
     INSERT INTO city (name) SELECT 'Oslo' FROM generate_series(1, 30)`,
  );
  const { items } = await findDuplicates(admin, "city");
  expect(items.map(({ count, records }) => [count, records.length])).toEqual([[30, 10]]);
});
