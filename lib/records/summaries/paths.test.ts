import { beforeAll, expect, it } from "vitest";
import { outcome, reads, text, to, userWith } from "../../../testing/grants";
import { admin, createMany, define, list, queriesDuring, useSite } from "../../../testing/site";
import { summarize, type SummaryRequest } from ".";

useSite();

const named = (value: any) => value?.title ?? value;
const summary = (request: SummaryRequest, actor = admin) => summarize(actor, "line", request);
const cells = async (request: SummaryRequest, actor = admin) =>
  (await summary(request, actor)).groups.map(({ value, split, count }) =>
    request.split ? [named(value), named(split), count] : [named(value), count],
  );

beforeAll(async () => {
  const options = ["a", "b", "c"].map((key) => ({ key }));
  await define(
    { key: "kind", fields: [text("name")] },
    { key: "tag", fields: [text("name")] },
    {
      key: "item",
      fields: [
        text("name"),
        text("maker"),
        to("kind"),
        { key: "since", type: "date" },
        { key: "tags", type: "references", to: "tag" },
      ],
    },
    {
      key: "line",
      fields: [
        to("item"),
        { key: "state", type: "choice", options },
        { key: "flags", type: "multiChoice", options },
        { key: "hands", type: "integer" },
        { key: "day", type: "date" },
      ],
    },
  );
  const [tools, toys] = await createMany("kind", [{ name: "Tools" }, { name: "Toys" }]);
  const [red, big, old] = await createMany("tag", [{ name: "Red" }, { name: "Big" }, { name: "Old" }]);
  const [saw, axe, top] = await createMany("item", [
    { name: "Saw", maker: "Ash", kind: tools, since: "2020-05-01", tags: [red, big, old] },
    { name: "Axe", maker: "Ash", kind: tools, since: "2021-05-01", tags: [red] },
    { name: "Top", maker: "Elm", kind: toys },
  ]);
  await createMany("line", [
    { item: saw, state: "a", flags: ["a", "b", "c"], hands: 1, day: "2026-01-05" },
    { item: saw, state: "b", flags: ["a"], hands: 2, day: "2026-02-05" },
    { item: axe, state: "a", hands: 3, day: "2026-02-06" },
    { item: top, state: "a", flags: ["a", "b"], hands: 10, day: "2026-03-01" },
    { state: "c" },
  ]);
});

it("groups by a path, and splits by another, in one query and one for each side's titles", async () => {
  expect(await cells({ by: "item.kind", split: "state" })).toEqual([
    ["Tools", "a", 2],
    ["Tools", "b", 1],
    ["Toys", "a", 1],
    [null, "c", 1],
  ]);
  expect(await cells({ by: "item.since", period: "year" })).toEqual([
    ["2020-01-01", 2],
    ["2021-01-01", 1],
    [null, 2],
  ]);
  expect(await cells({ by: "item.maker", split: "day", period: "quarter", filter: "item != null" })).toEqual([
    ["Ash", "2026-01-01", 3],
    ["Elm", "2026-01-01", 1],
  ]);
  const queries = await queriesDuring(() => summary({ by: "item.kind", split: "item.tags" }));
  expect(queries.filter((query) => query.includes("fieldhouse_data"))).toHaveLength(3);
});

it("states the rest as one group, in which a record counts once", async () => {
  const { groups, other } = await summary({ by: "item.tags", totals: ["avg:hands"], limit: 1 });
  expect(groups).toMatchObject([{ value: null, count: 2, totals: { "avg:hands": "10" } }]);
  expect(other).toMatchObject({ count: 3, totals: { "avg:hands": "2" } });
});

it("gives each group, and the rest, the filter that finds exactly its records", async () => {
  const paths = ["item.kind", "item.tags", "item.maker", "flags", "hands", "item.since", "item._created_by"];
  for (const [index, by] of paths.entries()) {
    const split = paths[(index + 2) % paths.length];
    const period = (...some: string[]) => (some.includes("item.since") ? ("year" as const) : undefined);
    for (const request of [
      { by, limit: 1, period: period(by) },
      { by, split, limit: 2, splitLimit: 2, period: period(by, split) },
    ]) {
      const { groups, other } = await summary(request);
      for (const { filter, count } of [...groups, ...(other ? [other] : [])]) {
        expect([filter, (await list("line", { filter })).items.length]).toEqual([filter, count]);
      }
    }
  }
});

it("reads a path through a hidden record as empty, and does not know a hidden field", async () => {
  const { actor } = await userWith([
    reads("line"),
    reads("kind"),
    reads("item", { where: "name != 'Top'", hide: ["maker"] }),
    reads("tag", { where: "name = 'Red'" }),
  ]);
  expect(await cells({ by: "item.kind", split: "item.tags" }, actor)).toEqual([
    ["Tools", "Red", 3],
    [null, null, 2],
  ]);
  expect(await outcome(summary({ by: "item.maker", split: "item.maker" }, actor))).toBe(
    "400 by: unknown_field, split: unknown_field",
  );
});

it.each<[SummaryRequest, string]>([
  [{ by: "item.nope" }, "by: unknown_field"],
  [{ by: "hands + 1" }, "by: unknown_field"],
  [{ by: "state.name" }, "by: formula_not_reference"],
  [{ split: "state" }, "by: bad_parameter"],
  [{ by: "state", split: "day" }, "period: period_wanted"],
  [{ by: "state", split: "flags", period: "day" }, "period: period_unwanted"],
  [{ by: "state", split: "flags", limit: 500, splitLimit: 51 }, "splitLimit: bad_split_limit"],
])("refuses %j", async (request, problems) => {
  expect(await outcome(summary(request))).toBe(`400 ${problems}`);
});
