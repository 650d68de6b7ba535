import { expect, it } from "vitest";
import { admin, define, english, refused, useSite } from "../../testing/site";
import { exported } from "../../testing/tables";
import { describeModels } from "../records/describe";
import { appearanceOf } from "./appearance";
import { icons } from "./icons";

useSite();

async function shown(key: string) {
  const { icon, color } = (await describeModels(admin, english)).find((model) => model.key === key)!;
  return `${icon} ${color}`;
}

it.each([
  ["invoices", "receipt"],
  ["customer_order", "shopping-cart"],
  ["auth_user_v2", "users"],
  ["order_items", "list"],
  ["countries", "globe"],
  ["address", "map-pin"],
  ["addresses", "map-pin"],
  ["rates", "coins"],
  ["xyzzy", "table-2"],
])("guesses the icon of %s", (key, icon) => expect(appearanceOf([{ key }]).icon).toBe(icon));

it("lets no word suggest two icons", () => {
  const words = icons.flatMap((icon) => icon.words);
  expect(words.filter((word, index) => words.indexOf(word) !== index)).toEqual([]);
});

it("passes what a parent was given on to its subtypes, and exports only what was given", async () => {
  await define({ key: "vehicle" }, { key: "truck", extends: "vehicle" }, { key: "van", extends: "vehicle" });
  expect([await shown("truck"), await shown("van")]).toEqual(["truck orange", "car orange"]);
  await define({ key: "vehicle", icon: "route", color: "#123456" }, { key: "van", color: "red" });
  expect([await shown("truck"), await shown("van")]).toEqual(["route #123456", "route red"]);
  expect(await exported("vehicle")).toMatchObject({ icon: "route", color: "#123456" });
  expect(await exported("truck")).not.toHaveProperty("icon");
  await define({ key: "vehicle", icon: null, color: null });
  expect(await shown("truck")).toBe("truck orange");
});

it("refuses an unknown icon with the nearest, and an unknown colour", async () => {
  const { problems, summary } = await refused(
    define({ key: "a", icon: "truk" }, { key: "b", icon: "invoice" }, { key: "c", color: "bleu" }),
  );
  expect(summary.toSorted()).toEqual([
    "models.a.icon: unknown_icon",
    "models.b.icon: unknown_icon",
    "models.c.color: expected_color",
  ]);
  expect(problems.map(({ message }) => message).join()).toMatch(/mean “truck”.*mean “receipt”/);
});
