import { beforeAll, describe, expect, it } from "vitest";
import {
  admin,
  column,
  create,
  createMany,
  define,
  english,
  list,
  read,
  refused,
  remove,
  update,
  useSite,
} from "../../../../testing/site";
import { previewDelete } from "../../operations/delete-preview";
import { listChoices } from "../../forms/choices";
import { previewRecord } from "../../forms/form-state";

useSite();

const name = { key: "name", type: "text" };
const reference = (key: string, to: string, settings = {}) => ({ key, type: "reference", to, ...settings });

describe("a filtered select", () => {
  let poland: string, germany: string, lodz: string, berlin: string;
  const offered = async (request: object) =>
    (await listChoices(admin, "trip", "city", { values: {}, ...request })).items.map(({ title }) => title);

  beforeAll(async () => {
    await define(
      {
        key: "trip",
        fields: [
          name,
          reference("country", "country"),
          { key: "where", type: "computed", formula: "country" },
          reference("city", "city", { choices: "open and country = $record.where" }),
        ],
      },
      {
        key: "city",
        fields: [name, reference("country", "country"), { key: "open", type: "boolean", default: true }],
      },
      { key: "country", fields: [name] },
    );
    [poland, germany] = await createMany("country", [{ name: "Poland" }, { name: "Germany" }]);
    [lodz, berlin] = await createMany("city", [
      { name: "Łódź", country: poland },
      { name: "Berlin", country: germany },
      { name: "Gdańsk", country: poland },
      { name: "Closed", country: poland, open: false },
    ]);
  });

  it("offers what fits the form as it stands", async () => {
    const { id } = await create("trip", { country: germany });
    expect(await offered({})).toEqual([]);
    expect(await offered({ values: { country: poland } })).toEqual(["Gdańsk", "Łódź"]);
    expect(await offered({ values: { country: poland }, search: "lod" })).toEqual(["Łódź"]);
    expect(await offered({ id })).toEqual(["Berlin"]);
    expect(
      await offered({ id, values: { country: { id: poland, model: "country", title: "Poland" } } }),
    ).toEqual(["Gdańsk", "Łódź"]);
  });

  it("is enforced on every write, also when only the other field changes", async () => {
    expect((await refused(create("trip", { country: poland, city: berlin }))).summary).toEqual([
      "city: not_in_choices",
    ]);
    const { id } = await create("trip", { country: poland, city: lodz });
    expect((await refused(update("trip", id, { country: germany }))).summary).toEqual([
      "city: not_in_choices",
    ]);
    expect((await update("trip", id, { country: germany, city: berlin })).values.city).toEqual({
      id: berlin,
      model: "city",
      title: "Berlin",
    });
  });

  it("flags a target that has changed since, and lets an unrelated edit through", async () => {
    const { id } = await create("trip", { country: poland, city: lodz });
    await update("city", lodz, { open: false });
    expect((await update("trip", id, { name: "Renamed", country: poland, city: lodz })).version).toBe(2);
    expect((await previewRecord(admin, "trip", { id, values: {} })).fields.city.fits).toBe(false);
  });

  it.each([
    [() => "9".repeat(30), "no_such_target"],
    [() => berlin, "no_such_target"],
    [() => ({ model: "city", id: poland }), "wrong_target"],
    [() => 7, "not_reference"],
    [() => "\u0000", "not_reference"],
  ])("refuses bad target %#", async (target, code) => {
    expect((await refused(create("trip", { country: target() }))).summary).toEqual([`country: ${code}`]);
  });
});

describe("deleting a target", () => {
  beforeAll(() =>
    define(
      {
        key: "folder",
        fields: [
          name,
          reference("parent", "folder", { onDelete: "cascade" }),
          reference("index", "file", { onDelete: "cascade" }),
        ],
      },
      {
        key: "file",
        fields: [name, reference("folder", "folder", { onDelete: "cascade" }), reference("origin", "folder")],
      },
      {
        key: "bookmark",
        fields: [
          name,
          { key: "pinned", type: "boolean" },
          reference("file", "file", { onDelete: "clear", requiredWhen: "pinned" }),
        ],
      },
    ),
  );

  async function tree() {
    const root = await create("folder", { name: "root" });
    const inner = await create("folder", { name: "inner", parent: root.id });
    const file = await create("file", { name: "notes", folder: inner.id, origin: root.id });
    return {
      root: root.id,
      inner: inner.id,
      file: file.id,
      bookmark: (await create("bookmark", { name: "mark", file: file.id })).id,
    };
  }

  it("cascades through levels and cycles, and clears, as the preview said", async () => {
    const { root, file, bookmark } = await tree();
    await update("folder", root, { index: file });
    const consequences = await previewDelete(admin, "folder", root, english);
    expect(consequences.map(({ effect, records }) => `${effect} ${records[0].title}`)).toEqual([
      "delete inner",
      "delete notes",
      "clear mark",
    ]);
    await remove("folder", root);
    expect([await column("folder", "name"), await column("file", "name")]).toEqual([[], []]);
    expect((await read("bookmark", bookmark)).file).toBeNull();
    expect((await refused(remove("folder", root))).status).toBe(404);
  });

  it("is refused whole when something that stays forbids it, and names that", async () => {
    const { root, inner, file } = await tree();
    await create("file", { name: "outsider", origin: inner });
    expect(await refused(remove("folder", root))).toMatchObject({
      status: 409,
      records: [{ title: "outsider" }],
    });
    expect((await read("file", file)).name).toBe("notes");
  });

  it("is refused when clearing would empty a required field", async () => {
    const { file, bookmark } = await tree();
    await update("bookmark", bookmark, { pinned: true });
    expect(await refused(remove("file", file))).toMatchObject({ status: 409, code: "required" });
  });

  it("is refused while it is a reference's default", async () => {
    const { id } = await create("folder", { name: "inbox" });
    await define({
      key: "scan",
      fields: [reference("folder", "folder", { default: id, onDelete: "clear" })],
    });
    expect(await refused(remove("folder", id))).toMatchObject({ status: 409, path: "scan.folder" });
  });

  it("never leaves a reference dangling when it races with a save", async () => {
    for (let round = 0; round < 15; round += 1) {
      const { id } = await create("folder", { name: "contested" });
      const results = await Promise.allSettled([create("file", { origin: id }), remove("folder", id)]);
      expect(results.filter(({ status }) => status === "fulfilled")).toHaveLength(1);
    }
    expect((await list("file", { filter: "origin != null and origin.name = null" })).items).toEqual([]);
  });
});
