import { beforeAll, describe, expect, test } from "vitest";
import { add, computed, edits, outcome, reads, text, to, userWith } from "../../testing/grants";
import { define, english, read, remove, titles, update, useSite } from "../../testing/site";
import { previewDelete } from "../records/operations/delete-preview";
import { duplicateRecord } from "../records/operations/duplicate";
import { previewRecord } from "../records/forms/form-state";
import { restoreRecord } from "../records/operations/restore";
import { revertRecord } from "../records/operations/revert";
import { listTrash } from "../records/operations/trash";

useSite();

const many = (key: string, target: string, rest = {}) => ({ key, type: "references", to: target, ...rest });
const owner = (model: string, reverse: string) => to(model, { reverse, onDelete: "cascade" });

beforeAll(() =>
  define(
    { key: "shop", fields: [text("name"), { key: "rent", type: "integer" }] },
    { key: "team", fields: [text("name")] },
    {
      key: "user",
      fields: [
        many("shops", "shop", { reverse: "staff" }),
        many("teams", "team", { reverse: "members", through: "seat" }),
        many("deputies", "user", { symmetrical: true }),
      ],
    },
    { key: "seat", fields: [owner("user", "seats"), owner("team", "seats")] },
    { key: "tag", fields: [text("name")] },
    {
      key: "job",
      fields: [
        text("name"),
        to("shop", { onDelete: "clear" }),
        to("team"),
        { key: "about", type: "reference", to: ["shop", "team"] },
        many("tags", "tag", { reverse: "jobs" }),
        many("watchers", "user"),
        computed("hours", "sum(tasks, hours)"),
        computed("rent", "shop.rent"),
        computed("neighbours", "@job[shop.rent = $record.shop.rent]"),
      ],
    },
    { key: "task", fields: [owner("job", "tasks"), { key: "hours", type: "integer" }] },
  ),
);

const IN_OWN_SHOPS = "any($user.shops[_id = $record.shop])";
const IN_OWN_TEAMS = "any($user.teams[_id = $record.team])";

describe("one's own access", () => {
  test("cannot be widened from the other side of a many-to-many", async () => {
    const [mine, theirs] = [await add("shop", {}), await add("shop", {})];
    const job = await add("job", { name: "mine", shop: mine });
    await add("job", { name: "theirs", shop: theirs });
    const join = async (users: object) => {
      const clerk = await userWith([reads("job", { where: IN_OWN_SHOPS }), edits("shop"), users], {
        shops: [mine],
      });
      expect((await clerk.list("job")).items).toMatchObject([{ id: job }]);
      return outcome(clerk.update("shop", theirs, { staff: { add: [clerk.id] } }));
    };
    expect(await join(edits("user"))).toBe("422 staff: read_only");
    expect(await join(reads("user", { where: "_id != $user" }))).toBe("422 staff: no_such_target");
  });

  test("nor through the links' own model, unless a grant unlocks the field", async () => {
    const [mine, theirs] = [await add("team", {}), await add("team", {})];
    await add("job", { name: "secret", team: theirs });
    const grants = [reads("job", { where: IN_OWN_TEAMS }), edits("team"), edits("seat")];
    const clerk = await userWith([...grants, reads("user")], { teams: [mine] });
    const seat = { user: clerk.id, team: theirs };
    const own = String((await clerk.list("seat", { filter: "user = $user" })).items[0]?.id);
    const inline = { seats: { create: [{ values: { user: clerk.id } }] } };
    expect(await outcome(clerk.create("seat", seat))).toBe("403 : own_access");
    expect(await outcome(clerk.change("team", { id: theirs, children: inline }))).toBe("403 : own_access");
    expect(await outcome(clerk.update("seat", own, { team: theirs }))).toBe("403 : own_access");
    expect(await outcome(clerk.remove("seat", own))).toBe("403 : own_access");
    const withdrawn = await add("seat", seat);
    await remove("seat", withdrawn);
    expect(await outcome(restoreRecord(clerk.actor, "seat", withdrawn))).toBe("403 : own_access");
    expect(await clerk.titles("job")).toEqual([]);

    await clerk.remove("team", mine);
    await restoreRecord(clerk.actor, "team", mine);
    expect((await read("user", clerk.id)).teams).toMatchObject([{ id: mine }]);
    const roving = await userWith([...grants, edits("user", { unlock: ["teams"] })]);
    await roving.create("seat", { user: roving.id, team: theirs });
    await roving.create("seat", seat);
    expect([await roving.titles("job"), await clerk.titles("job")]).toEqual([["secret"], ["secret"]]);
  });

  test("nor by reverting the record at the other end", async () => {
    const team = await add("team", {});
    const grants = [reads("job", { where: IN_OWN_TEAMS }), edits("team"), reads("user")];
    const clerk = await userWith(grants);
    const { version } = await update("team", team, { name: "Old", members: [clerk.id] });
    await update("team", team, { name: "New", members: [] });
    expect((await revertRecord(clerk.actor, "team", team, version)).title).toBe("Old");
    expect((await read("user", clerk.id)).teams).toBeNull();
  });

  test("nor by a symmetrical link from somebody else", async () => {
    const grants = [reads("job", { where: "any($user.deputies[_id = $record._created_by])" }), edits("user")];
    const [clerk, other] = [await userWith(grants), await userWith([])];
    expect(await outcome(clerk.update("user", other.id, { deputies: [clerk.id] }))).toBe("403 : own_access");
  });
});

describe("a record does not leave the scope", () => {
  test("by the other side of its links", async () => {
    const tag = await add("tag", { name: "open" });
    const job = await add("job", { tags: [tag] });
    const clerk = await userWith([edits("job", { where: 'any(tags[name = "open"])' }), edits("tag")]);
    expect(await outcome(clerk.update("job", job, { tags: [] }))).toBe("403 : out_of_scope");
    expect(await outcome(clerk.update("tag", tag, { jobs: { remove: [job] } }))).toBe(
      "403 : moves_out_of_scope",
    );
  });

  test("by its inline rows", async () => {
    const id = await add("job", {});
    const clerk = await userWith([edits("job", { where: "hours < 10" }), edits("task")]);
    const addTask = (hours: number) =>
      clerk.change("job", { id, children: { tasks: { create: [{ values: { hours } }] } } });
    expect((await addTask(9)).values.hours).toBe(9);
    expect(await outcome(addTask(1))).toBe("403 : moves_out_of_scope");
  });

  test("by a reference that a delete empties", async () => {
    const shop = await add("shop", {});
    await add("job", { shop });
    const clerk = await userWith([edits("job", { where: "shop != null" }), edits("shop")]);
    expect(await outcome(previewDelete(clerk.actor, "shop", shop, english))).toBe("403 : moves_out_of_scope");
    expect(await outcome(clerk.remove("shop", shop))).toBe("403 : moves_out_of_scope");
  });
});

describe("links and rows", () => {
  test("a new inline row needs the right to set its parent", async () => {
    const id = await add("job", {});
    const clerk = await userWith([edits("job"), edits("task", { readOnly: ["job"] })]);
    expect(
      await outcome(clerk.change("job", { id, children: { tasks: { create: [{ values: {} }] } } })),
    ).toBe("422 tasks.create.0.job: read_only");
  });

  test("a copy keeps its rows", async () => {
    const job = await add("job", {});
    await add("task", { job, hours: 2 });
    const clerk = await userWith([edits("job"), edits("task")]);
    expect((await duplicateRecord(clerk.actor, "job", job)).values.hours).toBe(2);
  });

  test("linking oneself unseen a second time changes nothing", async () => {
    const job = await add("job", {});
    const clerk = await userWith([edits("job")]);
    const watch = () => clerk.update("job", job, { watchers: { add: [clerk.id] } });
    const { version } = await watch();
    expect((await watch()).version).toBe(version);
  });

  test("a new list does not collide with somebody's change to the unseen links", async () => {
    const [seen, unseen] = [await add("tag", { name: "seen" }), await add("tag", { name: "unseen" })];
    const id = await add("job", {});
    const clerk = await userWith([edits("job"), reads("tag", { where: 'name = "seen"' })]);
    await update("job", id, { tags: [unseen] });
    await clerk.change("job", { id, version: 1, values: { tags: [seen] } });
    expect(titles((await read("job", id)).tags)).toEqual(["seen", "unseen"]);
    expect(await outcome(clerk.change("job", { id, version: 1, values: { tags: [] } }))).toBe(
      "409 tags: edit_conflict",
    );
    const { version } = await clerk.get("job", id);
    await update("job", id, { name: "renamed" });
    expect((await clerk.change("job", { id, version, values: { tags: [] } })).values.tags).toBeNull();
  });

  test("an unreadable target of a reference to several models has its own model, and can be sent back", async () => {
    const team = await add("team", { name: "Secret" });
    const id = await add("job", { about: team });
    const clerk = await userWith([edits("job"), reads("shop")]);
    const { about } = await clerk.read("job", id);
    expect(about).toEqual({ id: team, model: "team", title: null });
    expect((await previewRecord(clerk.actor, "job", { id, values: { about } })).values.about).toEqual(about);
  });
});

describe("a record whose grant goes by a set", () => {
  test.each([
    'any(tags[name = "kept"])',
    "hours = 77",
    "any(watchers[_id = $user])",
    "any(@task[job = $record and hours = 77])",
  ])("has a past, and comes back from the trash: %s", async (where) => {
    const clerk = await userWith([edits("job", { where }), reads("tag"), edits("task")]);
    const values = { name: "first", tags: [await add("tag", { name: "kept" })], watchers: [clerk.id] };
    const { id } = await clerk.change("job", {
      values,
      children: { tasks: { create: [{ values: { hours: 77 } }] } },
    });
    await clerk.update("job", id, { name: "second" });
    const names = async () => (await clerk.history("job", id)).map(({ changes }) => changes.name);
    expect(await names()).toEqual([
      { old: "first", new: "second" },
      { old: null, new: "first" },
    ]);
    expect((await revertRecord(clerk.actor, "job", id, 1)).title).toBe("first");
    const { at } = (await clerk.history("job", id))[0] ?? {};
    await clerk.remove("job", id);
    expect((await listTrash(clerk.actor, { model: "job" })).items).toMatchObject([{ id }]);
    expect(await names()).toContainEqual({ old: "first", new: "second" });
    expect((await clerk.get("job", id, at)).title).toBe("first");
    expect((await restoreRecord(clerk.actor, "job", id)).values.hours).toBe(77);
  });

  test("stays out of reach in the trash when its link had gone before it", async () => {
    const clerk = await userWith([edits("job", { where: "any(watchers[_id = $user])" })]);
    const id = await add("job", { watchers: [clerk.id] });
    await update("job", id, { watchers: [] });
    await remove("job", id);
    expect(await outcome(restoreRecord(clerk.actor, "job", id))).toBe("404 : not_in_trash");
    expect(await outcome(clerk.history("job", id))).toBe("404 : no_such_record");
  });
});

describe("a preview reveals", () => {
  test("nothing by leaving out a row that may not be deleted", async () => {
    const id = await add("job", {});
    const task = await add("task", { job: id, hours: 3 });
    const clerk = await userWith([reads("job", { reveal: ["hours"] }), reads("task", { hide: ["hours"] })]);
    const preview = (tasks: object) =>
      previewRecord(clerk.actor, "job", { id, values: {}, children: { tasks } });
    expect(await outcome(preview({ delete: [task] }))).toBe("403 : takes_others");
    expect((await preview({ update: [{ id: task, values: {}, draft: true }] })).values.hours).toBe(3);
  });

  test("only where the unsaved record would be covered", async () => {
    const [mine, theirs] = [await add("shop", { rent: 71 }), await add("shop", { rent: 72 })];
    const id = await add("job", { name: "here", shop: mine });
    const clerk = await userWith(
      [
        edits("job", { where: IN_OWN_SHOPS, reveal: ["rent", "neighbours"] }),
        reads("shop", { hide: ["rent"] }),
      ],
      { shops: [mine] },
    );
    const preview = async (values: Record<string, unknown>, edited?: string) =>
      (await previewRecord(clerk.actor, "job", { id: edited, values })).values;
    expect(await preview({}, id)).toMatchObject({ rent: 71, neighbours: [{ title: "here" }] });
    expect((await preview({ shop: mine })).rent).toBe(71);
    expect(await preview({ shop: theirs })).toMatchObject({ rent: null, neighbours: null });
    expect(await preview({ shop: theirs }, id)).toMatchObject({ rent: null, neighbours: null });
  });

  test("nothing by a reference that may not be set", async () => {
    const [mine, theirs] = [await add("shop", { rent: 1 }), await add("shop", { rent: 2 })];
    const id = await add("job", { shop: mine });
    const clerk = await userWith([
      edits("job", { readOnly: ["shop"], reveal: ["rent"] }),
      reads("shop", { hide: ["rent"] }),
    ]);
    const values = { shop: { id: theirs, values: {} } };
    expect((await previewRecord(clerk.actor, "job", { id, values })).values.rent).toBe(1);
  });
});
