import { expect, it } from "vitest";
import { getCatalog, applyBlueprint } from "@/lib/schema/apply";
import { admin, define, useSite } from "@/testing/site";
import { userConditions } from "./user-conditions";

useSite();

it("offers each way that a record can be the user's, as a condition that a grant accepts", async () => {
  const reference = (key: string, to: string) => ({ key, type: "reference", to });
  await define(
    { key: "shop" },
    { key: "product" },
    { key: "user", fields: [reference("shop", "shop")] },
    {
      key: "sale",
      fields: [reference("product", "product"), reference("at", "shop"), reference("by", "user")],
    },
  );
  const catalog = await getCatalog(admin);
  const grants = catalog.models.flatMap((model) =>
    userConditions(catalog, model).map(({ formula }) => ({
      model: model.key,
      actions: ["read"],
      where: formula,
    })),
  );
  expect(grants.map(({ model, where }) => `${model}: ${where}`).sort()).toEqual([
    "sale: at = $user.shop",
    "sale: by = $user",
    "shop: $record = $user.shop",
    "user: $record = $user",
    "user: shop = $user.shop",
  ]);
  const { steps } = await applyBlueprint(admin, { format: 1, roles: [{ key: "clerk", grants }] });
  expect(steps).toMatchObject([{ action: "addRole" }]);
});
