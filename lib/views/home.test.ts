import { beforeAll, expect, it } from "vitest";
import { admin, english, refused, useSite } from "../../testing/site";
import { roleTag } from "../models/roles";
import { applyBlueprint, getCatalog, undoChange } from "../schema/apply";
import { toBlueprint } from "../schema/export";
import { listViews } from ".";
import { homeViews } from "./home";

useSite();

const apply = (blueprint: object) => applyBlueprint(admin, { format: 1, ...blueprint });
const homeOf = async (role: string) =>
  toBlueprint(await getCatalog(admin))
    .roles?.find(({ key }) => key === role)
    ?.home?.map(({ model, view, show }) => `${model}.${view} ${show}`);
const item = (view: string, show?: string, model = "job") => ({ model, view, show });

async function shownTo(...keys: string[]) {
  const catalog = await getCatalog(admin);
  const roles = keys.map((key) => String(roleTag(catalog, key)));
  const shown = homeViews(catalog, roles, await listViews({ ...admin, roles }, english));
  return Object.values(shown).map((views) => views.map(({ id }: { id: string }) => id).join(" "));
}

beforeAll(async () => {
  const fields = [
    { key: "days", type: "integer" },
    { key: "cost", type: "integer" },
  ];
  const views = [
    { key: "late", filter: "days > 9", chart: { type: "number" } },
    { key: "dear", filter: "cost > 9" },
    { key: "spent", chart: { type: "number", total: "sum:cost" } },
  ];
  const everything = [item("dear"), item("late"), item("spent", "chart"), item("all", "count", "wage")];
  await apply({
    models: [
      { key: "job", fields, views },
      { key: "wage", fields, views: [{ key: "all" }] },
    ],
    roles: [
      { key: "fitter", grants: [{ model: "job", actions: ["read"], hide: ["cost"] }], home: everything },
      {
        key: "buyer",
        grants: [{ model: "job", actions: ["read"] }],
        home: [item("late", "chart"), item("late")],
      },
      { key: "guest", grants: [{ model: "job", actions: ["read"] }] },
    ],
  });
});

it("shows no view, count or chart that the grants hide", async () => {
  expect(await shownTo("fitter")).toEqual(["late", "", ""]);
});

it("joins the homes of several roles, and adds the usual one for a role that has none", async () => {
  expect(await shownTo("buyer")).toEqual(["late", "late", ""]);
  expect(await shownTo("buyer", "fitter")).toEqual(["dear late", "spent late", ""]);
  expect(await shownTo("guest")).toEqual(["late dear", "", "late spent"]);
  expect(await shownTo("guest", "buyer")).toEqual(["late dear", "late", "spent"]);
});

it("names what is wrong with an item", async () => {
  const codeOf = async (one: unknown) =>
    (await refused(apply({ roles: [{ key: "guest", home: [one] }] }))).code;
  expect(await codeOf(item("lat"))).toBe("home_unknown_view");
  expect(await codeOf(item("late", "count", "jobs"))).toBe("unknown_target");
  expect(await codeOf(item("dear", "chart"))).toBe("home_no_chart");
  expect(await codeOf(item("dear", "table"))).toBe("expected_one_of");
  expect(await codeOf({ model: "job" })).toBe("home_needs");
});

it("follows renames, lets go of what is removed, and gets it back by an undo", async () => {
  expect((await applyBlueprint(admin, toBlueprint(await getCatalog(admin)))).steps).toEqual([]);
  await apply({
    models: [{ key: "task", renamedFrom: "job", views: [{ key: "slow", renamedFrom: "late" }] }],
  });
  expect(await homeOf("buyer")).toEqual(["task.slow chart", "task.slow count"]);
  await apply({ models: [{ key: "task", views: [{ key: "slow", chart: null }] }] });
  expect(await homeOf("buyer")).toEqual(["task.slow count"]);
  const { change } = await apply({ models: [{ key: "task", views: [{ key: "slow", remove: true }] }] });
  expect(await homeOf("buyer")).toBeUndefined();
  await undoChange(admin, String(change));
  expect(await homeOf("buyer")).toEqual(["task.slow count"]);
});
