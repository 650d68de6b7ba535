import { expect, it } from "vitest";
import { admin, column, create, define, defineFields, refused, useSite } from "../../../testing/site";
import { exported } from "../../../testing/tables";
import { applyBlueprint, getCatalog } from "../apply";

useSite();

const text = (key: string, more: object = {}) => ({ key, type: "text", ...more });

/** Applies blueprints as a designer that was opened now would. */
async function openTab() {
  const { version } = await getCatalog(admin);
  return (...models: object[]) => applyBlueprint(admin, { models }, { basedOn: version });
}

it("refuses to add a field that has been added since, and leaves its values alone", async () => {
  await defineFields("shop", text("name"));
  const tab = await openTab();
  await defineFields("shop", text("zip", { label: "Postcode" }));
  await create("shop", { zip: "01067" });
  expect(await refused(tab({ key: "shop", fields: [{ key: "zip", type: "integer" }] }))).toMatchObject({
    status: 409,
    code: "definitions_clash",
    message: expect.stringContaining("Shop › Postcode"),
  });
  expect(await column("shop", "zip")).toEqual(["01067"]);
});

it.each<[string, object, object]>([
  ["a model renamed", { key: "other_key", renamedFrom: "KEY" }, { fields: [text("c")] }],
  ["a model removed", { remove: true }, { fields: [text("c")] }],
  [
    "a field renamed",
    { fields: [{ key: "z", renamedFrom: "a" }] },
    { fields: [text("a", { required: true })] },
  ],
  [
    "a field renamed, to remove it",
    { fields: [{ key: "z", renamedFrom: "a" }] },
    { fields: [{ key: "a", remove: true }] },
  ],
  ["the same label changed", { label: "Theirs" }, { label: "Mine" }],
  ["the same layout changed", { list: { columns: ["a"] } }, { list: { columns: ["b"] } }],
])("clashes with %s", async (_, theirs, mine) => {
  const key = `model_${(await getCatalog(admin)).version}`;
  await defineFields(key, text("a"), text("b"));
  const tab = await openTab();
  await define({ key, ...theirs, ...("renamedFrom" in theirs && { renamedFrom: key }) });
  const { version } = await getCatalog(admin);
  expect((await refused(tab({ key, ...mine }))).code).toBe("definitions_clash");
  expect((await getCatalog(admin)).version).toBe(version);
});

it("lets through what does not touch the changes made since", async () => {
  await define({ key: "car", label: "Car", fields: [text("a"), text("b")], list: { columns: ["a", "b"] } });
  const tab = await openTab();
  await define(
    { key: "car", label: { de: "Auto" }, fields: [text("c"), { key: "a", help: "Theirs" }] },
    { key: "van" },
  );
  await tab({ key: "car", label: { fr: "Voiture" }, fields: [text("d"), { key: "a", label: "Mine" }] });
  await tab({ key: "car", fields: [{ key: "b", remove: true }] }, { key: "bus" });
  expect((await getCatalog(admin)).model("car")).toMatchObject({
    label: { en: "Car", de: "Auto", fr: "Voiture" },
    fields: [{ key: "a", label: "Mine", help: "Theirs" }, { key: "c" }, { key: "d" }],
  });
});

it("lets two tabs each add a field, and shows both in the chosen columns", async () => {
  const box = { key: "box", type: "reference", to: "box", reverse: "pens" };
  await define(
    { key: "box", form: { inlines: [{ relation: "pens", fields: ["a"] }] } },
    { key: "pen", fields: [text("a"), box], list: { columns: ["a"] }, views: [{ key: "v", columns: ["a"] }] },
  );
  const tab = await openTab();
  await defineFields("pen", text("b"));
  await tab({ key: "pen", fields: [text("c")] });
  const columns = ["a", "b", "c"];
  expect(await exported("pen")).toMatchObject({ list: { columns }, views: [{ columns }] });
  expect((await exported("box")).form.inlines).toEqual([{ relation: "pens", fields: columns }]);
});

it("refuses a version that there has not been", async () => {
  const applying = applyBlueprint(admin, { models: [] }, { basedOn: 9_999 });
  expect((await refused(applying)).summary).toEqual(["basedOn: no_such_change"]);
});
