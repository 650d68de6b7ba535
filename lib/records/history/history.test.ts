import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  history,
  list,
  read,
  refused,
  remove,
  restore,
  revert,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { database } from "../../db/client";
import { Refusal } from "../../problems";
import { databaseTime } from "../../store/operation";
import { getHistory } from ".";
import { getRecord, type ListRequest } from "../read";
import { emptyTrash, eraseRecord, listTrash } from "../operations/trash";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

const name = { key: "name", type: "text" };
const reference = (key: string, onDelete: string, reverse?: string) => ({
  key,
  type: "reference",
  to: key,
  onDelete,
  reverse,
});

beforeAll(() =>
  define(
    { key: "tag", fields: [name] },
    { key: "client", fields: [name, { key: "spent", type: "computed", formula: "sum(orders, total)" }] },
    { key: "product", fields: [name, { key: "price", type: "integer" }] },
    { key: "courier", fields: [name, { key: "checked", type: "references", to: "order", through: "check" }] },
    {
      key: "order",
      fields: [
        name,
        { key: "number", type: "sequence" },
        reference("client", "restrict", "orders"),
        reference("courier", "clear"),
        { key: "tags", type: "references", to: "tag", reverse: "orders" },
        { key: "total", type: "computed", formula: "sum(lines, count * product.price)" },
        { key: "age", type: "computed", formula: "now() - _created_at" },
      ],
    },
    { key: "rush", extends: "order", fields: [{ key: "fee", type: "integer" }] },
    {
      key: "line",
      title: "product.name & ' in ' & order.name",
      fields: [
        reference("order", "cascade", "lines"),
        reference("product", "restrict"),
        { key: "count", type: "integer" },
      ],
    },
    {
      key: "check",
      fields: [
        reference("order", "cascade"),
        reference("courier", "cascade"),
        { key: "grade", type: "integer" },
      ],
    },
  ),
);

const named = async (model: string, text: string, values = {}) =>
  (await create(model, { name: text, ...values })).id;

/** A moment that is after every write so far, and before the next. */
async function moment() {
  await database().$executeRaw`SELECT pg_sleep(0.002)`;
  const time = await databaseTime(database());
  await database().$executeRaw`SELECT pg_sleep(0.002)`;
  return time;
}

describe("history", () => {
  it("has every change, whichever way it came", async () => {
    const [red, blue, dhl] = [
      await named("tag", "red"),
      await named("tag", "blue"),
      await named("courier", "DHL"),
    ];
    const id = await named("order", "A", { tags: [red], courier: dhl });
    await update("tag", blue, { orders: { add: [id] } });
    await remove("tag", red);
    await remove("courier", dhl);
    await change("order", { id, model: "rush", values: { fee: 5 } });
    await update("order", id, { fee: 5 });
    await remove("order", id);
    await restore("order", id);
    const link = (title: string) => expect.objectContaining({ title });
    expect(
      (await history("order", id)).map(({ version, action, changes }) => [version, action, changes]),
    ).toEqual([
      [7, "restore", {}],
      [6, "delete", {}],
      [5, "update", { _model: { old: "order", new: "rush" }, fee: { old: null, new: 5 } }],
      [4, "update", { courier: { old: link("DHL"), new: null } }],
      [3, "update", { tags: { added: [], removed: [link("red")] } }],
      [2, "update", { tags: { added: [link("blue")], removed: [] } }],
      [
        1,
        "create",
        expect.objectContaining({
          name: { old: null, new: "A" },
          tags: { added: [link("red")], removed: [] },
        }),
      ],
    ]);
    expect((await history("tag", blue))[0].changes).toEqual({ orders: { added: [link("A")], removed: [] } });

    const paged: number[] = [];
    for (let cursor: number | undefined = 99; cursor;) {
      const page = await getHistory(admin, "order", id, { cursor, limit: 1 });
      paged.push(...page.items.map(({ version }) => version));
      cursor = Number(page.next);
    }
    expect(paged).toEqual([7, 6, 5, 4, 3, 2, 1]);
    expect((await refused(history("tag", id))).status).toBe(404);
  });

  it("has no entry for the upkeep of a total", async () => {
    const [id, product] = [await named("order", "B"), await named("product", "tea", { price: 2 })];
    await create("line", { order: id, product, count: 3 });
    await update("product", product, { price: 3 });
    expect([(await read("order", id)).total, (await history("order", id)).length]).toEqual([9, 2]);
  });

  it("makes a whole list of links collide with another's edit, while adding and removing merge", async () => {
    const [a, b, c] = await createMany("tag", [{ name: "a" }, { name: "b" }, { name: "c" }]);
    const id = await named("order", "C", { tags: [a] });
    await update("tag", b, { orders: { add: [id] } });
    expect(await refused(update("order", id, { tags: [c] }, 1))).toMatchObject({
      status: 409,
      summary: ["tags: edit_conflict"],
    });
    expect(titles((await update("order", id, { tags: { add: [c], remove: [a] } }, 1)).values.tags)).toEqual([
      "b",
      "c",
    ]);
  });
});

describe("revert", () => {
  it("brings back values, links and the subtype, as a new version that can be reverted too", async () => {
    const [a, b, gone] = await createMany("tag", [{ name: "a" }, { name: "b" }, { name: "gone" }]);
    const { id } = await create("rush", { name: "first", fee: 3, tags: [a, gone] });
    await change("order", { id, model: "order", values: { name: "second", tags: [b, gone] } });
    await remove("tag", gone);
    const back = await revert("order", id, 1);
    expect([back.model, back.version, back.values.name, back.values.fee, titles(back.values.tags)]).toEqual([
      "rush",
      4,
      "first",
      3,
      ["a"],
    ]);
    expect((await history("order", id))[0].action).toBe("revert");
    expect(titles((await revert("order", id, 3)).values.tags)).toEqual(["b"]);
    expect((await refused(revert("order", id, 99))).summary).toEqual(["version: unknown_version"]);
  });

  it("brings back a link together with its own fields", async () => {
    const [courier, order] = [await named("courier", "UPS"), await named("order", "D")];
    const check = await create("check", { courier, order, grade: 5 });
    await update("courier", courier, { checked: [] });
    expect(titles((await revert("courier", courier, 2)).values.checked)).toEqual(["D"]);
    expect((await read("check", check.id)).grade).toBe(5);
  });

  it("takes back only its own edits of a many-to-many from the reverse side", async () => {
    const [tag, mine, theirs] = [
      await named("tag", "t"),
      await named("order", "mine"),
      await named("order", "theirs"),
    ];
    await update("tag", tag, { orders: [mine] });
    await update("order", theirs, { tags: [tag] });
    await revert("tag", tag, 1);
    expect(await column("order", "name", { filter: `any(tags[_id = "${tag}"])` })).toEqual(["theirs"]);
  });

  it("is refused when an old target is gone", async () => {
    const client = await named("client", "Old");
    const id = await named("order", "E", { client });
    await update("order", id, { client: null });
    await remove("client", client);
    expect((await refused(revert("order", id, 1))).summary).toEqual(["client: no_such_target"]);
  });
});

describe("the trash", () => {
  it("says that a target is gone, and takes another in its place", async () => {
    const [client, other] = [await named("client", "Acme"), await named("client", "Other")];
    const { id, values } = await create("order", { name: "F", client });
    await remove("order", id);
    await remove("client", client);
    expect((await refused(restore("order", id))).message).toBe(
      "Client refers to Acme, which is in the trash. Restore that first.",
    );
    await eraseRecord(admin, "client", client);
    expect((await refused(restore("order", id))).summary).toEqual(["client: target_erased"]);
    expect((await restore("order", id, { client: other })).values).toMatchObject({
      number: values.number,
      client: { title: "Other" },
    });
    expect((await refused(restore("order", id))).status).toBe(404);
  });

  it("keeps a link or a child until both its owners are back, in either order", async () => {
    const [tag, courier] = [await named("tag", "both"), await named("courier", "GLS")];
    const id = await named("order", "G", { tags: [tag] });
    await create("check", { order: id, courier, grade: 4 });
    for (const [model, record] of [
      ["order", id],
      ["tag", tag],
      ["courier", courier],
    ]) {
      await remove(model, record);
    }
    expect((await restore("order", id)).values.tags).toBeNull();
    await restore("tag", tag);
    expect(titles((await restore("courier", courier)).values.checked)).toEqual(["G"]);
    expect(titles((await read("order", id)).tags)).toEqual(["both"]);
  });

  it("leaves behind a link to a record that has become a subtype that the link does not take", async () => {
    await define({ key: "van", fields: [name, { key: "rushes", type: "references", to: "rush" }] });
    const [slowed, kept] = [await named("rush", "slowed"), await named("rush", "kept")];
    const id = await named("van", "V", { rushes: [slowed, kept] });
    await remove("van", id);
    await change("order", { id: slowed, model: "order" });
    expect(titles((await restore("van", id)).values.rushes)).toEqual(["kept"]);
  });

  it("points cleared references back, unless they have been given another target", async () => {
    const [courier, other] = [await named("courier", "DPD"), await named("courier", "Post")];
    const [left, moved] = await createMany("order", [{ courier }, { courier }]);
    await remove("courier", courier);
    await update("order", moved, { courier: other });
    await restore("courier", courier);
    expect([(await read("order", left)).courier.title, (await read("order", moved)).courier.title]).toEqual([
      "DPD",
      "Post",
    ]);
  });

  it("lists what was asked for, and when emptied erases that and its history, and nothing else", async () => {
    await emptyTrash(admin);
    const [tag, product] = [await named("tag", "kept"), await named("product", "jam")];
    const id = await named("order", "secret 1", { tags: [tag] });
    const [early] = await createMany("line", [
      { order: id, product },
      { order: id, product },
    ]);
    await update("order", id, { name: "secret 2", tags: [] });
    await update("tag", tag, { name: "still kept" });
    await remove("line", early);
    await remove("order", id);

    const first = await listTrash(admin, { limit: 1 });
    const second = await listTrash(admin, { cursor: first.next! });
    expect([...first.items, ...second.items].map(({ title, by }) => [title, by?.title])).toEqual([
      ["secret 2", "Ada"],
      ["jam in secret 2", "Ada"],
    ]);
    expect(titles((await listTrash(admin, { model: "line" })).items)).toEqual(["jam in secret 2"]);
    expect((await refused(emptyTrashAs([]))).status).toBe(403);

    expect(await emptyTrash(admin)).toBe(2);
    expect([(await refused(history("order", id))).status, (await history("tag", tag)).length]).toEqual([
      404, 2,
    ]);
    const traces = await database()
      .$queryRaw`SELECT FROM fieldhouse_data.versions WHERE data::text ~ ${`secret|"${id}"`}`;
    expect(traces).toEqual([]);
  });
});

const emptyTrashAs = async (roles: string[]) => emptyTrash({ userId: admin.userId, roles });

describe("as it was", () => {
  it("stops the clock too, reads a day as its end, and refuses what is no moment", async () => {
    const id = await named("order", "H");
    const [{ at }] = await history("order", id);
    expect((await getRecord(admin, "order", id, { asOf: at })).values.age).toBe(0);
    expect((await refused(getRecord(admin, "order", id, { asOf: "2020-01-01" }))).status).toBe(404);
    expect((await getRecord(admin, "order", id, { asOf: "2999-01-01" })).title).toBe("H");
    expect(await refused(list("order", { asOf: "yesterday" }))).toMatchObject({ status: 400, path: "asOf" });
  });

  it("gives every list just as it was after each of a run of random writes", async () => {
    const models = ["client", "order", "line", "product", "tag", "courier"];
    const requests: [string, ListRequest][] = [
      ["client", { sort: "-spent", filter: "any(orders) or name != null" }],
      ["order", { sort: "client,-total", fields: ["name", "client", "courier", "tags", "total", "fee"] }],
      ["line", { sort: "_title", filter: "product.price > 1 or order.total = 0" }],
    ];
    const look = (asOf?: string) =>
      Promise.all(
        requests.map(async ([model, request]) => {
          const { items, count } = await list(model, { ...request, limit: 500, count: "exact", asOf });
          return { items, count };
        }),
      );
    const known = new Map(models.map((model) => [model, [] as string[]]));
    const seen: [string, unknown][] = [];
    const dice = fc.sample(fc.tuple(fc.constantFrom(...models), fc.nat(9), fc.nat(), fc.nat()), 150);
    for (const [model, verb, a, b] of dice) {
      const any = (of: string, roll: number) => known.get(of)!.at(-1 - (roll % 3)) ?? null;
      const values =
        {
          order: {
            client: any("client", a),
            courier: any("courier", b),
            tags: [any("tag", a) ?? [], any("tag", b) ?? []].flat(),
          },
          line: { order: any("order", a), product: any("product", b), count: b % 5 },
          product: { price: b % 7 },
        }[model] ?? {};
      const own = { ...values, ...(model !== "line" && { name: `n${a % 20}` }) };
      const id = any(model, b);
      const write = async () => {
        if (verb < 3 || !id) return known.get(model)!.push((await create(model, own)).id);
        if (verb < 6) return update(model, id, own);
        return verb < 7 ? remove(model, id) : verb < 9 ? restore(model, id) : revert(model, id, 1);
      };
      await write().catch((error) => expect(error).toBeInstanceOf(Refusal));
      if (a % 3 === 0) seen.push([await moment(), await look()]);
    }
    expect(new Set(seen.map(([, lists]) => JSON.stringify(lists))).size).toBeGreaterThan(15);
    for (const [asOf, lists] of seen) expect(await look(asOf)).toEqual(lists);
  });
});
