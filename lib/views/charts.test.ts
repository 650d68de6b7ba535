import { beforeAll, expect, it } from "vitest";
import { computed, outcome, reads, text, to, userWith } from "../../testing/grants";
import { admin, define, defineFields, english, useSite } from "../../testing/site";
import { getView } from ".";
import { createPin, listPins } from "./pins";

useSite();

const chart = {
  ...{ type: "pivot", by: "item.since", period: "year", total: "sum:hands", compare: "year" },
  split: "sort.parent.parent",
};

beforeAll(() =>
  define(
    { key: "kind", fields: [text("name"), { key: "parent", type: "reference", to: "kind" }] },
    { key: "item", fields: [text("name"), to("kind"), { key: "since", type: "date" }] },
    {
      key: "line",
      fields: [to("item"), computed("sort", "item.kind"), { key: "hands", type: "integer" }],
      views: [{ key: "report", chart }],
    },
  ),
);

it("follows a rename at any step of a path, and holds back a removal", async () => {
  await createPin(admin, { model: "line", label: "Mine", chart }, english);
  await defineFields("kind", { key: "above", renamedFrom: "parent" });
  const renamed = { ...chart, split: "sort.above.above" };
  expect((await getView(admin, "line", "report", english)).chart).toEqual(renamed);
  expect(await listPins(admin, english)).toMatchObject([{ chart: renamed, problems: [] }]);
  expect(await outcome(defineFields("item", { key: "since", remove: true }))).toMatch(/in_use/);
});

it("is neither offered to nor taken from a user for whom a step is hidden", async () => {
  const { actor } = await userWith([reads("line"), reads("kind"), reads("item", { hide: ["since"] })]);
  expect((await getView(actor, "line", "report", english)).chart).toBeUndefined();
  const pin = { model: "line", label: "Mine", chart: { by: "item.since" } };
  expect(await outcome(createPin(actor, pin, english))).toBe("422 chart.by: unknown_field");
});

it.each([
  [{ by: "hands.name" }, "chart.by: chart_cannot_follow"],
  [{ by: "item", split: "hands" }, "chart.split: chart_cannot_group"],
  [{ by: "item", split: "item.name", splitPeriod: "day" }, "chart.split: chart_needs_date"],
  [{ split: "item" }, "chart.by: chart_needs_by"],
  [{ total: "sum:item.name" }, "chart.total: chart_total_form"],
])("refuses the chart %j", async (wrong, problem) => {
  const pin = { model: "line", label: "Wrong", chart: wrong };
  expect(await outcome(createPin(admin, pin, english))).toBe(`422 ${problem}`);
});
