import { describe, expect, test } from "vitest";
import {
  admin,
  column,
  create,
  define,
  refused,
  remove,
  restore,
  update,
  useSite,
} from "../../../testing/site";
import { importInto } from "../../../testing/transfer";
import { database } from "../../db/client";
import { toBlueprint } from "../../schema/export";
import { currentCatalog } from "../../store/definitions";
import { matchOrCreate } from "../operations/match";

useSite();

let made = 0;

const FREE = {
  key: "free",
  type: "noOverlap",
  start: "from",
  end: "to",
  inclusiveEnd: true,
  per: ["asset"],
  where: "status != 'cancelled'",
};
const ONCE = { key: "once", type: "unique", fields: ["asset"], where: "status = 'booked'" };

async function bookings(...rules: object[]): Promise<string> {
  const key = `booking_${(made += 1)}`;
  await define({
    key,
    fields: [
      { key: "name", type: "text" },
      { key: "asset", type: "text", default: "digger" },
      {
        key: "status",
        type: "choice",
        options: [{ key: "booked" }, { key: "cancelled" }],
        default: "booked",
      },
      { key: "from", type: "date" },
      { key: "to", type: "date" },
      { key: "at", type: "datetime" },
      { key: "until", type: "datetime" },
      { key: "parent", type: "reference", to: key, onDelete: "clear" },
      { key: "loud", type: "computed", formula: "upper(name)" },
    ],
    rules,
  });
  return key;
}

const march = (from: number, to: number) => ({
  name: `${from} to ${to}`,
  from: `2026-03-${from}`,
  to: `2026-03-${to}`,
});

async function constraintsOf(key: string): Promise<string[]> {
  const { id } = (await currentCatalog(database())).model(key);
  const rows = await database().$queryRaw<{ indexdef: string }[]>`
    SELECT indexdef FROM pg_indexes WHERE indexname ~ ${`^model_${id}_(unique|overlap)`}`;
  return rows.map(({ indexdef }) => indexdef);
}

describe("a no-overlap rule", () => {
  test("takes the last day, and frees it once the booking is cancelled", async () => {
    const model = await bookings(FREE);
    const { id } = await create(model, march(10, 12));
    expect(await refused(create(model, march(12, 12)))).toMatchObject({ code: "overlap", records: [{ id }] });
    await create(model, march(13, 13));
    expect((await refused(create(model, march(13, 13)))).code).toBe("overlap");
    expect((await refused(create(model, march(21, 20)))).code).toBe("end_before_start");
    await update(model, id, { status: "cancelled" });
    const next = await create(model, march(12, 12));
    const clash = await refused(update(model, id, { status: "booked" }));
    expect(clash).toMatchObject({ code: "overlap", records: [{ id: next.id, title: "12 to 12" }] });
  });

  test("is checked against existing records, and includes an end only for dates", async () => {
    const model = await bookings({ ...FREE, inclusiveEnd: false });
    for (const values of [march(10, 12), march(12, 14), { ...march(10, 11), status: "cancelled" }]) {
      await create(model, values);
    }
    const edit = (rule: object) => refused(define({ key: model, rules: [{ key: "free", ...rule }] }));
    expect((await edit({ inclusiveEnd: true })).records).toHaveLength(2);
    expect((await edit({ where: null })).code).toBe("records_break_rule");
    expect((await edit({ start: "at", end: "until", inclusiveEnd: true })).code).toBe("rule_inclusive_end");
  });
});

describe("a unique rule with a condition", () => {
  test("lets one of many saves at once through, and binds a restore", async () => {
    const model = await bookings(ONCE);
    const ids: string[] = [];
    for (let n = 0; n < 6; n += 1) ids.push((await create(model, { status: "cancelled" })).id);
    const outcomes = await Promise.allSettled(ids.map((id) => update(model, id, { status: "booked" })));
    const winners = ids.filter((_, index) => outcomes[index]?.status === "fulfilled");
    expect(winners).toHaveLength(1);
    await remove(model, winners[0]);
    await create(model);
    expect((await refused(restore(model, winners[0]))).code).toBe("duplicate_together");
  });

  test("follows a renamed option and a converted field, in its constraint too", async () => {
    const model = await bookings(ONCE);
    await create(model);
    await create(model, { status: "cancelled" });
    await define({
      key: model,
      fields: [{ key: "status", options: [{ key: "held", renamedFrom: "booked" }] }],
    });
    const exported = toBlueprint(await currentCatalog(database())).models.find(({ key }) => key === model);
    expect(exported?.rules).toEqual([{ ...ONCE, where: 'status = "held"' }]);
    const before = await constraintsOf(model);
    expect(before).toEqual([expect.stringContaining("held")]);
    await define({
      key: model,
      fields: [{ key: "status", type: "text" }],
      rules: [{ key: "once", where: "lower(status) = 'held'" }],
    });
    expect(await constraintsOf(model)).not.toEqual(before);
    expect((await refused(create(model, { status: "held" }))).code).toBe("duplicate_together");
  });

  test("refuses a delete that would make a record take part", async () => {
    const model = await bookings({ ...ONCE, where: "parent = null" });
    await create(model);
    const { id } = await create(model, { asset: "crane" });
    await create(model, { parent: id });
    expect((await refused(remove(model, id))).status).toBeLessThan(500);
    expect(await column(model, "asset")).toHaveLength(3);
  });

  test("is followed by a match and an import", async () => {
    const model = await bookings(ONCE);
    const old = await create(model, { status: "cancelled" });
    const match = (values = {}) =>
      matchOrCreate(admin, model, ["asset"], { values: { asset: "digger", ...values } });
    const first = await match();
    expect(first.isNew).toBe(true);
    expect((await match()).record.id).toBe(first.record.id);
    expect((await match({ status: "cancelled" })).record.id).toBe(old.id);
    await importInto(model, "asset,name\ndigger,Live", { match: ["asset"] });
    expect(await column(model, "name", { sort: "_id" })).toEqual([null, "Live"]);
    await importInto(model, `_id,status\n${old.id},booked\n${first.record.id},cancelled`, { match: ["_id"] });
    expect(await column(model, "status", { sort: "_id" })).toEqual(["booked", "cancelled"]);
  });
});

test.each([
  ["to > today()", "changes with time"],
  ["_created_by = $user", "who is saving"],
  ["year(at) = 2026", "time zone"],
  ["status & '' = 'Booked'", "language"],
  ["parent.name = 'x'", "“parent.name” is not one of them"],
  ["loud = 'X'", "“loud” is not one of them"],
])("the condition %s is refused, with the reason", async (where, reason) => {
  expect(await refused(bookings({ ...ONCE, where }))).toMatchObject({
    path: expect.stringMatching(/rules\.once\.where$/),
    message: expect.stringContaining(reason),
  });
});

test("a condition may use whatever depends on the row alone", async () => {
  const where = `contains(name, 'x') and year(from) > 2000 and to >= '2026-01-01' and at < '2030-01-01T00:00Z'
    and status in ['booked'] and text(to - from) != '9' and name < 'z' and until = null and $record.parent = null`;
  expect(await constraintsOf(await bookings({ ...ONCE, where }, { ...FREE, where }))).toHaveLength(2);
});
