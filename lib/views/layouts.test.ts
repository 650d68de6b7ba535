import { describe, expect, it } from "vitest";
import { computed, reads, text, to, userWith } from "../../testing/grants";
import { admin, define, defineFields, english, refused, useSite } from "../../testing/site";
import { exported } from "../../testing/tables";
import { readLayout, writeLayout } from "../models/layouts";
import { changeView, createView, getView, listViews } from ".";

useSite();

const LAYOUTS = [
  { type: "table", groupBy: "status" },
  { type: "board", by: "size" },
  { type: "calendar", start: "starts", end: "ends" },
  { type: "timeline", start: "starts", end: "grace", by: "status" },
  { type: "gallery", image: "photo" },
  { type: "tree", by: "parent" },
] as const;

const defineJobs = (key: string, layouts: readonly { type: string }[] = []) =>
  define({
    key,
    fields: [
      text("name"),
      { key: "status", type: "choice", options: [{ key: "open" }, { key: "done" }] },
      ...["starts", "ends"].map((day) => ({ key: day, type: "date" })),
      { key: "photo", type: "file" },
      to(key, { key: "parent" }),
      to("user"),
      computed("size", 'if(starts = ends, "short", "long")'),
      computed("grace", "starts"),
    ],
    views: layouts.map((layout) => ({ key: layout.type, layout })),
  });

const layoutsOf = async (key: string) => (await exported(key)).views.map(({ layout }: any) => layout);

describe("a view's layout", () => {
  it("is exported as it was written, has an address, and follows a rename", async () => {
    await defineJobs("job", LAYOUTS);
    expect(await layoutsOf("job")).toEqual(LAYOUTS);
    expect(LAYOUTS.map((layout) => readLayout(writeLayout(layout)))).toEqual(LAYOUTS);
    const { id } = await createView(admin, "job", { label: "Mine", layout: LAYOUTS[2] }, english);
    await defineFields("job", { key: "begins", renamedFrom: "starts" });
    const renamed = { type: "calendar", start: "begins", end: "ends" };
    expect([(await layoutsOf("job"))[2], (await getView(admin, "job", id, english)).layout]).toEqual([
      renamed,
      renamed,
    ]);
    expect((await changeView(admin, "job", id, { layout: null }, english)).layout).toBeUndefined();
  });

  it.each([
    [{ type: "map" }, "layout.type: expected_one_of"],
    [{ type: "board" }, "layout.by: layout_needs_field"],
    [{ type: "board", by: "stats" }, "layout.by: unknown_field"],
    [{ type: "board", by: "name" }, "layout.by: layout_field_unfit"],
    [{ type: "calendar", start: "size" }, "layout.start: layout_field_unfit"],
    [{ type: "gallery", image: "photo", by: "status" }, "layout.by: unknown_property"],
    [{ type: "tree", by: "user" }, "layout.by: layout_field_unfit"],
  ])("is refused as %j", async (layout, problem) => {
    await defineJobs("task");
    for (const shared of [false, true]) {
      expect(
        (await refused(createView(admin, "task", { label: "Bad", shared, layout }, english))).summary,
      ).toEqual([problem]);
    }
  });

  it("holds back the removal of a field that it needs if it is shared, and otherwise does without", async () => {
    await defineJobs("chore", [{ type: "timeline", start: "starts", end: "ends", by: "status" } as const]);
    const { id } = await createView(admin, "chore", { label: "Mine", layout: LAYOUTS[4] }, english);
    const remove = (...keys: string[]) =>
      defineFields("chore", ...keys.map((key) => ({ key, remove: true })));
    expect((await refused(remove("size", "ends"))).code).toBe("in_use");
    await remove("status", "photo");
    expect(await layoutsOf("chore")).toEqual([{ type: "timeline", start: "starts", end: "ends" }]);
    const { layout, problems } = await getView(admin, "chore", id, english);
    expect([layout, problems]).toMatchObject([undefined, [{ code: "layout_field_gone" }]]);
  });

  it("names no field that its reader may not see", async () => {
    await defineJobs("errand", [LAYOUTS[2], LAYOUTS[4]]);
    const { actor } = await userWith([reads("errand", { hide: ["ends", "photo"] })]);
    const views = await listViews(actor, english, "errand");
    expect(views.map(({ layout, problems }) => [layout, problems.length])).toEqual([
      [{ type: "calendar", start: "starts" }, 1],
      [undefined, 1],
    ]);
    expect(JSON.stringify(views)).not.toMatch(/ends|photo/i);
    expect(
      (await refused(createView(actor, "errand", { label: "Try", layout: LAYOUTS[4] }, english))).code,
    ).toBe("unknown_field");
  });
});
