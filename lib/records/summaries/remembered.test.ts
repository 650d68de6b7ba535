import { EventEmitter, once } from "node:events";
import { afterEach, beforeAll, expect, it, vi } from "vitest";
import { computed, reads, text, to, userWith } from "../../../testing/grants";
import {
  admin,
  create,
  createMany,
  define,
  queriesDuring,
  remove,
  update,
  useSite,
} from "../../../testing/site";
import type { Actor } from "../../access/actor";
import { database } from "../../db/client";
import { renewSurvey } from "../../indexes/survey";
import { limits } from "../../limits";
import { currentCatalog } from "../../store/definitions";
import { writing } from "../context";
import { save } from "../write";
import { summarize, type SummaryRequest } from ".";

useSite();
afterEach(() => void vi.useRealTimers());

let shop: string, sales: string[];

/** Each group as "value count", and whether the records were read for it. */
async function ask(request: SummaryRequest, actor: Actor = admin) {
  let groups: string[] = [];
  const queries = await queriesDuring(async () => {
    groups = (await summarize(actor, "sale", request)).groups.map(({ value, count }) => `${value} ${count}`);
  });
  return { groups, isRead: queries.some((query) => query.includes("partials")) };
}

beforeAll(async () => {
  await define(
    { key: "shop", fields: [text("name"), text("town")] },
    { key: "memo", fields: [text("name")] },
    { key: "user", fields: [text("till")] },
    {
      key: "sale",
      fields: [to("shop"), text("till"), { key: "day", type: "date" }, computed("town", "shop.town")],
    },
  );
  ({ id: shop } = await create("shop", { town: "Oslo" }));
  const values = (_: unknown, n: number) => ({
    shop,
    till: n < 10 ? "a" : "b",
    day: `2026-0${1 + (n % 2)}-1${n % 10}`,
  });
  sales = await createMany("sale", Array.from({ length: limits.largeModel }, values));
  await database().$executeRaw`ANALYZE`;
  await renewSurvey(database(), await currentCatalog(database()));
});

it("reads the records again only after a write to a model that the figures depend on", async () => {
  expect(await ask({ by: "town" })).toEqual({ groups: ["Oslo 3000"], isRead: true });
  await create("memo");
  expect(await ask({ by: "town" })).toEqual({ groups: ["Oslo 3000"], isRead: false });
  await update("shop", shop, { town: "Bergen" });
  expect(await ask({ by: "town" })).toEqual({ groups: ["Bergen 3000"], isRead: true });
  const { id } = await create("sale", { shop });
  expect((await ask({ by: "town" })).groups).toEqual(["Bergen 3001"]);
  await remove("sale", id);
  expect((await ask({ by: "town" })).groups).toEqual(["Bergen 3000"]);
});

it("sees a write that began before it was remembered, and committed after a later one", async () => {
  const request = { filter: 'till = "c"' };
  const steps = new EventEmitter();
  const slow = writing(
    admin,
    async (context) => {
      await save(context, context.catalog.model("sale"), [{ id: sales[20], values: { till: "c" } }]);
      steps.emit("written");
      await once(steps, "released");
    },
    { model: "sale" },
  );
  await once(steps, "written");
  await update("sale", sales[21], { till: "c" });
  await ask(request);
  expect(await ask(request)).toEqual({ groups: ["null 1"], isRead: false });
  steps.emit("released");
  await slow;
  expect((await ask(request)).groups).toEqual(["null 2"]);
});

it("reads the records once for all who ask at the same moment", async () => {
  const crowd = () => Promise.all([1, 2, 3, 4].map(() => summarize(admin, "sale", { by: "shop" })));
  for (const round of ["unknown", "stale"]) {
    const queries = await queriesDuring(crowd);
    expect(
      queries.filter((query) => query.includes("partials")),
      round,
    ).toHaveLength(1);
    await update("sale", sales[30], { till: round });
  }
});

it("gives each user their own figures, also after their values or grants change", async () => {
  const grants = [reads("sale", { where: "till = $user.till" })];
  const [first, second] = [await userWith(grants, { till: "a" }), await userWith(grants, { till: "none" })];
  const counts = async () => [await ask({}), await ask({}, first.actor), await ask({}, second.actor)];
  expect((await counts()).flatMap(({ groups }) => groups)).toEqual(["null 3000", "null 10", "null 0"]);
  await update("user", second.actor.userId!, { till: "a" });
  expect((await counts()).flatMap(({ groups }) => groups)).toEqual(["null 3000", "null 10", "null 10"]);
});

it("sees a write to a model that only a grant reads", async () => {
  const { actor } = await userWith([reads("sale", { where: 'shop.name = "Open"' })]);
  expect((await ask({}, actor)).groups).toEqual(["null 0"]);
  await update("shop", shop, { name: "Open" });
  expect((await ask({}, actor)).groups).toEqual(["null 3000"]);
});

it("remembers nothing that reads the clock, nor anything for longer than the log of writes", async () => {
  await ask({ filter: "day < today()" });
  expect((await ask({ filter: "day < today()" })).isRead).toBe(true);
  await ask({ by: "till" });
  vi.setSystemTime(Date.now() + 5 * 60_000);
  expect((await ask({ by: "till" })).isRead).toBe(true);
});

it("groups dates by hashing their stored text, and formats only the groups", async () => {
  const request = { by: "day", period: "month" } as const;
  const [query] = (await queriesDuring(() => summarize(admin, "sale", request))).filter((one) =>
    one.includes("partials"),
  );
  expect((await ask(request)).groups).toEqual(["2026-01-01 1500", "2026-02-01 1500"]);
  expect(query).not.toContain("stored_date");
  const { id } = (await currentCatalog(database())).model("sale");
  const [{ "QUERY PLAN": plan }] = await database().$queryRawUnsafe<any[]>(
    `EXPLAIN (FORMAT JSON) SELECT count(*) FROM fieldhouse_data.model_${id} GROUP BY data ->> '3'`,
  );
  expect(plan[0].Plan).toMatchObject({ Strategy: "Hashed", "Plan Rows": 1000 });
});
