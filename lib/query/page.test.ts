import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import {
  column,
  create,
  createMany,
  define,
  defineFields,
  list,
  queriesDuring,
  refused,
  remove,
  useSite,
} from "../../testing/site";
import { limits } from "../limits";
import type { ListRequest } from "../records/read";

useSite();

describe("paging through ties and empties", () => {
  const rows = fc.sample(
    fc.record({
      a: fc.constantFrom(null, -1, 0, 2),
      b: fc.constantFrom(null, "x", "y"),
      c: fc.constantFrom(null, "2026-01-01", "2026-01-02"),
    }),
    37,
  );
  let ids: string[];

  beforeAll(async () => {
    await defineFields(
      "row",
      { key: "a", type: "integer" },
      { key: "b", type: "text" },
      { key: "c", type: "date" },
    );
    ids = await createMany("row", rows);
  });

  function expectedOrder(sort: { key: "a" | "b" | "c"; descending: boolean }[]) {
    const compare = (left: number, right: number) => {
      for (const { key, descending } of sort) {
        const [x, y] = [rows[left][key], rows[right][key]];
        if (x === y) continue;
        if (x === null || y === null) return x === null ? 1 : -1;
        return x < y !== descending ? -1 : 1;
      }
      return sort[0]?.descending ? right - left : left - right;
    };
    return [...rows.keys()].sort(compare).map((index) => ids[index]);
  }

  async function walk(request: ListRequest, direction: "next" | "previous") {
    const pages = [await list("row", request)];
    for (let cursor; (cursor = pages.at(-1)![direction]);) {
      pages.push(await list("row", { ...request, cursor }));
    }
    return direction === "next" ? pages : pages.reverse();
  }

  it("gives every record once and in order, forwards, backwards and from the end", async () => {
    const key = fc.record({ key: fc.constantFrom("a", "b", "c"), descending: fc.boolean() });
    const idsOf = (pages: { items: { id: string }[] }[]) =>
      pages.flatMap(({ items }) => items.map(({ id }) => id));
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(key, { selector: ({ key }) => key }),
        fc.integer({ min: 2, max: 13 }),
        async (keys, limit) => {
          const request = {
            sort: keys.map(({ key, descending }) => (descending ? "-" : "") + key).join(","),
            limit,
          };
          const forwards = await walk(request, "next");
          expect(idsOf(forwards)).toEqual(expectedOrder(keys));
          expect(forwards[0].previous).toBeNull();
          const backwards = await walk({ ...request, cursor: forwards.at(-1)!.previous! }, "previous");
          expect(backwards.map(({ items }) => items)).toEqual(
            forwards.slice(0, -1).map(({ items }) => items),
          );
          expect(idsOf(await walk({ ...request, cursor: forwards[0].last! }, "previous"))).toEqual(
            expectedOrder(keys),
          );
        },
      ),
      { numRuns: 40 },
    );
  });

  it("refuses a cursor that is damaged or from another sort", async () => {
    const { next } = await list("row", { sort: "a", limit: 2 });
    for (const request of [
      { sort: "b", cursor: next! },
      { sort: "a", cursor: `x${next}` },
      { cursor: "\u0000" },
    ]) {
      expect(await refused(list("row", request))).toMatchObject({ status: 400, path: "cursor" });
    }
  });

  it("reports a bad filter, sort, field and limit together, with positions", async () => {
    const { status, problems } = await refused(
      list("row", { filter: "a = ", sort: "a,-nope", fields: ["z"], limit: 501 }),
    );
    expect(status).toBe(400);
    expect(problems.map(({ path, position }) => [path, position])).toEqual([
      ["filter", 4],
      ["sort", 3],
      ["fields", undefined],
      ["limit", undefined],
    ]);
    expect(await refused(list("row", { filter: "a + 1" }))).toMatchObject({
      status: 400,
      code: "formula_wrong_result",
    });
  });
});

it("goes on from a record that has since been deleted, and from a very long text", async () => {
  await defineFields("essay", { key: "text", type: "longText" });
  const ids = await createMany(
    "essay",
    ["a", "b", "c"].map((letter) => ({ text: letter.repeat(100_000) })),
  );
  const { next } = await list("essay", { sort: "text", limit: 1 });
  await remove("essay", ids[0]);
  expect(next!.length).toBeLessThan(1000);
  expect((await list("essay", { sort: "text", cursor: next! })).items.map(({ id }) => id)).toEqual(
    ids.slice(1),
  );
});

it("costs the same queries for 5 rows as for 500, references and lookups included", async () => {
  await define(
    { key: "country", fields: [{ key: "name", type: "text" }] },
    {
      key: "city",
      title: 'name & ", " & country.name',
      fields: [
        { key: "name", type: "text" },
        { key: "country", type: "reference", to: "country" },
      ],
    },
    {
      key: "shop",
      fields: [
        { key: "city", type: "reference", to: "city" },
        { key: "country", type: "computed", formula: "city.country" },
      ],
    },
  );
  const countries = await createMany(
    "country",
    Array.from({ length: 500 }, (_, index) => ({ name: `Country ${index}` })),
  );
  const cities = await createMany(
    "city",
    countries.map((country) => ({ name: "Town", country })),
  );
  await createMany(
    "shop",
    cities.map((city) => ({ city })),
  );
  const cost = async (limit: number) =>
    (
      await queriesDuring(async () =>
        expect((await list("shop", { limit, sort: "-country", count: "fast" })).items).toHaveLength(limit),
      )
    ).length;
  expect([await cost(5), await cost(500)]).toEqual([3, 3]);
  expect((await column("shop", "city", { limit: 1 }))[0].title).toBe("Town, Country 0");
});

it("counts exactly up to a cap, and says when it has only estimated", async () => {
  await defineFields("grain", { key: "n", type: "integer" });
  await createMany(
    "grain",
    Array.from({ length: limits.exactCount + 5 }, (_, n) => ({ n })),
  );
  expect((await list("grain", { count: "fast", filter: "n < 70" })).count).toEqual({
    value: 70,
    exact: true,
  });
  expect((await list("grain", { count: "exact" })).count).toEqual({
    value: limits.exactCount + 5,
    exact: true,
  });
  expect((await list("grain", { count: "fast" })).count).toEqual({
    value: expect.toSatisfy((value) => value > limits.exactCount),
    exact: false,
  });
});

describe("search", () => {
  const found = (search: string) => column("place", "name", { search });

  beforeAll(async () => {
    const kind = {
      key: "kind",
      type: "choice",
      options: [{ key: "k1", label: { en: "Harbour", pl: "Port" } }],
    };
    await defineFields("place", { key: "name", type: "text" }, { key: "note", type: "longText" }, kind);
    await create("place", { name: "Łódź Fabryczna", note: "old station", kind: "k1" });
    await create("place", { name: "Station Straße", note: "100% old_town!" });
    await create("place", { name: "Москва", note: "C:\\temp" });
  });

  it.each([
    ["lodz", ["Łódź Fabryczna"]],
    ["Ło\u0301dz", ["Łódź Fabryczna"]],
    ["STRASSE", ["Station Straße"]],
    ["москва", ["Москва"]],
    ["station old", ["Łódź Fabryczna", "Station Straße"]],
    ['"old station"', ["Łódź Fabryczna"]],
    ['"fabryczna old"', []],
    ["%", ["Station Straße"]],
    ["％", ["Station Straße"]],
    ["_", ["Station Straße"]],
    ["!", ["Station Straße"]],
    ["\\", ["Москва"]],
    ["'", []],
  ])("for %s", async (search, names) => {
    expect(await found(search)).toEqual(names);
  });

  it("refuses U+0000", async () => {
    expect(await refused(found("a\u0000"))).toMatchObject({ status: 400, path: "search" });
  });

  it("follows the definitions at once", async () => {
    await define({ key: "place", list: { search: ["kind"] } });
    expect([await found("port"), await found("lodz")]).toEqual([["Łódź Fabryczna"], []]);
  });
});
