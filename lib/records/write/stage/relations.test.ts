import { beforeAll, describe, expect, it } from "vitest";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  defineFields,
  english,
  list,
  read,
  refused,
  remove,
  update,
  useSite,
} from "../../../../testing/site";
import { getCatalog } from "../../../schema/apply";
import { toBlueprint } from "../../../schema/export";
import { listChoices } from "../../forms/choices";
import { previewDelete } from "../../operations/delete-preview";
import { duplicateRecord } from "../../operations/duplicate";
import { previewRecord } from "../../forms/form-state";

useSite();

const name = { key: "name", type: "text" };
const titles = (links: { title: string }[] | null) => links?.map(({ title }) => title) ?? null;

describe("a many-to-many", () => {
  let red: string, green: string, secret: string;

  beforeAll(async () => {
    await define(
      { key: "tag", fields: [name, { key: "level", type: "integer", default: 0 }] },
      {
        key: "doc",
        fields: [
          name,
          { key: "level", type: "integer", default: 0 },
          {
            key: "tags",
            type: "references",
            to: "tag",
            reverse: "docs",
            required: true,
            choices: "level <= $record.level",
          },
        ],
      },
    );
    [red, green, secret] = await createMany("tag", [
      { name: "red" },
      { name: "green" },
      { name: "secret", level: 9 },
    ]);
  });

  it("is set whole or by what comes and goes, and makes a version only when it changes", async () => {
    const { id, values } = await create("doc", {
      name: "one",
      tags: [red, { id: green, model: "tag" }, red],
    });
    expect(titles(values.tags)).toEqual(["red", "green"]);
    expect((await update("doc", id, { tags: [green, red] })).version).toBe(1);
    expect(await update("doc", id, { tags: { remove: [red, secret], add: [green] } })).toMatchObject({
      version: 2,
      values: { tags: [{ title: "green" }] },
    });
    expect(
      titles(
        (
          await read(
            "doc",
            (await duplicateRecord(admin, "doc", id, { values: { name: "two", tags: { add: [red] } } })).id,
          )
        ).tags,
      ),
    ).toEqual(["red", "green"]);
  });

  it("filters, sorts and is shortened for a list", async () => {
    expect(await column("doc", "name", { filter: `contains(tags, "${red}") and tags != null` })).toEqual([
      "two",
    ]);
    expect(await column("doc", "name", { sort: "-tags" })).toEqual(["two", "one"]);
    expect((await column("doc", "tags", { mostLinks: 1 })).map(titles)).toEqual([["green"], ["red"]]);
  });

  it("holds to required and to its choices, from either side and when the other field changes", async () => {
    expect((await refused(create("doc"))).summary).toEqual(["tags: required"]);
    expect((await refused(create("doc", { tags: [red, secret] }))).summary).toEqual(["tags: not_in_choices"]);
    expect((await refused(create("doc", { tags: ["999999"] }))).code).toBe("no_such_target");
    expect((await refused(create("doc", { tags: { add: [red], remove: [red] } }))).code).toBe(
      "added_and_removed",
    );
    const { id } = await create("doc", { name: "high", level: 9, tags: [secret] });
    expect((await refused(update("doc", id, { level: 0 }))).summary).toEqual(["tags: not_in_choices"]);
    expect((await refused(update("doc", id, { tags: { remove: [secret] } }))).summary).toEqual([
      "tags: required",
    ]);
    const [low] = (await list("doc")).items;
    expect((await refused(update("tag", secret, { docs: { add: [low.id] } }))).summary).toEqual([
      "docs: not_in_choices",
    ]);
    expect(titles((await listChoices(admin, "tag", "docs", { id: secret, values: {} })).items)).toEqual([
      "high",
    ]);
  });

  it("loses its links with either end, and no more", async () => {
    expect(await previewDelete(admin, "tag", red, english)).toMatchObject([{ effect: "unlink", count: 1 }]);
    await remove("tag", red);
    expect((await column("doc", "tags")).map(titles)).toEqual([["green"], ["green"], ["secret"]]);
  });
});

describe("inline children", () => {
  const rows = (...codes: string[]) => codes.map((code) => ({ values: { code, amount: 1 } }));

  beforeAll(() =>
    define(
      {
        key: "box",
        fields: [
          { ...name, required: true },
          { key: "total", type: "computed", formula: "sum(parts, amount)" },
        ],
      },
      {
        key: "part",
        fields: [
          { key: "code", type: "text", unique: true },
          { key: "amount", type: "integer", min: 0 },
          { key: "box", type: "reference", to: "box", reverse: "parts", required: true, onDelete: "cascade" },
          { key: "share", type: "computed", formula: "amount / box.total" },
        ],
      },
    ),
  );

  it("are saved all or nothing, with every problem at its row and cell", async () => {
    const create = [...rows("a", "a"), { values: { amount: -1 } }];
    expect((await refused(change("box", { children: { parts: { create } } }))).summary).toEqual([
      "name: required",
      "parts.create.0.code: duplicate",
      "parts.create.1.code: duplicate",
      "parts.create.2.amount: too_small",
    ]);
    expect([await column("box", "name"), await column("part", "code")]).toEqual([[], []]);
  });

  it("are added, changed and removed together, as the preview said", async () => {
    const { id } = await change("box", {
      values: { name: "Box" },
      children: { parts: { create: rows("a", "b") } },
    });
    const [a, b] = (await list("part")).items;
    const edit = {
      id,
      values: {},
      children: {
        parts: {
          delete: [a.id],
          update: [{ id: b.id, version: 1, values: { amount: 3 } }],
          create: rows("a"),
        },
      },
    };
    expect(await previewRecord(admin, "box", edit)).toMatchObject({
      values: { total: 4 },
      children: {
        parts: { update: [{ values: { share: "0.75" } }], create: [{ values: { share: "0.25" } }] },
      },
    });
    expect((await read("box", id)).total).toBe(2);
    expect((await change("box", edit)).values.total).toBe(4);

    const stale = { id, children: { parts: { update: [{ id: b.id, version: 1, values: { amount: 5 } }] } } };
    expect(await refused(change("box", stale))).toMatchObject({ status: 409, path: "parts.update.0.amount" });
  });

  it("cannot be reached through another parent", async () => {
    const [part] = (await list("part")).items;
    const { id } = await create("box", { name: "Other" });
    expect(
      (await refused(change("box", { id, children: { parts: { delete: [part.id] } } }))).summary,
    ).toEqual(["parts.delete.0: not_a_child"]);
    expect(
      (await refused(change("box", { id, children: { parts: { update: [{ id: part.id, values: {} }] } } })))
        .code,
    ).toBe("not_a_child");
    expect((await refused(change("box", { id, children: { pats: {} } }))).message).toContain(
      "Did you mean “parts”?",
    );
  });

  it("follow a renamed reverse or model in formulas, and keep those from being removed", async () => {
    await defineFields("tag", { key: "boxes", type: "computed", formula: "count(@box)" });
    await define(
      { key: "crate", renamedFrom: "box" },
      { key: "part", fields: [{ key: "box", reverse: "pieces" }] },
    );
    const written = JSON.stringify(toBlueprint(await getCatalog(admin)));
    expect([written.includes("sum(pieces, amount)"), written.includes("count(@crate)")]).toEqual([
      true,
      true,
    ]);
    expect((await refused(defineFields("part", { key: "box", reverse: null }))).message).toContain(
      "used by the field Crate › Total",
    );
    expect((await refused(defineFields("part", { key: "amount", remove: true }))).message).toContain(
      "Crate › Total, Part › Share",
    );
  });
});

describe("subtypes", () => {
  beforeAll(() =>
    define(
      {
        key: "puppy",
        extends: "dog",
        title: '"Little " & name',
        fields: [{ key: "name", label: "Pet name", default: "Rex" }],
      },
      {
        key: "dog",
        extends: "animal",
        fields: [
          { key: "chip", type: "text", unique: true },
          { key: "age", type: "integer" },
        ],
      },
      {
        key: "cat",
        extends: "animal",
        fields: [
          { key: "age", type: "integer" },
          { key: "lives", type: "integer", required: true },
        ],
      },
      { key: "animal", abstract: true, fields: [{ ...name, unique: true }] },
      { key: "walk", fields: [{ key: "dog", type: "reference", to: "dog" }] },
    ),
  );

  it("inherit to any depth, in whatever order they are written", async () => {
    expect(await create("puppy", { age: 1, chip: "A" })).toMatchObject({
      title: "Little Rex",
      values: { name: "Rex" },
    });
    await create("cat", { name: "Tom", age: 7, lives: 9 });
    await create("dog", { name: "Fido", age: 3 });
    expect((await list("animal", { sort: "-age" })).items.map(({ title }) => title)).toEqual([
      "Tom",
      "Fido",
      "Little Rex",
    ]);
    expect((await refused(create("cat", { name: "Rex", lives: 1 }))).summary).toEqual(["name: duplicate"]);
    expect((await refused(create("puppy", { name: "Max", chip: "A" }))).summary).toEqual(["chip: duplicate"]);
    expect((await refused(create("puppy", { name: 5 }))).message).toBe("Pet name must be text.");
    expect(await refused(create("animal"))).toMatchObject({ status: 422, code: "abstract_model" });
  });

  it("give a new field's default to their own older records alone", async () => {
    await defineFields("dog", { key: "tricks", type: "integer", default: 2 });
    expect(await column("animal", "name", { filter: "tricks = 2" })).toEqual(["Rex", "Fido"]);
  });

  it("change only when the new type's rules and the references to the record allow", async () => {
    const [fido] = (await list("dog", { search: "fido" })).items;
    const walk = await create("walk", { dog: fido.id });
    expect((await refused(change("dog", { id: fido.id, model: "cat" }))).summary).toEqual([
      "lives: required",
    ]);
    expect(await refused(change("dog", { id: fido.id, model: "cat", values: { lives: 1 } }))).toMatchObject({
      status: 409,
      records: [{ id: walk.id }],
    });
    expect((await refused(change("dog", { id: fido.id, model: "walk" }))).code).toBe("not_a_subtype");
    expect((await change("dog", { id: fido.id, model: "puppy" })).values).toMatchObject({
      name: "Fido",
      age: 3,
      tricks: 2,
    });
  });

  it.each([
    [{ key: "animal", extends: "puppy" }, "subtype_cycle", "puppy → dog → animal → puppy"],
    [{ key: "animal", remove: true }, "in_use", "Dog, Cat"],
    [{ key: "cat", remove: true }, "subtype_has_records", "Tom"],
    [{ key: "cat", extends: null }, "subtype_has_records", "Tom"],
    [{ key: "cat", fields: [{ key: "name", required: true }] }, "inherited_field", "Name"],
    [{ key: "animal", fields: [{ key: "lives", type: "text" }] }, "key_taken", "lives"],
  ])("refuse %j", async (model, code, words) => {
    expect(await refused(define(model))).toMatchObject({
      problems: expect.arrayContaining([
        expect.objectContaining({ code, message: expect.stringContaining(words) }),
      ]),
    });
  });
});

describe("records that point to each other", () => {
  const to = (key: string, target: string, settings = {}) => ({
    key,
    type: "reference",
    to: target,
    ...settings,
  });
  const owner = (key: string, target: string, reverse: string) =>
    to(key, target, { reverse, onDelete: "cascade" });

  beforeAll(() =>
    define(
      { key: "topic", fields: [name] },
      { key: "filing", fields: [to("paper", "paper"), to("topic", "topic")] },
      {
        key: "paper",
        fields: [
          { key: "level", type: "integer" },
          to("main", "section"),
          { key: "topics", type: "references", to: "topic", through: "filing" },
          {
            key: "last",
            type: "computed",
            formula: "max(sections, number) & latest(sections, number, number)",
          },
        ],
      },
      {
        key: "section",
        fields: [
          { key: "number", type: "sequence", prefix: "S", start: 999 },
          { key: "code", type: "text", unique: true },
          owner("paper", "paper", "sections"),
          { ...owner("parent", "section", "subsections"), choices: "paper = $record.paper" },
          to("tag", "tag", { choices: "level = $record.paper.level" }),
        ],
      },
    ),
  );

  async function paper(...codes: string[]) {
    const { id } = await change("paper", {
      values: { level: 0 },
      children: { sections: { create: codes.map((code) => ({ values: { code } })) } },
    });
    return {
      id,
      sections: (await list("paper", { relatedTo: { id, relation: "sections" } })).items.map(
        (section) => section.id,
      ),
    };
  }

  it("order a sequence by its number in a total", async () => {
    expect((await read("paper", (await paper("a", "b")).id)).last).toBe("S1000S1000");
  });

  it("are copied with their references and links turned to the copies", async () => {
    const { id, sections } = await paper("c", "d");
    const topics = await createMany("topic", [{ name: "kept" }, { name: "dropped" }, { name: "added" }]);
    await update("section", sections[1], { parent: sections[0] });
    await update("paper", id, { main: sections[0], topics: topics.slice(0, 2) });
    const copy = await duplicateRecord(admin, "paper", id, { values: { topics: [topics[0], topics[2]] } });
    const [first, second, ...more] = (await list("section", { filter: `paper = "${copy.id}"` })).items;
    expect([copy.values.main, second.values.parent, more]).toMatchObject([
      { id: first.id },
      { id: first.id },
      [],
    ]);
    expect(await column("filing", "topic", { filter: `paper = "${copy.id}"`, sort: "topic" })).toMatchObject([
      { title: "added" },
      { title: "kept" },
    ]);
    expect((await list("section", { filter: `paper = "${id}"` })).items).toHaveLength(2);
  });

  it("can be pointed elsewhere in the save that deletes their target", async () => {
    const { id, sections } = await paper("e", "f");
    await update("paper", id, { main: sections[0] });
    const children = { sections: { delete: [sections[0]] } };
    expect((await refused(change("paper", { id, children }))).status).toBe(409);
    expect(
      (await change("paper", { id, values: { main: sections[1] }, children })).values.main,
    ).toMatchObject({ id: sections[1] });
  });

  it("can swap unique values between rows", async () => {
    const { id, sections } = await paper("g", "h");
    await change("paper", {
      id,
      children: {
        sections: { update: ["h", "g"].map((code, index) => ({ id: sections[index], values: { code } })) },
      },
    });
    expect(await column("section", "code", { filter: `paper = "${id}"` })).toEqual(["h", "g"]);
  });

  it("must still fit their choices when the parent that they are sent with changes", async () => {
    const { id, sections } = await paper("i");
    await update("section", sections[0], { tag: (await create("tag")).id });
    const children = { sections: { update: [{ id: sections[0], values: {} }] } };
    expect((await refused(change("paper", { id, values: { level: 1 }, children }))).summary).toEqual([
      "sections.update.0.tag: not_in_choices",
    ]);
  });
});
