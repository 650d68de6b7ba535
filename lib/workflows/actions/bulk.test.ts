import { beforeAll, expect, it } from "vitest";
import { add, reads, text, to, userWith } from "../../../testing/grants";
import { actionOf, defineQuotes, integer, quoteWith, runOnAll, undo } from "../../../testing/quotes";
import {
  admin,
  column,
  createMany,
  define,
  english,
  list,
  queriesDuring,
  read,
  refused,
  titles,
  useSite,
} from "../../../testing/site";
import { getJob } from "../../jobs/queue";
import { whileClaimed } from "../../jobs/running";
import { countRecords } from "../../records/read";
import { previewRun, queueRun, runBulkJob } from "./bulk";

useSite();
beforeAll(defineQuotes);

const countOf = async (model: string, filter: string) =>
  (await list(model, { filter, count: "exact", limit: 1 })).count?.value;

/** Approved quotes of one customer, each with two lines that come to 3.00. */
async function manyQuotes(name: string, count: number) {
  const customer = await add("customer", { name });
  const ids = await createMany("quote", Array(count).fill({ name, customer }));
  await createMany(
    "quote_line",
    ids.flatMap((quote) => ["1", "2"].map((price) => ({ quote, price }))),
  );
  const filter = `name = '${name}'`;
  await runOnAll("quote", filter, "approve");
  return { ids, customer, filter };
}

it("takes queries by the batch, loses no update of a shared record, and is undone whole", async () => {
  const [few, many] = [await manyQuotes("Few", 3), await manyQuotes("Many", 700)];
  const count = many.ids.length;
  const forFew = await queriesDuring(() => runOnAll("quote", few.filter, "make_invoice"));
  let done = { count: 0, undo: null as string | null };
  const forMany = await queriesDuring(
    async () => (done = await runOnAll("quote", many.filter, "make_invoice")),
  );
  expect(forMany.length).toBeLessThan(forFew.length * 3);
  expect(done.count).toBe(count);
  expect((await read("customer", many.customer)).billed).toBe(`${3 * count}.00`);
  expect(await countOf("quote", `${many.filter} and invoice.total = 3`)).toBe(count);
  expect(await countOf("invoice", "name = 'For Many'")).toBe(count);

  const forUndo = await queriesDuring(async () => expect(await undo("quote", done)).toEqual({ count }));
  expect(forUndo.length).toBeLessThan(count / 2);
  expect((await read("customer", many.customer)).billed).toBe("0.00");
  expect(await countOf("quote", `${many.filter} and status = 'approved' and invoice = null`)).toBe(count);
  expect(await countOf("invoice", "name = 'For Many'")).toBe(0);
});

it("sets many-to-manys with no query for each record", async () => {
  const [first, second] = [await add("tag", { name: "first" }), await add("tag", { name: "second" })];
  const key = await actionOf("quote", [{ set: { tags: "$input.tag" } }], { ask: [to("tag")] });
  const queriesFor = async (count: number) => {
    const ids = await createMany("quote", Array(count).fill({ tags: [first] }));
    const queries = await queriesDuring(() => runOnAll("quote", ids, key, { tag: second }));
    expect(titles((await read("quote", String(ids.at(-1)))).tags)).toEqual(["second"]);
    return queries.length;
  };
  expect(await queriesFor(40)).toBeLessThanOrEqual((await queriesFor(2)) + 2);
});

it("gives the same as running on each in turn, where runs read what others write", async () => {
  await define(
    { key: "desk", fields: [integer("counter", { default: 0 }), text("log")] },
    { key: "ticket", fields: [text("name"), to("desk"), integer("place")] },
  );
  const placesAfter = async (steps: object[], rest = {}) => {
    const desk = await add("desk", {});
    const ids = await createMany(
      "ticket",
      ["a", "b", "c"].map((name) => ({ name, desk })),
    );
    await runOnAll("ticket", ids, await actionOf("ticket", steps, rest));
    return { ...(await read("desk", desk)), places: await column("ticket", "place", { ids, sort: "_id" }) };
  };
  const countUp = { set: { counter: "counter + 1" }, in: "desk" };
  expect(await placesAfter([countUp, { set: { place: "desk.counter" } }])).toMatchObject({
    places: [1, 2, 3],
  });
  expect(await placesAfter([{ set: { place: "max(@ticket, place) + 1" } }])).toMatchObject({
    places: [4, 5, 6],
  });
  expect(await placesAfter([{ ...countUp, if: "desk.counter < 2" }])).toMatchObject({ counter: 2 });
  expect(await placesAfter([{ set: { log: "$record.name" }, in: "desk" }])).toMatchObject({ log: "c" });
  expect(
    await placesAfter([
      { set: { log: "log & $record.name & counter", counter: "counter * 2 + 1" }, in: "desk" },
    ]),
  ).toMatchObject({ log: "a0b1c3", counter: 7 });
  expect((await refused(placesAfter([countUp], { when: "desk.counter < 2" }))).code).toBe("action_not_now");
});

it("is all or nothing, and names the records in the way", async () => {
  const { ids } = await manyQuotes("Whole", 2);
  const [waiting, orphan] = [await quoteWith({ name: "Waiting" }), await quoteWith({ name: "Orphan" })];
  await runOnAll("quote", [orphan], "approve");
  const invoices = await countRecords(admin, "invoice");
  expect(await refused(runOnAll("quote", [...ids, waiting], "make_invoice"))).toMatchObject({
    status: 409,
    records: [{ title: "Waiting" }],
  });
  const request = { action: "run" as const, key: "make_invoice", ids: [...ids, orphan] };
  for (const work of [
    () => runOnAll("quote", request.ids, request.key),
    () => previewRun(admin, "quote", request),
  ]) {
    expect(await refused(work())).toMatchObject({
      status: 422,
      path: "invoice.customer",
      records: [{ title: "Orphan" }],
    });
  }
  expect(await previewRun(admin, "quote", { ...request, ids })).toEqual({ count: 2, undo: null });
  expect(await countRecords(admin, "invoice")).toEqual(invoices);

  const clerk = await userWith([
    reads("quote"),
    { model: "quote", actions: [], run: ["send"], where: "name = 'x'" },
  ]);
  expect((await refused(runOnAll("quote", [waiting], "send", {}, clerk.actor))).status).toBe(403);
  expect((await refused(runOnAll("quote", " ", "send"))).status).toBe(400);
  expect(await runOnAll("quote", "false", "send")).toEqual({ count: 0, undo: null });
});

it("runs as one job", async () => {
  const clerk = await userWith([reads("quote", { run: ["reject"] })]);
  const ids = [await quoteWith({}), await quoteWith({})];
  await runOnAll("quote", ids, "send");
  const request = { action: "run" as const, key: "reject", ids, input: { reason: "Late" } };
  const { id } = await queueRun(clerk.actor, "quote", request, english);
  await whileClaimed(() => Number(id), runBulkJob);
  expect((await getJob(clerk.actor, String(id))).result).toEqual({ count: 2, undo: expect.any(String) });
  expect(await column("quote", "note", { ids })).toEqual(["Late", "Late"]);
});
