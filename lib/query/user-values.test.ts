import { beforeAll, expect, it } from "vitest";
import { add, reads, text, to, userWith } from "../../testing/grants";
import { heavierThan } from "../../testing/plans";
import { createMany, define, queriesDuring, update, useSite } from "../../testing/site";
import { database } from "../db/client";
import { countRecords } from "../records/read";
import { summarize } from "../records/summaries";

useSite();

const [CUSTOMERS, SALES] = [600, 6_000];
let [small, large, north] = ["", "", ""];

beforeAll(async () => {
  await define(
    { key: "region", fields: [text("name")] },
    { key: "shop", fields: [text("name"), to("region")] },
    {
      key: "user",
      fields: [to("shop"), text("motto"), { key: "shops", type: "references", to: "shop", reverse: "staff" }],
    },
    { key: "customer", fields: [to("shop")] },
    { key: "sale", fields: [text("name"), to("customer")] },
  );
  north = await add("region", { name: "North" });
  [small, large] = [
    await add("shop", { name: "it's $1", region: north }),
    await add("shop", { name: "Large" }),
  ];
  const customers = await createMany(
    "customer",
    Array.from({ length: CUSTOMERS }, (_, index) => ({ shop: index === 0 ? small : large })),
  );
  await createMany(
    "sale",
    Array.from({ length: SALES }, (_, index) => ({ name: "secret", customer: customers[index % CUSTOMERS] })),
  );
  await database().$executeRaw`ANALYZE`;
});

it.each([
  "customer.shop = $user.shop",
  "contains($user.shops, customer.shop)",
  "customer.shop = $user.shop and customer.shop.region.name = $user.shop.region.name",
  "customer.shop = $user.shop and customer.shop.name = $user.shop.name",
])("reads only the sales that %s leaves", async (where) => {
  const clerk = await userWith([reads("sale", { where })], { shop: small, shops: [small] });
  const heavy = await heavierThan(2 * CUSTOMERS, async () => {
    expect((await clerk.list("sale", { count: "fast" })).count?.value).toBe(10);
    expect((await countRecords(clerk.actor, "sale"))?.value).toBe(10);
    expect((await summarize(clerk.actor, "sale")).groups[0]?.count).toBe(10);
  });
  expect(heavy).toEqual([]);
});

it("does the same for a filter", async () => {
  const clerk = await userWith(
    ["sale", "customer", "shop", "user"].map((model) => reads(model)),
    { shop: small },
  );
  const heavy = await heavierThan(2 * CUSTOMERS, async () => {
    const { count } = await clerk.list("sale", { filter: "customer.shop = $user.shop", count: "fast" });
    expect(count?.value).toBe(10);
  });
  expect(heavy).toEqual([]);
});

it("follows a change of the user, or of a record on the path, at once", async () => {
  const shop = await add("shop", { name: "New", region: north });
  const clerk = await userWith([reads("sale", { where: "customer.shop.region = $user.shop.region" })], {
    shop,
  });
  const seen = async () => (await clerk.list("sale")).items.length;
  expect(await seen()).toBe(10);
  await update("shop", shop, { region: null });
  expect(await seen()).toBe(0);
  await update("user", clerk.id, { shop: small });
  expect(await seen()).toBe(10);
  await update("user", clerk.id, { shop: null });
  expect(await seen()).toBe(0);
});

it("gives a filter no value that the user may not see", async () => {
  const clerk = await userWith([reads("sale"), reads("user", { where: "_id != $user" })], {
    motto: "secret",
  });
  expect(await clerk.titles("sale", { filter: "name = $user.motto" })).toEqual([]);
});

it("asks for nothing where no condition reads from the user", async () => {
  const clerk = await userWith(
    [
      reads("sale", { where: "customer.shop = $user.shop" }),
      reads("region", { where: "_created_by != $user" }),
    ],
    { shop: small },
  );
  const asked = async (model: string) =>
    (await queriesDuring(() => clerk.list(model))).filter((query) => query.includes("fieldhouse_data."));
  expect(await asked("region")).toHaveLength(1);
  expect(await asked("sale")).toHaveLength(2);
});
