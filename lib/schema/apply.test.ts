import { describe, expect, it } from "vitest";
import {
  admin,
  column,
  create,
  createMany,
  define,
  defineFields,
  list,
  read,
  refused,
  update,
  useSite,
} from "../../testing/site";
import { database } from "../db/client";
import { trusted } from "../db/sql";
import { applyBlueprint, getCatalog } from "./apply";
import { toBlueprint } from "./export";

useSite();

const exported = async (key: string): Promise<any> =>
  toBlueprint(await getCatalog(admin)).models.find((model) => model.key === key);
const keysOf = (items: { key: string }[]) => items.map(({ key }) => key);
const text = (key: string, settings = {}) => ({ key, type: "text", ...settings });

describe("merging", () => {
  it("keeps what is not mentioned, clears what is null, and merges translations", async () => {
    await define({
      key: "pet",
      label: "Pet",
      fields: [
        text("name", { label: { en: "Name", de: "Name" }, maxLength: 9, required: true }),
        text("kind"),
      ],
    });
    await define({
      key: "pet",
      label: { pl: "Zwierzę" },
      fields: [{ key: "name", label: { pl: "Imię", de: null }, maxLength: null }],
    });
    expect(await exported("pet")).toEqual({
      key: "pet",
      label: { en: "Pet", pl: "Zwierzę" },
      fields: [text("name", { label: { en: "Name", pl: "Imię" }, required: true }), text("kind")],
    });
  });

  it("reorders only when every item is mentioned", async () => {
    await defineFields("pet", text("age"), { key: "kind" });
    expect(keysOf((await exported("pet")).fields)).toEqual(["name", "kind", "age"]);
    await defineFields("pet", { key: "age" }, { key: "name" }, { key: "kind" });
    expect(keysOf((await exported("pet")).fields)).toEqual(["age", "name", "kind"]);
  });

  it("plans without changing anything in a dry run", async () => {
    await create("pet", { name: "Rex", kind: "dog" });
    const before = await getCatalog(admin);
    const blueprint = { models: [{ key: "pet", fields: [{ key: "kind", remove: true }] }, { key: "vet" }] };
    expect(await applyBlueprint(admin, blueprint, { dryRun: true })).toMatchObject({
      change: null,
      steps: [
        { action: "removeField", model: "pet", field: "kind", records: 1 },
        { action: "addModel", model: "vet" },
      ],
    });
    expect(await getCatalog(admin)).toBe(before);
    expect((await applyBlueprint(admin, blueprint)).change).toBe(String(before.version + 1));
    expect(await applyBlueprint(admin, blueprint)).toEqual({ change: null, steps: [] });
  });

  it("reports every mistake at its place, and applies none of it", async () => {
    const { summary } = await refused(
      define(
        { key: "fine", fields: [text("name")] },
        { key: "not" },
        {
          key: "bad",
          colour: "red",
          title: "1 +",
          list: { columns: ["nope"] },
          fields: [
            text("Name"),
            text("a", { scale: 2, label: 5 }),
            text("a"),
            { key: "b", type: "colour" },
            { key: "c", type: "integer", min: 5, max: 1 },
            { key: "d", type: "date", default: "2023-02-29" },
            { key: "e", type: "reference", to: "nowhere" },
            { key: "f", type: "choice" },
            { key: "g", type: "computed", formula: "1", unique: true },
          ],
        },
      ),
    );
    expect(summary.map((line) => line.replace("models.bad.", "")).sort()).toEqual([
      "colour: unknown_property",
      "fields.0.key: expected_key",
      "fields.a.key: repeated_key",
      "fields.a.label: expected_text",
      "fields.a.scale: unknown_property",
      "fields.b.type: expected_one_of",
      "fields.c.max: max_below_min",
      "fields.d.default: not_date",
      "fields.e.to: unknown_target",
      "fields.f.options: setting_missing",
      "fields.g.unique: setting_inapplicable",
      "list.columns: unknown_field",
      "models.1.key: expected_key",
      "title: formula_incomplete",
    ]);
    expect(await exported("fine")).toBeUndefined();
  });

  it("keeps the built-in user and its account's fields", async () => {
    for (const change of [
      { key: "user", remove: true },
      { key: "person", renamedFrom: "user" },
      { key: "user", fields: [{ key: "email", readOnly: false }] },
    ]) {
      expect((await refused(define(change))).code).toBe("built_in");
    }
  });
});

describe("renaming", () => {
  const status = {
    key: "status",
    type: "choice",
    default: "new",
    options: [{ key: "new" }, { key: "paid" }],
  };

  it("keeps values, formulas, defaults and layout working", async () => {
    await define(
      { key: "client", fields: [text("name")] },
      {
        key: "bill",
        list: { sort: "-status", columns: ["status"] },
        fields: [
          status,
          { key: "client", type: "reference", to: "client" },
          { key: "note", type: "computed", formula: "if(status = 'new',  client.name, 'new')" },
        ],
      },
    );
    const { id } = await create("bill", { client: (await create("client", { name: "Ada" })).id });
    const renames = [
      { key: "buyer", renamedFrom: "client", fields: [{ key: "full_name", renamedFrom: "name" }] },
      {
        key: "bill",
        fields: [{ key: "state", renamedFrom: "status", options: [{ key: "open", renamedFrom: "new" }] }],
      },
    ];
    await define(...renames);
    expect(await read("bill", id)).toMatchObject({ state: "open", note: "Ada", client: { model: "buyer" } });
    expect(await exported("bill")).toMatchObject({
      list: { sort: "-state", columns: ["state"] },
      fields: [
        { default: "open" },
        { to: "buyer" },
        { formula: `if(state = "open",  client.full_name, 'new')` },
      ],
    });
    expect((await define(...renames)).steps).toEqual([]);
  });

  it("does not confuse a new option with the one that had its key", async () => {
    await defineFields("bill", { key: "state", options: [{ key: "new" }] });
    await create("bill", { state: "new" });
    expect(await column("bill", "state", { sort: "_id" })).toEqual(["open", "new"]);
  });

  it("works in a whole export in which only the field itself was edited", async () => {
    const model = await exported("bill");
    Object.assign(model.fields[0], { key: "stage", renamedFrom: "state" });
    expect((await define(model)).steps).toEqual([
      { action: "renameField", model: "bill", field: "stage", from: "state" },
    ]);
  });

  it("swaps two keys, and refuses a key that is taken", async () => {
    await defineFields("pair", text("a"), text("b"));
    const { id } = await create("pair", { a: "1", b: "2" });
    expect((await refused(defineFields("pair", { key: "b", renamedFrom: "a" }))).code).toBe("key_taken");
    await defineFields("pair", { key: "b", renamedFrom: "a" }, { key: "a", renamedFrom: "b" });
    expect(await read("pair", id)).toEqual({ a: "2", b: "1" });
  });
});

describe("removing", () => {
  it("is refused while something uses it, and names the users", async () => {
    const attempts = [
      defineFields.bind(null, "buyer", { key: "full_name", remove: true }),
      defineFields.bind(null, "bill", {
        key: "stage",
        default: null,
        options: [{ key: "open", remove: true }],
      }),
      define.bind(null, { key: "buyer", remove: true }),
    ];
    for (const attempt of attempts) {
      expect(await refused(attempt())).toMatchObject({
        code: "in_use",
        message: expect.stringMatching(/used by the fields? Bill › (Note|Client)/),
      });
    }
  });

  it("frees the key without bringing the old values back", async () => {
    await defineFields("pair", { key: "a", remove: true }, text("a", { unique: true }));
    expect(await column("pair", "a")).toEqual([null]);
    await define({ key: "pair", remove: true });
    expect((await refused(list("pair"))).status).toBe(404);
    await defineFields("pair", text("a"));
    expect(await column("pair", "a")).toEqual([]);
  });
});

it("rewrites no row to add, rename or remove a field or an option", async () => {
  await defineFields("still", text("a"), text("b"), { key: "c", type: "choice", options: [{ key: "x" }] });
  await createMany("still", [{ a: "1", b: "2", c: "x" }, { a: "3" }]);
  const table = trusted(`fieldhouse_data.model_${(await getCatalog(admin)).model("still").id}`);
  const rows = () =>
    database().$queryRaw`SELECT ctid::text, xmin::text, data::text FROM ${table} ORDER BY id`;
  const before = await rows();
  await defineFields(
    "still",
    { key: "d", type: "integer", default: 5, required: true },
    { key: "e", renamedFrom: "a" },
    { key: "b", remove: true },
    { key: "c", options: [{ key: "y", renamedFrom: "x" }] },
  );
  expect(await rows()).toEqual(before);
  expect((await list("still")).items[0].values).toEqual({ e: "1", c: "y", d: 5 });
});

describe("a change that records would break", () => {
  const broken = async (field: object) => {
    const { status, code, records } = await refused(defineFields("stock", field));
    return [status, code, ...records!.map(({ title }) => title)];
  };

  it("is refused, and says which records", async () => {
    const size = { key: "size", type: "choice", options: [{ key: "s" }, { key: "m" }, { key: "l" }] };
    await defineFields(
      "stock",
      text("name"),
      text("code"),
      text("spare"),
      { key: "price", type: "decimal" },
      size,
    );
    await createMany("stock", [
      { name: "one", code: "A", price: "1.50" },
      { name: "two", code: "A", price: "1.505", size: "m" },
      { name: "three" },
    ]);

    expect(await broken({ key: "code", required: true })).toEqual([422, "records_are_empty", "three"]);
    expect(await broken({ key: "size", requiredWhen: "price > 0" })).toEqual([
      422,
      "records_are_empty",
      "one",
    ]);
    expect(await broken(text("extra", { required: true }))).toEqual([
      422,
      "records_are_empty",
      "one",
      "two",
      "three",
    ]);
    expect(await broken({ key: "code", unique: true })).toEqual([422, "records_repeat", "one", "two"]);
    expect(await broken(text("extra", { unique: true, default: "x" }))).toEqual([
      422,
      "records_repeat",
      "one",
      "two",
      "three",
    ]);
    expect(await broken({ key: "price", scale: 2 })).toEqual([422, "records_do_not_fit", "two"]);
    expect(await broken({ key: "name", maxLength: 3 })).toEqual([422, "records_do_not_fit", "three"]);
    expect(await broken({ key: "code", type: "email" })).toEqual([
      422,
      "values_do_not_convert",
      "one",
      "two",
    ]);
    expect(await broken({ key: "code", type: "integer" })).toEqual([
      422,
      "values_do_not_convert",
      "one",
      "two",
    ]);
    expect(
      await broken({
        key: "size",
        options: [
          { key: "m", remove: true },
          { key: "m", renamedFrom: "l" },
        ],
      }),
    ).toEqual([422, "option_has_records", "two"]);
    expect((await refused(define({ key: "stock", singleton: true }))).code).toBe("singleton_has_records");
  });

  it("goes through once they fit", async () => {
    const [first] = (await list("stock")).items;
    await update("stock", first.id, { code: "B" });
    await defineFields(
      "stock",
      { key: "code", type: "longText", unique: true },
      { key: "spare", type: "integer" },
      { key: "price", scale: 4 },
      { key: "size", options: [{ key: "s", remove: true }] },
    );
    expect(await read("stock", first.id)).toMatchObject({ code: "B", spare: null, price: "1.5000" });
    await defineFields("stock", { key: "code", unique: false });
    expect((await create("stock", { code: "B" })).values.code).toBe("B");
  });
});
