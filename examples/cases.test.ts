import { readFile } from "node:fs/promises";
import { beforeAll, describe, expect, it } from "vitest";
import { describeModel } from "../lib/records/describe";
import { listChoices } from "../lib/records/forms/choices";
import { previewRecord } from "../lib/records/forms/form-state";
import { applyBlueprint, getCatalog } from "../lib/schema/apply";
import { toBlueprint } from "../lib/schema/export";
import {
  admin,
  column,
  create,
  createMany,
  defineFields,
  english,
  list,
  polish,
  read,
  refused,
  update,
  useSite,
} from "../testing/site";
import publisher from "./publisher.json";
import workshop from "./workshop.json";

useSite();

beforeAll(async () => {
  for (const blueprint of [workshop, publisher]) await applyBlueprint(admin, blueprint);
});

it("exports the blueprints as they were written", async () => {
  expect(toBlueprint(await getCatalog(admin)).models).toEqual([...workshop.models, ...publisher.models]);
});

describe("fields and labels", () => {
  it("translated headings", async () => {
    const labels = async (locale: typeof english) =>
      (await describeModel(admin, "gauge", locale)).fields
        .filter(({ key }) => ["name", "max_value"].includes(key))
        .map(({ label }) => label);
    expect(await labels(english)).toEqual(["Name", "Max value"]);
    expect(await labels(polish)).toEqual(["Nazwa", "Wartość maksymalna"]);
    expect((await refused(create("gauge"), polish)).message).toBe("Pole „Nazwa” jest wymagane.");
  });

  it("defaults", async () => {
    const [first, second] = await createMany("gauge", [{ name: "first" }, { name: "second" }]);
    await update("gauge", first, { lines: ["a", "b"] });
    expect(await column("gauge", "lines")).toEqual([["a", "b"], ["a"]]);

    await defineFields("gauge", { key: "checks", type: "integer", default: 5 });
    await create("gauge", { name: "third", checks: 4 });
    expect(await column("gauge", "name", { filter: "checks = 5" })).toEqual(["first", "second"]);
    expect(await column("gauge", "checks", { sort: "checks" })).toEqual([4, 5, 5]);

    await update("gauge", second, { checks: null });
    await defineFields("gauge", { key: "checks", default: 9 });
    await create("gauge", { name: "fourth" });
    await defineFields("gauge", { key: "checks", default: null });
    await create("gauge", { name: "fifth" });
    expect(await column("gauge", "checks")).toEqual([5, null, 4, 9, null]);
  });

  it("prefixed numbers", async () => {
    await create("shipment");
    await refused(create("shipment", { product: "0" }));
    await createMany("shipment", [{}, {}]);
    expect(await column("shipment", "number", { sort: "_id" })).toEqual(["S123", "S124", "S125"]);

    await defineFields("shipment", { key: "number", start: 990 });
    await Promise.all(Array.from({ length: 20 }, () => create("shipment")));
    const expected = Array.from({ length: 20 }, (_, index) => `S${990 + index}`);
    expect((await column("shipment", "number", { sort: "number" })).slice(3)).toEqual(expected);
    expect(await column("shipment", "number", { filter: 'number > "S999"', sort: "number" })).toEqual(
      expected.slice(10),
    );
  });

  it("light lists", async () => {
    const { id } = await create("recipe", {
      name: "Bigos",
      preparation: 5400,
      description: "ż".repeat(5000),
      method: "Stew.",
    });
    const { items } = await list("recipe", {
      fields: (await describeModel(admin, "recipe", english)).list.columns,
      excerpt: 100,
    });
    expect(items[0].values).toEqual({
      name: "Bigos",
      photo: null,
      preparation: 5400,
      description: `${"ż".repeat(100)}…`,
    });
    expect((await read("recipe", id)).description).toHaveLength(5000);
  });

  it("site settings", async () => {
    const results = await Promise.allSettled(Array.from({ length: 5 }, () => create("site_settings")));
    expect(results.filter(({ status }) => status === "fulfilled")).toHaveLength(1);
    expect(await refused(create("site_settings"))).toMatchObject({ status: 422, code: "singleton_exists" });
  });
});

describe("references", () => {
  it("many authors", async () => {
    const names = Array.from({ length: 100_000 }, (_, index) => `Author ${String(index).padStart(6, "0")}`);
    await createMany(
      "author",
      names.map((name) => ({ name })),
    );
    const choices = (request: object) => listChoices(admin, "book", "author", { values: {}, ...request });
    const first = await choices({});
    const second = await choices({ cursor: first.next });
    expect([...first.items, ...second.items].map(({ title }) => title)).toEqual(names.slice(0, 100));
    expect((await choices({ search: "087654 auth" })).items.map(({ title }) => title)).toEqual([
      "Author 087654",
    ]);
  });
});

describe("computed fields", () => {
  it("total readers", async () => {
    const [lem, tokarczuk] = await createMany("author", [{ name: "Lem" }, { name: "Tokarczuk" }]);
    const [solaris, flights] = await createMany("book", [
      { title: "Solaris", author: lem },
      { title: "Flights", author: lem },
    ]);
    const readers = async () => [
      (await read("author", lem)).readers,
      (await read("author", tokarczuk)).readers,
    ];
    await createMany("reading", [{ book: solaris }, { book: flights }, { book: flights }]);
    expect(await readers()).toEqual([3, 0]);
    await update("book", flights, { author: tokarczuk });
    expect(await readers()).toEqual([1, 2]);
  });

  it.each([
    [
      "full name",
      "person",
      { first: "Ada", last: "Lovelace" },
      "full_name",
      "Ada Lovelace",
      '"Ada Lovelace"',
    ],
    [
      "tolerance band, below",
      "gauge",
      { name: "g", set_value: 200, tolerance: "2.5" },
      "min_value",
      "195",
      "195",
    ],
    [
      "tolerance band, above",
      "gauge",
      { name: "g", set_value: 200, tolerance: "2.5" },
      "max_value",
      "205",
      "205",
    ],
    ["planned days", "project", { start: "2024-02-27", finish: "2024-03-02" }, "planned_days", 4, "4"],
    ["monthly payment", "lease", { capital: "1234.56" }, "payment", "246.91", "246.91"],
    [
      "due date",
      "task",
      { start: "2026-01-30T10:00Z", steps: 2 },
      "due",
      "2026-02-05T10:00:00.000Z",
      '"2026-02-05T10:00Z"',
    ],
  ])("%s", async (_, model, values, key, value, literal) => {
    expect((await previewRecord(admin, model, { values })).values[key]).toBe(value);
    const { id } = await create(model, values);
    const { items } = await list(model, { filter: `${key} = ${literal}`, sort: `-${key}` });
    expect(items[0]).toMatchObject({ id, values: { [key]: value } });
  });

  it("due date, read by another model", async () => {
    const [task] = (await list("task")).items;
    expect((await create("reminder", { task: task.id })).values.due).toBe("2026-02-05T10:00:00.000Z");
  });

  it("product colour", async () => {
    const [red, blue] = await createMany("product", [
      { name: "Cup", colour: "red" },
      { name: "Jug", colour: "blue" },
    ]);
    const { id, values } = await create("shipment", { product: red });
    expect(values.colour).toBe("red");
    expect((await update("shipment", id, { product: blue })).values.colour).toBe("blue");
    await update("product", blue, { colour: "green" });
    expect(await column("shipment", "colour", { filter: 'colour = "green"' })).toEqual(["green"]);
  });

  it("curated post", async () => {
    const { id } = await create("blog_post", { title: "Hello, world" });
    expect((await create("curated_post", { post: id })).values).toMatchObject({
      title: "Hello, world",
      slug: "hello-world",
    });
  });
});

it("takes the blueprint on the manual's page about Django", async () => {
  const [, blueprint] = /```json(.*?)```/s.exec(await readFile("docs/django.md", "utf8"))!;
  await applyBlueprint(admin, JSON.parse(blueprint));
  const [customer, former] = await createMany("customer", [{ name: "Ada" }, { name: "Bea", active: false }]);
  await create("order", { customer, amount: "12.50" });
  expect((await read("customer", customer)).spent).toBe("12.50");
  expect((await refused(create("order", { customer: former, amount: 1 }))).path).toBe("customer");
});
