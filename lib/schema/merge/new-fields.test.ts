import { expect, it } from "vitest";
import { edits, text, userWith } from "../../../testing/grants";
import { admin, define, defineFields, english, useSite } from "../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../testing/tables";
import { rightsOf } from "../../access/rights";
import { reading } from "../../records/context";
import { viewModel } from "../../records/describe/model-view";
import { changeView, createView, getView } from "../../views";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { toBlueprint } from "../export";

useSite();

async function listed(key: string): Promise<string[]> {
  const context = await reading(admin);
  const model = context.catalog.models.find((candidate) => candidate.key === key)!;
  return viewModel(rightsOf(context), model, english).list.columns;
}

/** It has the fields a, b and c, and its list hides c. */
const defineListed = (key: string, more: object = {}) =>
  define({ key, fields: ["a", "b", "c"].map((name) => text(name)), list: { columns: ["b", "a"] }, ...more });

it("shows a new field after the list's columns, and leaves hidden what was hidden", async () => {
  await defineListed("plain");
  await defineFields("plain", text("d"), { key: "raw", type: "json" }, { key: "e", renamedFrom: "c" });
  expect(await listed("plain")).toEqual(["b", "a", "d"]);
  expect((await applyBlueprint(admin, toBlueprint(await getCatalog(admin)))).change).toBeFalsy();
});

it("takes columns as written where the same blueprint names them", async () => {
  await defineListed("named", { views: [{ key: "v", columns: ["a", "b"] }] });
  const [list, views] = [{ columns: ["b", "a"] }, [{ key: "v", columns: ["a", "b"] }]];
  await define({ key: "named", fields: [text("d")], list, views });
  expect(await exported("named")).toMatchObject({ list, views });
});

it("shows it in every list of a family that has it", async () => {
  await defineListed("animal");
  await define(
    { key: "cat", extends: "animal" },
    { key: "dog", extends: "animal", list: { columns: ["c"] } },
  );
  await defineFields("animal", text("age"));
  await defineFields("dog", text("breed"), text("pack"));
  await defineFields("cat", text("breed"));
  expect(await Promise.all(["animal", "cat", "dog"].map(listed))).toEqual([
    ["b", "a", "age", "breed", "pack"],
    ["b", "a", "age", "breed"],
    ["c", "age", "breed", "pack"],
  ]);
});

it("shows it in inline rows whose columns were chosen", async () => {
  const basket = { key: "basket", type: "reference", to: "basket", reverse: "eggs" };
  await define(
    { key: "basket", form: { inlines: [{ relation: "eggs", fields: ["a"] }] } },
    { key: "egg", fields: [basket, text("a"), text("b")] },
  );
  await defineFields("egg", text("c"));
  expect((await exported("basket")).form).toEqual({ inlines: [{ relation: "eggs", fields: ["a", "c"] }] });
});

it.each([true, false])("shows it in a view that had all the list's columns (shared: %s)", async (shared) => {
  const key = `viewed_${shared}`;
  await defineListed(key);
  const actor = shared ? admin : (await userWith([edits(key)])).actor;
  const save = async (columns: string[]) =>
    (await createView(actor, key, { shared, label: columns.join(), columns }, english)).id;
  const [whole, narrow] = [await save(["a", "b"]), await save(["a", "c"])];
  const columnsOf = async (id: string) => (await getView(actor, key, id, english)).columns;

  await defineFields(key, text("d"));
  await changeView(actor, key, whole, { label: "Renamed" }, english);
  expect(await getView(actor, key, whole, english)).toMatchObject({ columns: ["a", "b", "d"], problems: [] });
  expect(await columnsOf(narrow)).toEqual(["a", "c"]);

  await changeView(actor, key, whole, { columns: ["a", "b"] }, english);
  expect(await columnsOf(whole)).toEqual(["a", "b"]);
});

it("keeps no earlier change of the columns from being undone", async () => {
  await defineListed("undone");
  const narrowed = await define({ key: "undone", list: { columns: ["a"] } });
  const added = await defineFields("undone", text("d"));
  await defineFields("undone", text("e"));
  await undoChange(admin, narrowed.change!);
  expect(await listed("undone")).toEqual(["b", "a", "d", "e"]);

  await undoChange(admin, added.change!);
  const removed = await defineFields("undone", { key: "b", remove: true });
  await defineFields("undone", text("f"));
  await undoChange(admin, removed.change!);
  expect(await listed("undone")).toEqual(["b", "a", "e", "f"]);
});

it("shows an adopted table's new column, unless it is named like a secret", async () => {
  await adoptNew("shop", "CREATE TABLE member (id serial PRIMARY KEY, name text)");
  await elsewhere("ALTER TABLE shop.member ADD city text, ADD password_hash text");
  await adopt("shop");
  expect(await listed("member")).toEqual(["name", "city"]);
});
