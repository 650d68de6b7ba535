import { expect, it } from "vitest";
import { userWith } from "../../../testing/grants";
import {
  admin,
  column,
  create,
  createMany,
  define,
  defineFields,
  history,
  read,
  refused,
  remove,
  restore,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { getRecord } from "../../records/read";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { toBlueprint } from "../export";

useSite();

const text = (key: string, more: object = {}) => ({ key, type: "text", ...more });
const choice = (...keys: string[]) => ({
  key: "state",
  type: "choice",
  options: keys.map((key) => ({ key })),
});
const byId = { sort: "_id" };

it("takes the records along, merges like fields, and is undone", async () => {
  await define(
    { key: "party", fields: [text("name"), choice("new", "gone"), text("land", { default: "PL" })] },
    {
      key: "client",
      fields: [
        text("name", { label: "Firm" }),
        choice("vip", "new"),
        text("tax"),
        { key: "loud", type: "computed", formula: 'if(state = "vip", upper(name), name)' },
      ],
      list: { columns: ["name", "tax"] },
    },
    { key: "bill", fields: [{ key: "client", type: "reference", to: "client", reverse: "bills" }] },
  );
  await defineFields("client", { key: "billed", type: "computed", formula: "count(bills)" });
  await create("party", { name: "Ann", state: "gone" });
  const [acme, gone] = await createMany("client", [
    { name: "Acm", state: "vip", tax: "1" },
    { name: "Old", state: "new" },
  ]);
  await update("client", acme, { name: "Acme" });
  await remove("client", gone);
  const bill = await create("bill", { client: acme });
  const blueprint = toBlueprint(await getCatalog(admin));

  const reparenting = { models: [{ key: "client", extends: "party" }] };
  const plan = await applyBlueprint(admin, reparenting, { dryRun: true });
  expect(plan.steps.filter(({ action }) => action === "mergeField").map(({ field }) => field)).toEqual([
    "name",
    "state",
  ]);
  expect(await column("party", "name")).toEqual(["Ann"]);

  const { change } = await applyBlueprint(admin, reparenting);
  await restore("client", gone);
  expect(await column("party", "name", byId)).toEqual(["Ann", "Acme", "Old"]);
  expect(await read("client", acme)).toEqual({
    name: "Acme",
    state: "vip",
    land: "PL",
    tax: "1",
    loud: "ACME",
    billed: 1,
  });
  expect((await history("client", acme))[0].changes).toEqual({ name: { old: "Acm", new: "Acme" } });
  expect((await read("bill", bill.id)).client.title).toBe("Acme");

  await update("client", gone, { name: "Edited" });
  await create("client", { name: "Later", state: "vip" });
  await undoChange(admin, change!);
  expect(await column("party", "name")).toEqual(["Ann"]);
  expect(await column("client", "loud", byId)).toEqual(["ACME", "Edited", "LATER"]);
  expect(toBlueprint(await getCatalog(admin))).toEqual(blueprint);
});

it("gives two models a new parent in one change", async () => {
  await define({ key: "car", fields: [text("plate")] }, { key: "van", fields: [text("plate")] });
  await create("car", { plate: "A" });
  const van = await create("van", { plate: "A" });
  const family = [
    {
      key: "vehicle",
      abstract: true,
      fields: [text("plate", { unique: true }), { key: "no", type: "sequence" }],
    },
    { key: "car", extends: "vehicle" },
    { key: "van", extends: "vehicle" },
  ];
  expect((await refused(applyBlueprint(admin, { models: family }, { dryRun: true }))).code).toBe(
    "records_repeat",
  );
  await update("van", van.id, { plate: "B" });
  await define(...family);
  expect([await column("vehicle", "plate", byId), await column("vehicle", "no", byId)]).toEqual([
    ["A", "B"],
    ["1", "2"],
  ]);
  expect((await refused(create("van", { plate: "A" }))).path).toBe("plate");
});

it("holds the records to the parent's demands, and keeps their own", async () => {
  const days = [
    { key: "from", type: "date" },
    { key: "until", type: "date" },
  ];
  await define(
    {
      key: "place",
      fields: [text("name", { unique: true }), text("code"), text("town", { required: true })],
    },
    {
      key: "room",
      fields: [text("name"), text("code", { unique: true }), ...days],
      rules: [{ key: "apart", type: "noOverlap", start: "from", end: "until" }],
    },
  );
  await create("place", { name: "Hall", code: "x", town: "Oslo" });
  const room = await create("room", { name: "Hall", code: "x", from: "2026-01-01", until: "2026-02-01" });
  const reparent = () => define({ key: "room", extends: "place" });
  const { problems } = await refused(reparent());
  expect(problems.map(({ code }) => code)).toEqual(["records_repeat", "records_are_empty"]);
  await update("room", room.id, { name: "Attic" });
  await define({ key: "room", extends: "place", fields: [{ key: "town", default: "Bern" }] });
  expect((await read("room", room.id)).town).toBe("Bern");
  expect((await refused(create("room", { name: "Cellar", code: "x" }))).path).toBe("code");
  expect(
    titles((await refused(create("room", { from: "2026-01-10", until: "2026-01-11" }))).records),
  ).toEqual(["Attic"]);
});

it("merges references and lists of them", async () => {
  const links = [
    { key: "main", type: "reference", to: "tag" },
    { key: "tags", type: "references", to: "tag" },
  ];
  await define(
    { key: "tag", fields: [text("name")] },
    { key: "post", fields: links },
    { key: "note", fields: links },
  );
  const [red, blue] = await createMany("tag", [{ name: "Red" }, { name: "Blue" }]);
  const { id } = await create("note", { main: red, tags: [red, blue] });
  const held = async () => {
    const { main, tags } = await read("note", id);
    return [main.title, titles(tags).toSorted()];
  };
  const { change } = await define({ key: "note", extends: "post" });
  expect(await held()).toEqual(["Red", ["Blue", "Red"]]);
  await update("note", id, { tags: [blue] });
  await undoChange(admin, change!);
  expect(await held()).toEqual(["Red", ["Blue"]]);
});

it("says which fields are too unlike to merge", async () => {
  await define(
    { key: "box", fields: [text("size")] },
    { key: "crate", fields: [{ key: "size", type: "integer" }] },
  );
  expect((await refused(define({ key: "crate", extends: "box" }))).summary).toEqual([
    "models.crate.fields.size.key: fields_differ",
  ]);
});

it("keeps a merged field hidden from a role", async () => {
  await define(
    { key: "person", fields: [text("name"), text("pay")] },
    { key: "clerk", fields: [text("name"), text("pay")] },
  );
  const { id } = await create("clerk", { name: "Bo", pay: "9" });
  const reader = await userWith([{ model: "clerk", actions: ["read"], hide: ["pay"], where: 'name = "Bo"' }]);
  await define({ key: "clerk", extends: "person" });
  expect((await getRecord(reader.actor, "clerk", id)).values).toEqual({ name: "Bo" });
});

it("names the roles that a new parent lets in", async () => {
  await define({ key: "memo", fields: [text("name")] }, { key: "verdict" });
  const roles = [{ key: "typist", grants: [{ model: "memo", actions: ["read"] }] }];
  await applyBlueprint(admin, { roles });
  const plan = await applyBlueprint(
    admin,
    { models: [{ key: "verdict", extends: "memo" }] },
    { dryRun: true },
  );
  expect(plan.steps.filter(({ role }) => role)).toMatchObject([
    { action: "extendRole", role: "typist", model: "verdict" },
  ]);
});
