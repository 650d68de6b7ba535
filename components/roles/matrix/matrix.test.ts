import { beforeAll, expect, it } from "vitest";
import { localeFor } from "@/lib/i18n/locale";
import type { Action } from "@/lib/models/roles";
import { getCatalog } from "@/lib/schema/apply";
import type { GrantBlueprint } from "@/lib/schema/blueprint";
import { add, defineShops, OWN_SHOP, twoShops, userWith } from "@/testing/grants";
import { admin, define, useSite } from "@/testing/site";
import { tablesOf } from "../../designer/rows/tables";
import { rebased, ticked, tickedRun, withoutBlanks } from "./grants";
import { type Design, offersFor, withRowsFollowing } from "./offers";
import { throughReference } from "./row-condition";

useSite();

let design: Design;

beforeAll(async () => {
  await defineShops();
  await define(
    { key: "product", fields: [] },
    { key: "line", fields: [{ key: "product", type: "reference", to: "product" }] },
    { key: "refund", extends: "sale", fields: [{ key: "late", type: "boolean" }] },
    { key: "firm", singleton: true, fields: [{ key: "name", type: "text" }] },
    { key: "letter", fields: [], documents: [{ key: "paper", blocks: [{ text: "{{@firm.name}}" }] }] },
  );
  const [catalog, locale] = [await getCatalog(admin), localeFor([], "en", "UTC")];
  design = {
    catalog,
    tables: new Map(catalog.models.map((model) => [model, tablesOf(catalog, model, locale)])),
  };
});

const grant = (model: string, actions: string, rest = {}): GrantBlueprint => ({
  model,
  actions: actions.split(" ").filter(Boolean) as Action[],
  ...rest,
});
const tick = (grants: GrantBlueprint[], place: number, action: Action, isOn: boolean) =>
  ticked(design.catalog, grants, { model: design.catalog.model("sale"), place }, [action], isOn);
const offers = (grants: GrantBlueprint[], key = "sale") =>
  offersFor(design, grants, design.catalog.model(key));

it("ticks Read with one of the model's own actions, and takes the action away with it", () => {
  const row = { model: design.catalog.model("sale"), place: 0 };
  const running = tickedRun(design.catalog, [], row, "void", true);
  expect(running).toEqual([grant("sale", "read", { run: ["void"] })]);
  expect(tickedRun(design.catalog, running, row, "void", false)).toEqual([grant("sale", "read")]);
  expect(tick(running, 0, "read", false)).toEqual([grant("sale", "")]);
  const beside = tickedRun(design.catalog, [grant("sale", "read")], { ...row, place: 1 }, "void", true);
  expect(withoutBlanks(beside, [])).toEqual([grant("sale", "read"), grant("sale", "", { run: ["void"] })]);
});

it("ticks Read with Edit, and unticks Edit with Read, unless another grant reads", () => {
  expect(tick([], 0, "update", true)).toEqual([grant("sale", "read update")]);
  expect(tick([grant("sale", "read create update")], 0, "read", false)).toEqual([grant("sale", "create")]);
  const two = [grant("sale", "read", { hide: ["cost"] }), grant("sale", "update", { where: OWN_SHOP })];
  expect(tick(two, 1, "delete", true)).toEqual([two[0], grant("sale", "update delete", { where: OWN_SHOP })]);
  expect(tick(two, 0, "read", false).map(({ actions }) => actions)).toEqual([[], []]);
});

it("drops only the grants that ticking has left blank", () => {
  const [stored, limited] = [grant("tag", ""), grant("sale", "", { hide: ["cost"] })];
  expect(withoutBlanks([stored, limited, grant("shop", "")], [stored])).toEqual([stored, limited]);
});

it("keeps edits beside someone else's, but not over them", () => {
  const base = [grant("sale", "read"), grant("shop", "read")];
  const edited = [grant("sale", "read update"), grant("shop", "read update")];
  expect(rebased(edited, base, [grant("sale", "read")])).toEqual([grant("sale", "read update")]);
});

it("offers the reading of references and rows, and of only the rows that belong to covered records", async () => {
  const { mine, own, other } = await twoShops();
  await add("line", { name: "mine", sale: own });
  await add("line", { name: "theirs", sale: other });
  const [reading] = offers([grant("sale", "read update", { where: OWN_SHOP, hide: ["customer"] })]);
  expect(reading?.models.map(({ key }) => key)).toEqual(["line", "shop", "tag", "product"]);
  const [editing, ...rest] = offers(reading!.grants);
  expect([editing?.kind, rest, offers(editing!.grants)]).toEqual(["editRows", [], []]);

  const clerk = await userWith(editing!.grants, { shop: mine });
  expect(await clerk.titles("line")).toEqual(["mine"]);
  await clerk.create("line", { sale: own });
});

it("offers the reading of a singleton that a model's documents print", () => {
  const [printed, ...rest] = offers([grant("letter", "read")], "letter");
  expect([printed?.kind, rest]).toEqual(["readPrinted", []]);
  expect(printed?.grants).toEqual([grant("letter", "read"), grant("firm", "read")]);
  expect([offers(printed!.grants, "letter"), offers([grant("letter", "create")], "letter")]).toEqual([
    [],
    [],
  ]);
});

it("offers for a subtype only the rows of that subtype", async () => {
  const { own } = await twoShops();
  await add("line", { name: "sold", sale: own });
  await add("line", { name: "returned", sale: await add("refund", { late: true }) });
  const [reading] = offers([grant("refund", "read", { where: "late or amount > 0" })], "refund");
  expect(await (await userWith(reading!.grants)).titles("line")).toEqual(["returned"]);
});

it("offers to limit rows that are wider than their owner, and keeps them in step with it", () => {
  const sale = grant("sale", "read", { where: OWN_SHOP });
  const limited = offers([sale, grant("line", "read")]).find(({ kind }) => kind === "limitRows")!.grants;
  expect(limited[1]?.where).toBe(`sale.${OWN_SHOP}`);
  expect(withRowsFollowing(design, limited, sale, { ...sale, where: "amount < 5" })[1]?.where).toBe(
    "sale.amount < 5",
  );
});

it.each([
  ['not (a) and b.c in ["a", d]', 'not (o.a) and o.b.c in ["a", o.d]'],
  ["sum(items[x > $record.y], z) > round(n, m)", "sum(o.items[x > $record.o.y], z) > round(o.n, o.m)"],
  ["any(@team[lead = $user]) or _created_by = $user", "any(@team[lead = $user]) or o._created_by = $user"],
])("asks %s through a reference", (condition, asked) => {
  expect(throughReference(condition, "o")).toBe(asked);
});
