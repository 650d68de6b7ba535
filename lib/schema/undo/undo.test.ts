import fc from "fast-check";
import { expect, it } from "vitest";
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
  remove,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { Refusal } from "../../problems";
import { type Applied, applyBlueprint, getCatalog, undoChange } from "../apply";
import { toBlueprint } from "../export";
import { listChanges } from "../log";

useSite();

const name = { key: "name", type: "text" };
const undo = ({ change }: Applied, allowLoss = false) => undoChange(admin, change!, { allowLoss });
const exported = async (key: string) =>
  toBlueprint(await getCatalog(admin)).models.find((model) => model.key === key);

it("gives no sequence number that was typed while the field was text", async () => {
  await define({ key: "bill", fields: [{ key: "number", type: "sequence", prefix: "S", pad: 2 }] });
  await create("bill", {});
  const toText = await defineFields("bill", { key: "number", type: "text" });
  const typed = ["S02", "S04", "S009", "T50", "S", `S${"9".repeat(30)}`];
  await createMany(
    "bill",
    typed.map((number) => ({ number })),
  );
  await undo(toText);
  await create("bill", {});
  expect(await column("bill", "number", { sort: "_id" })).toEqual(["S01", ...typed, "S05"]);
});

it("brings a removed field back in its place with its values, and keeps later changes", async () => {
  await define({
    key: "book",
    fields: [name, { key: "isbn", type: "text", unique: true }, { key: "pages", type: "integer" }],
    list: { columns: ["isbn", "name"] },
  });
  const { id } = await create("book", { name: "Solaris", isbn: "83-08" });
  const removal = await defineFields("book", { key: "isbn", remove: true });
  await defineFields("book", { key: "title", renamedFrom: "name" }, { key: "year", type: "integer" });
  await update("book", id, { year: 1961 });

  expect((await undoChange(admin, removal.change!, { dryRun: true })).change).toBeNull();
  const undone = await undo(removal);
  expect(Object.entries(await read("book", id))).toEqual([
    ["title", "Solaris"],
    ["isbn", "83-08"],
    ["pages", null],
    ["year", 1961],
  ]);
  expect((await exported("book"))?.list).toEqual({ columns: ["isbn", "title", "year"] });
  expect((await refused(create("book", { isbn: "83-08" }))).code).toBe("duplicate");

  const { items } = await listChanges(admin);
  expect(items[0]).toMatchObject({ change: undone.change, undoes: removal.change, by: { title: "Ada" } });
  expect(items[2]).toMatchObject({
    undoneBy: undone.change,
    steps: expect.arrayContaining([{ action: "removeField", model: "book", field: "isbn" }]),
  });
  expect(await refused(undo(removal))).toMatchObject({ status: 409, code: "already_undone" });
  for (const change of ["1", "999", "x"]) expect((await refused(undoChange(admin, change))).status).toBe(404);
});

it("brings a removed model back with its records, links and totals", async () => {
  await define(
    { key: "genre", fields: [name] },
    {
      key: "film",
      fields: [
        name,
        { key: "genres", type: "references", to: "genre" },
        { key: "main", type: "reference", to: "genre" },
        { key: "kinds", type: "computed", formula: "count(genres)" },
      ],
    },
  );
  const [noir, war] = await createMany("genre", [{ name: "noir" }, { name: "war" }]);
  const { id } = await create("film", { name: "Kanał", genres: [noir, war], main: noir });
  const removal = await define({ key: "film", remove: true });
  await remove("genre", noir);

  expect(await refused(undo(removal))).toMatchObject({
    status: 422,
    code: "targets_gone",
    records: [{ id }],
  });
  expect((await undoChange(admin, removal.change!, { dryRun: true })).steps.at(-1)).toMatchObject({
    action: "clearField",
    lost: 1,
  });
  await undo(removal, true);
  const { genres, main, kinds } = await read("film", id);
  expect([titles(genres), main, kinds]).toEqual([["war"], null, 1]);
});

it("brings a required field back as optional if records have been added without it", async () => {
  await defineFields("pet", { ...name, required: true });
  await create("pet", { name: "Azor" });
  const removal = await defineFields("pet", { key: "name", remove: true });
  await create("pet");
  expect((await undo(removal)).steps.at(-1)).toMatchObject({ action: "relaxField", records: 1 });
  expect([await column("pet", "name", { sort: "_id" }), (await exported("pet"))?.fields]).toEqual([
    ["Azor", null],
    [name],
  ]);
});

it("names the later changes that are in the way, and no others", async () => {
  await defineFields("car", name, { key: "size", type: "choice", options: [{ key: "s" }] });
  const blocked = async (change: Applied, ...later: Applied[]) => {
    await define({ key: "pet", label: `Unrelated ${change.change}` });
    expect(await refused(undo(change))).toMatchObject({
      status: 409,
      code: "undo_blocked",
      changes: later.map((other) => other.change),
    });
  };
  const added = await defineFields("car", { key: "price", type: "integer" });
  const used = await defineFields("car", { key: "gross", type: "computed", formula: "price * 2" });
  await blocked(added, used);
  expect((await refused(undo(added))).message).toBe(
    `Change ${added.change} cannot be undone because of a later change: ${used.change}. “Car › Price” cannot be removed, because it is used by the field Car › Gross.`,
  );

  const removed = await defineFields("car", { key: "gross", remove: true });
  await blocked(removed, await defineFields("car", { key: "price", remove: true }));
  const dropped = await defineFields("car", { key: "name", remove: true });
  await blocked(dropped, await defineFields("car", name));
  const label = (text: string) => define({ key: "car", label: text });
  await blocked(await label("One"), await label("Two"), await label("Three"));
  await blocked(
    await defineFields("car", { key: "size", options: [{ key: "l" }] }),
    await defineFields("car", { key: "size", default: "l" }),
  );
  await blocked(
    await defineFields("car", { key: "name", type: "integer" }),
    await defineFields("car", { key: "name", max: 5 }),
  );
  await blocked(await define({ key: "van" }), await defineFields("van", name));
});

it("takes a text back language by language, and keeps the translations made since", async () => {
  const texts = (label: unknown) => [
    {
      key: "lamp",
      label,
      fields: [{ key: "size", type: "choice", label, help: label, options: [{ key: "s", label }] }],
      form: { sections: [{ label, fields: ["size"] }] },
    },
    { key: "torch", extends: "lamp", fields: [{ key: "size", type: "choice", label }] },
  ];
  await define(...texts("Old"));
  const renaming = await define(...texts("New"));
  await define(...texts({ en: "New", de: "Neu" }));
  await undo(renaming);
  expect([await exported("lamp"), await exported("torch")]).toMatchObject(texts({ en: "Old", de: "Neu" }));
});

it("leaves the built-in user out of the blueprint again", async () => {
  await undo(await defineFields("user", { key: "desk", type: "text" }));
  expect(await exported("user")).toBeUndefined();
});

it("gives back the first state exactly, after random changes that are undone in reverse", async () => {
  const keys = ["a", "b", "c", "d", "e"];
  const options = ["x", "y", "12"].map((key) => ({ key }));
  await define(
    { key: "owner", fields: [name, { key: "things_count", type: "computed", formula: "count(things)" }] },
    {
      key: "thing",
      list: { columns: ["a", "b"], sort: "-b" },
      fields: [
        { key: "a", type: "text" },
        { key: "b", type: "decimal" },
        { key: "c", type: "multiChoice", options },
        { key: "d", type: "datetime" },
        { key: "e", type: "reference", to: "owner" },
        { key: "owner", type: "reference", to: "owner", reverse: "things" },
        { key: "fans", type: "references", to: "owner" },
      ],
    },
    { key: "gadget", extends: "thing", fields: [{ key: "volts", type: "integer" }] },
  );
  const owners = await createMany("owner", [{ name: "x" }, { name: "12" }]);
  const texts = ["007", "x", "1.50", " 12 ", "2026-01-31", "true", "żółć 😀", null];
  await createMany(
    "gadget",
    texts.map((a, index) => ({
      a,
      b: [null, "1.500", "12", "-0.25"][index % 4],
      c: [["y", "x"], ["12"], null][index % 3],
      d: index % 2 ? "2026-01-31T00:00Z" : "2026-06-30T23:59:59.123Z",
      e: owners[index % 3] ?? null,
      owner: owners[index % 2],
      fans: owners.slice(index % 3),
      volts: index,
    })),
  );
  await defineFields("thing", { key: "f", type: "integer", default: 5 });
  const state = async () => {
    const blueprint = toBlueprint(await getCatalog(admin));
    const records = await Promise.all(
      ["thing", "owner"].map(async (key) => (await list(key, { sort: "_id" })).items),
    );
    return JSON.stringify({ blueprint, records });
  };

  const key = fc.constantFrom(...keys, "f", "fans");
  const field = fc
    .oneof(
      {
        weight: 5,
        arbitrary: fc.tuple(
          key,
          fc.constantFrom<object>(
            ...[
              "text",
              "longText",
              "email",
              "integer",
              "decimal",
              "boolean",
              "date",
              "datetime",
              "duration",
              "json",
              "sequence",
            ].map((type) => ({ type })),
            { type: "choice", options },
            { type: "multiChoice", options },
            { type: "reference", to: "owner" },
            { type: "references", to: "owner" },
            { type: "computed", formula: "count(@owner)" },
          ),
        ),
      },
      {
        weight: 4,
        arbitrary: fc.tuple(
          key,
          fc.constantFrom<object>(
            { remove: true },
            { label: { pl: "Pole" } },
            { maxLength: 2 },
            { scale: 1 },
            { scale: 4 },
            { max: 5 },
            { default: "x" },
            { unique: true },
            { options: [{ key: "x", remove: true }] },
            { options: [{ key: "z", renamedFrom: "y" }] },
            ...keys.map((renamedFrom) => ({ renamedFrom })),
          ),
        ),
      },
    )
    .map(([fieldKey, changes]) => ({ key: "thing", fields: [{ key: fieldKey, ...changes }] }));
  const model = fc.constantFrom<object>(
    { key: "thing", drafts: true },
    { key: "thing", title: "owner.name" },
    { key: "thing", list: { columns: ["c"] } },
    { key: "spare", fields: [name] },
    { key: "spare", remove: true },
    { key: "thing", rules: [{ key: "r", type: "check", formula: "owner != null" }] },
    { key: "gadget", fields: [{ key: "a", label: "Own" }] },
    { key: "person", renamedFrom: "owner" },
    { key: "gadget", fields: [{ key: "volts", remove: true }] },
  );

  const first = await state();
  let made = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof({ weight: 4, arbitrary: field }, { weight: 1, arbitrary: model }), {
        minLength: 4,
        maxLength: 10,
      }),
      async (changes) => {
        const applied: Applied[] = [];
        for (const change of changes) {
          const result = await applyBlueprint(admin, { models: [change] }, { allowLoss: true }).catch(
            (error) => void expect(error).toBeInstanceOf(Refusal),
          );
          if (result?.change) applied.unshift(result);
        }
        made += applied.length;
        for (const change of applied) await undo(change);
        expect(await state()).toBe(first);
      },
    ),
    { numRuns: 30, endOnFailure: true },
  );
  expect(made).toBeGreaterThan(80);
});
