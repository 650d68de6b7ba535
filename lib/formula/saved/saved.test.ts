import { beforeAll, describe, expect, it } from "vitest";
import { computed, reads, text, userWith } from "../../../testing/grants";
import {
  admin,
  column,
  create,
  define,
  defineFields,
  english,
  read,
  refused,
  update,
  useSite,
} from "../../../testing/site";
import { database } from "../../db/client";
import { describeModels } from "../../records/describe";
import { applyBlueprint, getCatalog } from "../../schema/apply";
import { toBlueprint } from "../../schema/export";

useSite();

const options = (...keys: string[]) => keys.map((key) => ({ key }));
const choice = (key: string, keys: string[], rest = {}) => ({
  key,
  type: "choice",
  options: options(...keys),
  ...rest,
});
const renameOption = (model: string, field: string, renamedFrom: string, key: string) =>
  defineFields(model, { key: field, options: [{ key, renamedFrom }] });
const exported = async () => JSON.stringify(toBlueprint(await getCatalog(admin)));

describe("contains() on a multi-choice", () => {
  it("works as a computed field, a check, a grant and a view, and follows a rename", async () => {
    const isRed = 'contains(tags, "red")';
    await define({
      key: "shirt",
      fields: [
        text("name"),
        { key: "tags", type: "multiChoice", options: options("red", "blue") },
        computed("is_red", isRed),
      ],
      rules: [{ key: "named", type: "check", formula: `not ${isRed} or name != null` }],
      views: [{ key: "reds", label: "Reds", filter: isRed }],
    });
    const user = await userWith([reads("shirt", { where: isRed })]);
    await create("shirt", { name: "Polo", tags: ["red"] });
    await create("shirt", { name: "Tee", tags: ["blue"] });
    expect((await refused(create("shirt", { tags: ["red"] }))).code).toBe("check_failed");

    await renameOption("shirt", "tags", "red", "ruby");
    expect(await column("shirt", "is_red")).toEqual([true, false]);
    expect(await user.titles("shirt")).toEqual(["Polo"]);
    expect((await exported()).split('contains(tags, \\"ruby\\")')).toHaveLength(5);
  });
});

describe("a subtype's key", () => {
  beforeAll(async () => {
    await define({ key: "paper", fields: [text("name")] }, { key: "secret", extends: "paper" });
    await create("paper", { name: "Menu" });
    await create("secret", { name: "Recipe" });
  });

  it("is followed by a grant", async () => {
    const users = [
      await userWith([reads("paper", { where: '_model != "secret"' })]),
      await userWith([reads("paper", { where: 'not text(_model) in ["secret"]' })]),
    ];
    await define({ key: "classified", renamedFrom: "secret" });
    for (const user of users) expect(await user.titles("paper")).toEqual(["Menu"]);
    expect((await refused(define({ key: "classified", remove: true }))).code).toBe("in_use");
  });

  it("must be one that the record can have", async () => {
    const problem = await refused(defineFields("paper", computed("odd", '_model = "clasified"')));
    expect(problem).toMatchObject({ code: "formula_unknown_subtype", position: 9 });
    expect(problem.message).toContain("classified");
  });
});

describe("an option that a formula gives", () => {
  beforeAll(() =>
    defineFields(
      "job",
      { key: "urgent", type: "boolean" },
      choice("state", ["new", "wip", "done"], { defaultFormula: 'if(urgent, "wip", "new")' }),
      computed("is_done", 'state = "done"', { writes: { state: 'if($value, "done", "wip")' } }),
      computed("stage", "state", { writes: { urgent: '$value = "wip"' } }),
    ),
  );

  it("follows a rename, in a default and in what a computed field writes", async () => {
    await renameOption("job", "state", "wip", "under_way");
    await renameOption("job", "state", "done", "closed");
    const { id, values } = await create("job", { urgent: true });
    expect(values.state).toBe("under_way");
    expect((await update("job", id, { is_done: true })).values.state).toBe("closed");
    expect(await exported()).toContain('$value = \\"under_way\\"');
  });

  it.each(['"nope"', 'if(urgent, "new", coalesce(null, "nope"))'])(
    "must exist: %s",
    async (defaultFormula) => {
      const { code, position } = await refused(defineFields("job", { key: "state", defaultFormula }));
      expect([code, position]).toEqual(["formula_unknown_option", defaultFormula.indexOf('"nope')]);
    },
  );

  it("leaves other text beside a choice alone", async () => {
    await defineFields(
      "job",
      computed("shown", 'coalesce(state, "none")'),
      computed("unset", 'shown = "none"'),
    );
    expect((await create("job", { state: null })).values.unset).toBe(true);
  });
});

describe("a rename that no formula could follow", () => {
  beforeAll(() =>
    define(
      {
        key: "car",
        fields: [choice("paint", ["red", "blue"]), choice("trim", ["red", "tan"]), choice("fuel", ["gas"])],
      },
      { key: "truck", extends: "car", fields: [{ key: "load", type: "integer" }] },
      { key: "van", extends: "car", fields: [{ key: "load", type: "integer" }] },
      { key: "bus", extends: "car", fields: [{ key: "seats", type: "integer" }] },
      {
        key: "garage",
        fields: [
          { key: "car", type: "reference", to: "car" },
          computed("plain", "car.paint = car.trim"),
          computed("burns", 'starts_with(car.fuel, "g")'),
          computed("heavy", "car.load > 5"),
        ],
      },
    ),
  );

  it.each([
    ["plain", () => renameOption("car", "paint", "red", "ruby")],
    ["plain", () => renameOption("car", "paint", "blue", "tan")],
    ["burns", () => renameOption("car", "fuel", "gas", "petrol")],
    ["heavy", () => defineFields("van", { key: "cargo", renamedFrom: "load" })],
    ["heavy", () => defineFields("truck", { key: "cargo", renamedFrom: "load" })],
    ["heavy", () => defineFields("bus", { key: "load", renamedFrom: "seats" })],
  ])("is refused at the formula of %s", async (field, rename) => {
    expect((await refused(rename())).summary).toEqual([
      `models.garage.fields.${field}.formula: rename_changes_formula`,
    ]);
  });

  it("goes through when what belongs together is renamed together", async () => {
    const ruby = [{ key: "ruby", renamedFrom: "red" }];
    const cargo = [{ key: "cargo", renamedFrom: "load" }];
    await define(
      {
        key: "car",
        fields: [
          { key: "paint", options: ruby },
          { key: "trim", options: ruby },
        ],
      },
      { key: "truck", fields: cargo },
      { key: "van", fields: cargo },
    );
    const car = (await create("van", { paint: "ruby", trim: "ruby", cargo: 9 })).id;
    expect((await create("garage", { car })).values).toMatchObject({ plain: true, heavy: true });
  });
});

describe("a formula that is damaged in the database", () => {
  it("stops saves of its own model only, opens no grant, and can be mended", async () => {
    await define(
      {
        key: "crate",
        title: '"DAMAGE" & name',
        fields: [text("name"), computed("size", 'count(pears) + length("DAMAGE")')],
        rules: [{ key: "small", type: "check", formula: 'count(pears) < length("DAMAGE")' }],
      },
      { key: "pear", fields: [{ key: "crate", type: "reference", to: "crate", reverse: "pears" }] },
    );
    const user = await userWith([reads("crate", { where: "size != 99" })]);
    const crate = (await create("crate", { name: "Big" })).id;
    const { definitions, version } = await getCatalog(admin);
    const document = JSON.stringify(definitions).replaceAll('\\"DAMAGE\\"', "1 1");
    await database().definitions.create({ data: { version: version + 1, document, steps: "[]" } });

    await create("pear", { crate });
    await defineFields("pear", text("kind"));
    expect(await describeModels(user.actor, english)).toHaveLength(1);
    expect(await user.titles("crate")).toEqual([]);
    expect((await read("crate", crate)).name).toBe("Big");
    expect((await refused(create("crate"))).message).toContain("models.crate.title");

    await applyBlueprint(admin, {
      models: [
        {
          key: "crate",
          title: "name",
          fields: [computed("size", 'count(pears) + length("DAMAGE")')],
          rules: [{ key: "small", formula: "count(pears) < 6" }],
        },
      ],
    });
    expect((await read("crate", crate)).size).toBe(7);
    expect(await user.titles("crate")).toEqual(["Big"]);
  });
});
