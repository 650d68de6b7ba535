import { beforeAll, describe, expect, it } from "vitest";
import { listChoices } from "../lib/records/forms/choices";
import { matchOrCreate } from "../lib/records/operations/match";
import { getRecord } from "../lib/records/read";
import { listOpened, noteOpened } from "../lib/views/recently-opened";
import { applyBlueprint } from "../lib/schema/apply";
import {
  admin,
  change,
  column,
  create,
  history,
  list,
  polish,
  read,
  refused,
  remove,
  restore,
  titles,
  update,
  useSite,
} from "../testing/site";
import club from "./club.json";
import { times } from "./dice";

useSite();
beforeAll(() => applyBlueprint(admin, club));

const statuses = async (attempts: Promise<unknown>[]) =>
  (await Promise.allSettled(attempts))
    .map((result) => (result.status === "fulfilled" ? 201 : result.reason.status))
    .sort();
const ONE_OF_TWENTY = [201, ...times(19, () => 422)];

describe("unique together", () => {
  const pair = async (title: string) => ({
    author: (await create("member", { name: "Ada" })).id,
    post: (await create("post", { title })).id,
  });

  it("lets one of 20 simultaneous creates succeed", async () => {
    const values = await pair("Raced");
    expect(await statuses(times(20, () => create("vote", values)))).toEqual(ONE_OF_TWENTY);
    const again = await refused(create("vote", values), polish);
    expect([again.summary, again.message]).toEqual([
      ["author: rule_broken", "post: rule_broken"],
      "Ta osoba już głosowała na ten wpis.",
    ]);
  });

  it("gives all 20 the same record with match", async () => {
    const values = await pair("Matched");
    const results = await Promise.all(
      times(20, () => matchOrCreate(admin, "vote", ["author", "post"], { values })),
    );
    expect(new Set(results.map(({ record }) => record.id)).size).toBe(1);
    expect(results.filter(({ isNew }) => isNew)).toHaveLength(1);
  });
});

describe("no overlap", () => {
  const book = (day: string, start: string, end: string | null, name = "Other") =>
    create("consultation", { name, day, start, end });

  it("refuses what overlaps 17:00–17:15 on the same day, and names the clash", async () => {
    const taken = await book("2026-03-02", "17:00", "17:15", "Taken");
    for (const [start, end] of [
      ["17:10", "17:20"],
      ["17:05", "17:10"],
      ["16:00", "18:00"],
    ]) {
      expect(await refused(book("2026-03-02", start, end))).toMatchObject({
        status: 422,
        summary: ["start: overlap", "end: overlap"],
        message: "This overlaps Taken.",
        records: [{ id: taken.id }],
      });
    }
    await book("2026-03-02", "17:15", "17:30");
    await book("2026-03-03", "17:00", "17:15");
    expect((await update("consultation", taken.id, { start: "16:50" })).version).toBe(2);
  });

  it("reaches past midnight with datetimes", async () => {
    await create("shift", { name: "Night", start: "2026-03-02T23:30Z", end: "2026-03-03T00:45Z" });
    expect(
      await refused(create("shift", { start: "2026-03-03T00:30Z", end: "2026-03-03T01:00Z" })),
    ).toMatchObject({
      message: "Someone is already on duty then.",
      records: [{ title: "Night" }],
    });
  });

  it("takes an empty end as open, and refuses an end before its start", async () => {
    await book("2026-03-04", "12:00", null);
    expect((await refused(book("2026-03-04", "23:00", "23:30"))).code).toBe("overlap");
    await book("2026-03-04", "11:00", "12:00");
    expect(await refused(book("2026-03-05", "12:00", "11:00"))).toMatchObject({
      summary: ["end: end_before_start"],
      message: "End cannot be before Start.",
    });
  });

  it("stores one of 20 simultaneous overlapping bookings", async () => {
    expect(await statuses(times(20, (index) => book("2026-04-01", `09:${10 + index}`, "10:00")))).toEqual(
      ONE_OF_TWENTY,
    );
    expect(await column("consultation", "end", { filter: "day = '2026-04-01'" })).toEqual(["10:00:00"]);
  });
});

it("saves a half-finished application as a draft, and checks it in full when it is finished", async () => {
  expect((await refused(create("application", { accepted: true }))).summary).toEqual([
    "name: required",
    "email: required",
    "decided_on: rule_broken",
  ]);
  const { id, draft } = await change("application", { values: { accepted: false }, draft: true });
  expect([draft, (await update("application", id, { name: "Ola" })).draft]).toEqual([true, true]);

  const finishing = await refused(change("application", { id, draft: false }), polish);
  expect([finishing.summary, finishing.problems[1].message]).toEqual([
    ["email: required", "decided_on: rule_broken"],
    "Decyzja wymaga daty.",
  ]);
  const finished = await change("application", {
    id,
    draft: false,
    values: { email: "ola@example.com", decided_on: "2026-03-01" },
  });
  expect(finished).not.toHaveProperty("draft");
  expect((await update("application", id, { accepted: null, decided_on: null })).values.accepted).toBeNull();
});

it("takes a deleted record out of lists, choices and totals, and brings it back with its children and links", async () => {
  const [topic, ada, bob] = [
    await create("topic", { name: "Tea" }),
    await create("member", { name: "Ada" }),
    await create("member", { name: "Bob" }),
  ];
  const post = await create("post", { title: "Gone", topics: [topic.id] });
  const kept = await create("vote", { author: ada.id, post: post.id, points: 3 });
  const withdrawn = await create("vote", { author: bob.id, post: post.id, points: 4 });
  await remove("vote", withdrawn.id);
  await remove("post", post.id);

  expect((await list("post", { search: "Gone" })).items).toEqual([]);
  expect((await listChoices(admin, "vote", "post", { values: {}, search: "Gone" })).items).toEqual([]);
  expect((await read("topic", topic.id)).post_count).toBe(0);
  const usurper = await create("post", { title: "Gone" });
  expect(await refused(restore("post", post.id))).toMatchObject({
    status: 422,
    summary: ["title: duplicate"],
    records: [{ id: usurper.id }],
  });
  await remove("post", usurper.id);

  const { values } = await restore("post", post.id);
  expect([values.score, titles(values.topics), (await read("topic", topic.id)).post_count]).toEqual([
    3,
    ["Tea"],
    1,
  ]);
  expect((await list("vote", { filter: `post = "${post.id}"` })).items.map(({ id }) => id)).toEqual([
    kept.id,
  ]);
});

it("logs who changed what and when, and what each user last opened", async () => {
  const [first, second] = [await create("member", { name: "Ewa" }), await create("member", { name: "Iga" })];
  await update("member", first.id, { name: "Ewa K", email: "ewa@example.com" });
  for (const { id } of [first, second, first]) await noteOpened(admin, "member", id);

  expect(await history("member", first.id)).toEqual([
    {
      version: 2,
      at: expect.stringMatching(/^20\d\d-.*Z$/),
      by: { id: admin.userId, model: "user", title: "Ada" },
      action: "update",
      revertible: true,
      changes: { name: { old: "Ewa", new: "Ewa K" }, email: { old: null, new: "ewa@example.com" } },
    },
    expect.objectContaining({ version: 1, action: "create", changes: { name: { old: null, new: "Ewa" } } }),
  ]);
  expect(titles(await listOpened(admin))).toEqual(["Ewa K", "Iga"]);
  expect(await listOpened({ userId: "999", roles: ["admin"] })).toEqual([]);
  expect((await getRecord(admin, "member", first.id)).version).toBe(2);
});

it("keeps two editors' edits to different fields, and shows the second both values for the same one", async () => {
  const { id } = await create("post", { title: "Shared", body: "one" });
  await update("post", id, { title: "Shared, by Ada" }, 1);
  expect((await update("post", id, { body: "two" }, 1)).values).toMatchObject({
    title: "Shared, by Ada",
    body: "two",
  });
  expect(await refused(update("post", id, { title: "Shared, by Bob" }, 1))).toMatchObject({
    status: 409,
    summary: ["title: edit_conflict"],
    theirs: { version: 3, value: "Shared, by Ada" },
  });
  expect((await update("post", id, { title: "Shared, by Bob" }, 3)).version).toBe(4);
});
