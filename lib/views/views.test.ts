import { beforeAll, describe, expect, it } from "vitest";
import { archivePath, onNewSite, restoreFrom } from "../../testing/archives";
import {
  add,
  defineShops,
  edits,
  outcome,
  OWN_SHOP,
  reads,
  text,
  twoShops,
  userWith,
} from "../../testing/grants";
import {
  admin,
  createMany,
  define,
  defineFields,
  english,
  list,
  polish,
  refused,
  remove,
  update,
  useSite,
} from "../../testing/site";
import { adoptNew, elsewhere, exported } from "../../testing/tables";
import type { Actor } from "../access/actor";
import { limits } from "../limits";
import { listActivity } from "../records/history/activity";
import { saveRecord } from "../records/write";
import { applyBlueprint, getCatalog, undoChange } from "../schema/apply";
import { toBlueprint } from "../schema/export";
import { backup } from "../transfer/backup";
import { changeView, createView, deleteView, getView, listViews } from ".";
import { createPin, deletePin, listPins } from "./pins";

const defineTickets = (key: string, ...views: object[]) =>
  define({
    key,
    fields: [
      text("name"),
      { key: "status", type: "choice", options: [{ key: "open" }, { key: "done" }] },
      { key: "hours", type: "integer" },
      { key: "due", type: "date" },
      { key: "notes", type: "longText" },
    ],
    views,
  });

const selection = {
  label: { en: "Open tickets", pl: "Otwarte zgłoszenia" },
  filter: 'status = "open"',
  sort: "-hours",
  columns: ["name", "hours"],
  chart: { type: "line", by: "due", period: "month", total: "sum:hours" },
};

const open = { key: "open", ...selection };

const names = async (actor: Actor, model?: string) =>
  (await listViews(actor, english, model)).map(({ name }) => name);

describe("on one site", () => {
  useSite();
  beforeAll(async () => void (await defineShops()));

  describe("a shared view", () => {
    it("is a second face of one table, with its own filter, columns and translated name", async () => {
      await defineTickets("ticket", open);
      await createMany("ticket", [
        { name: "Leak", status: "open", hours: 1 },
        { name: "Roof", status: "open", hours: 8 },
        { name: "Door", status: "done", hours: 3 },
      ]);
      const [view] = await listViews(admin, polish, "ticket");
      expect(view).toMatchObject({ id: "open", shared: true, name: "Otwarte zgłoszenia" });
      const { items } = await list("ticket", { filter: view.filter, sort: view.sort, fields: view.columns });
      expect(items.map(({ values }) => values)).toEqual([
        { name: "Roof", hours: 8 },
        { name: "Leak", hours: 1 },
      ]);
      expect((await list("ticket")).items).toHaveLength(3);
    });

    it("is exported as it was written, and applying the export changes nothing", async () => {
      await defineTickets("copied", open, { key: "all" });
      expect((await exported("copied")).views).toEqual([open, { key: "all" }]);
      expect((await applyBlueprint(admin, toBlueprint(await getCatalog(admin)))).steps).toEqual([]);
    });

    it("follows a renamed field, option and model", async () => {
      await defineTickets("before", open);
      await define({
        key: "after",
        renamedFrom: "before",
        fields: [
          { key: "state", renamedFrom: "status", options: [{ key: "todo", renamedFrom: "open" }] },
          { key: "effort", renamedFrom: "hours" },
        ],
      });
      expect(await getView(admin, "after", "open", english)).toMatchObject({
        filter: 'state = "todo"',
        sort: "-effort",
        columns: ["name", "effort"],
        chart: { total: "sum:effort" },
      });
    });

    it("holds on to what its filter and chart need, and lets a column go until that is undone", async () => {
      await defineTickets("held", { ...open, sort: "name" });
      for (const key of ["status", "due", "hours"]) {
        const { code, message } = await refused(defineFields("held", { key, remove: true }));
        expect([code, message]).toEqual(["in_use", expect.stringContaining("the view Held › Open")]);
      }
      expect((await refused(defineFields("held", { key: "hours", type: "text" }))).code).toBe(
        "chart_cannot_total",
      );

      const { change } = await defineFields("held", { key: "name", remove: true });
      expect((await exported("held")).views).toEqual([{ ...open, sort: undefined, columns: ["hours"] }]);
      await undoChange(admin, change!);
      expect((await exported("held")).views).toEqual([{ ...open, sort: "name" }]);
    });

    it("is saved, changed and deleted as changes of definitions, which can be undone", async () => {
      await defineTickets("logged");
      const { id } = await createView(
        admin,
        "logged",
        { shared: true, label: "Long jobs", filter: "hours > 5" },
        english,
      );
      await changeView(admin, "logged", id, { label: { pl: "Długie" }, filter: null, sort: "due" }, english);
      const saved = [{ key: "long_jobs", label: { en: "Long jobs", pl: "Długie" }, sort: "due" }];
      expect((await exported("logged")).views).toEqual(saved);

      await deleteView(admin, "logged", id, english);
      expect(await names(admin, "logged")).toEqual([]);
      const { steps } = await undoChange(admin, String((await getCatalog(admin)).version));
      expect(steps).toMatchObject([{ action: "addView", model: "logged", view: "long_jobs" }]);
      expect((await exported("logged")).views).toEqual(saved);
    });

    it("gives away no hidden field and no closed model", async () => {
      await defineTickets("guarded", open, { key: "by_hours", filter: "hours > 5" });
      await define({ key: "sale", views: [{ key: "called", filter: 'customer.phone = "555"' }] });
      const { actor } = await userWith([reads("guarded", { hide: ["hours"] }), reads("sale")]);

      const seen = await listViews(actor, english);
      expect(seen.map(({ id }) => id)).toEqual(["open"]);
      expect(JSON.stringify(seen)).not.toContain("hours");
      expect(await outcome(getView(actor, "guarded", "by_hours", english))).toBe("404 : no_such_view");
      expect((await refused(listViews(actor, english, "ticket"))).status).toBe(403);
    });

    it("is an administrator's to save, change and delete", async () => {
      await defineTickets("theirs", open);
      const { actor } = await userWith([edits("theirs")]);
      for (const work of [
        () => createView(actor, "theirs", { shared: true, label: "Mine" }, english),
        () => changeView(actor, "theirs", "open", { label: "Mine" }, english),
        () => deleteView(actor, "theirs", "open", english),
      ]) {
        expect((await refused(work())).status).toBe(403);
      }
    });
  });

  it.each([
    [{ filter: "hours +" }, "filter"],
    [{ filter: "hours" }, "filter"],
    [{ sort: "huors" }, "sort"],
    [{ columns: ["huors"] }, "columns: unknown_field"],
    [{ chart: { type: "pie" } }, "chart.type"],
    [{ chart: { type: "bar" } }, "chart.by: chart_needs_by"],
    [{ chart: { type: "number", by: "status" } }, "chart.by: chart_needs_by"],
    [{ chart: { type: "line", by: "status" } }, "chart.by: chart_needs_date"],
    [{ chart: { by: "notes" } }, "chart.by: chart_cannot_group"],
    [{ chart: { total: "hours" } }, "chart.total: chart_total_form"],
    [{ chart: { total: "sum:name" } }, "chart.total: chart_cannot_total"],
    [{ colour: "red" }, "colour"],
  ])("refuses %j alike in a blueprint, a shared view and a personal one", async (given, problem) => {
    await defineTickets("checked");
    const inBlueprint = define({ key: "checked", views: [{ key: "bad", ...given }] });
    expect(await outcome(inBlueprint)).toContain(`422 models.checked.views.bad.${problem}`);
    for (const shared of [true, false]) {
      const saved = createView(admin, "checked", { shared, label: "Bad", ...given }, english);
      expect(await outcome(saved)).toContain(`422 ${problem}`);
    }
    expect(await names(admin, "checked")).toEqual([]);
  });

  describe("a personal view", () => {
    it("is its user's alone", async () => {
      await defineTickets("private");
      const [{ actor }, other] = [await userWith([reads("private")]), await userWith([reads("private")])];
      const { id } = await createView(actor, "private", { label: "Mine", search: "roof" }, english);
      expect([await names(actor), await names(other.actor), await names(admin, "private")]).toEqual([
        ["Mine"],
        [],
        [],
      ]);
      expect((await refused(changeView(other.actor, "private", id, { label: "Ours" }, english))).status).toBe(
        404,
      );
      expect((await refused(deleteView(admin, "private", id, english))).status).toBe(404);
      expect((await refused(deleteView({ ...actor, readOnly: true }, "private", id, english))).status).toBe(
        403,
      );
      expect(await outcome(changeView(actor, "private", id, { label: " " }, english))).toBe(
        "422 label: name_missing",
      );

      expect(await changeView(actor, "private", id, { sort: "due" }, english)).toMatchObject({
        search: "roof",
        sort: "due",
      });
      await deleteView(actor, "private", id, english);
      expect(await names(actor)).toEqual([]);
    });

    it("takes a hidden field for one that does not exist", async () => {
      const { actor } = await userWith([reads("sale", { hide: ["cost"] })]);
      const answer = async (key: string) => {
        const given = {
          label: "Costs",
          filter: `${key} > 1`,
          sort: key,
          columns: [key],
          chart: { total: `sum:${key}` },
        };
        return JSON.stringify((await refused(createView(actor, "sale", given, english))).problems).replaceAll(
          key,
          "?",
        );
      };
      expect(await answer("cost")).toBe(await answer("cosy"));
    });

    it("follows a rename, holds back no removal, and says what it has lost", async () => {
      await defineTickets("worn");
      const { id } = await createView(admin, "worn", selection, english);
      await defineFields("worn", { key: "state", renamedFrom: "status" });
      expect(await getView(admin, "worn", id, english)).toMatchObject({
        filter: 'state = "open"',
        problems: [],
      });

      const { change } = await defineFields("worn", { key: "state", remove: true });
      const { filter, problems } = await getView(admin, "worn", id, english);
      expect(filter).toBeUndefined();
      expect(problems.map(({ message }) => message)).toEqual([
        "The field “Status” is no longer available, so the filter cannot be applied.",
      ]);
      await undoChange(admin, change!);
      expect((await getView(admin, "worn", id, english)).problems).toEqual([]);
    });
  });

  describe("a pinned chart", () => {
    const pin = { label: "Open", filter: 'status = "open"', chart: { type: "number" } };

    it("is its user's alone, and is not drawn without its filter", async () => {
      await defineTickets("pinned");
      const { actor } = await userWith([reads("pinned")]);
      const { id } = await createPin(actor, { ...pin, model: "pinned" }, english);
      expect(await listPins(actor, english)).toMatchObject([{ ...pin, id, name: "Open" }]);
      expect(await listPins(admin, english)).toEqual([]);
      expect(await outcome(deletePin(admin, id))).toBe("404 : no_such_pin");
      expect((await refused(createPin(actor, { ...pin, model: "sale" }, english))).status).toBe(403);

      await defineFields("pinned", { key: "status", options: [{ key: "open", remove: true }] });
      expect(await listPins(actor, english)).toMatchObject([
        { chart: undefined, problems: [{ code: "view_option_gone" }] },
      ]);
      await deletePin(actor, id);
      expect(await listPins(actor, english)).toEqual([]);
    });

    it("needs a chart, and room on the home page", async () => {
      const { actor } = await userWith([reads("sale")]);
      const another = (given: object = { chart: {} }) =>
        createPin(actor, { model: "sale", label: "Sales", ...given }, english);
      expect(await outcome(another({}))).toBe("422 chart: bad_parameter");
      for (let count = 0; count < limits.pinnedCharts; count += 1) await another();
      expect(await outcome(another())).toBe("422 : too_many_pins");
    });
  });

  describe("recent changes", () => {
    const lines = async (actor: Actor) =>
      (await listActivity(actor)).map(
        ({ action, model, title, count }) => `${action} ${model} ${title} ×${count.value}`,
      );

    it("come latest first, one line for each operation, and only within the reader's grants", async () => {
      const { mine, theirs, own, other } = await twoShops();
      const [ours, foreign] = [
        await add("sale", { name: "ours", shop: mine }),
        await add("sale", { name: "foreign", shop: theirs }),
      ];
      await update("sale", own, { amount: 11 });
      await update("sale", other, { amount: 201 });
      await createMany(
        "sale",
        [mine, mine, theirs].map((shop) => ({ name: "batch", shop })),
      );
      await remove("sale", ours);
      await remove("sale", foreign);

      expect((await lines(admin)).filter((line) => line.includes(" sale "))).toEqual([
        "delete sale foreign ×1",
        "delete sale ours ×1",
        "create sale batch ×3",
        "update sale other ×1",
        "update sale own ×1",
      ]);
      const editor = await userWith([edits("sale", { where: OWN_SHOP })], { shop: mine });
      const reader = await userWith([reads("sale", { where: OWN_SHOP })], { shop: mine });
      const kept = ["create sale batch ×2", "update sale own ×1"];
      expect(await lines(editor.actor)).toEqual(["delete sale ours ×1", ...kept]);
      expect(await lines(reader.actor)).toEqual(kept);
      expect((await listActivity(reader.actor))[0].by).toMatchObject({ title: null });
    });

    it("include edits of an adopted table, and outlast the table", async () => {
      await adoptNew(
        "legacy",
        "CREATE TABLE crate (id serial PRIMARY KEY, name text); INSERT INTO crate VALUES (7, 'Old')",
      );
      await saveRecord(admin, "crate", { id: "7", values: { name: "New" } });
      expect((await lines(admin))[0]).toBe("update crate New ×1");
      await elsewhere("DROP TABLE legacy.crate");
      expect((await lines(admin))[0]).toBe("delete sale foreign ×1");
    });
  });
});

it("carries views of both kinds, and pinned charts, through a backup", async () => {
  const file = await archivePath();
  const kept = async (actor: Actor) => [await listViews(actor, english), await listPins(actor, english)];
  const [owner, before] = await onNewSite(async () => {
    await defineTickets("ticket", open);
    await createView(admin, "ticket", selection, english);
    await createPin(admin, { model: "ticket", label: "Hours", chart: open.chart }, english);
    await backup(admin, file);
    return [{ ...admin }, await kept(admin)] as const;
  });
  expect(before.map(({ length }) => length)).toEqual([2, 1]);
  await onNewSite(async () => {
    await restoreFrom(file);
    expect(await kept(owner)).toEqual(before);
    expect((await createView(owner, "ticket", { label: "Next" }, english)).id).toBe("2");
  });
});
