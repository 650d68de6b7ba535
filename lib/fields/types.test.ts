import { beforeAll, describe, expect, it } from "vitest";
import {
  column,
  create,
  createMany,
  defineFields,
  english,
  list,
  polish,
  read,
  refused,
  remove,
  update,
  useSite,
} from "../../testing/site";
import { fieldTypeNames, fieldTypes, parseValue } from ".";
import { fixtures, type WrittenType } from "./types.fixtures";

useSite();

it("has a fixture for every type whose values are written", () => {
  expect(
    [...Object.keys(fixtures), "sequence", "computed", "reference", "references", "file"].sort(),
  ).toEqual(fieldTypeNames().toSorted());
});

describe.each(Object.keys(fixtures) as WrittenType[])("%s", (type) => {
  const { settings = {}, values, accepts = [], refuses, filters, shown, typed = [] } = fixtures[type];
  const model = type.toLowerCase();
  const field = { key: "x", type, ...settings };

  beforeAll(async () => {
    await defineFields(model, field, { key: "copy", type: "computed", formula: "x" });
    await createMany(
      model,
      [null, ...values.toReversed()].map((x) => ({ x })),
    );
  });

  it("reads back and sorts, with empties last both ways", async () => {
    expect(await column(model, "x", { sort: "x" })).toEqual([...values, null]);
    expect(await column(model, "x", { sort: "-x" })).toEqual([...values.toReversed(), null]);
  });

  it("passes through a computed field unchanged", async () => {
    expect(await column(model, "copy", { sort: "copy" })).toEqual([...values, null]);
  });

  it("pages by its values", async () => {
    const seen = [];
    let cursor: string | null | undefined;
    while (cursor !== null) {
      const page = await list(model, { sort: "x", limit: 1, cursor });
      seen.push(page.items[0].values.x);
      cursor = page.next;
    }
    expect(seen).toEqual([...values, null]);
  });

  it("filters", async () => {
    expect(await column(model, "x", { filter: "x = null" })).toEqual([null]);
    for (const [filter, places] of filters) {
      expect(await column(model, "x", { filter, sort: "x" }), filter).toEqual(
        places.map((place) => values[place]),
      );
    }
  });

  it("stores other spellings in one form, and refuses bad values at the field", async () => {
    for (const [input, value] of accepts) {
      const record = await create(model, { x: input });
      expect(record.values.x).toEqual(value);
      await remove(model, record.id);
    }
    for (const [input, code] of refuses) {
      expect(await refused(create(model, { x: input })), code).toMatchObject({
        status: 422,
        path: "x",
        code,
      });
    }
  });

  it("can be required and unique, and every value counts as one", async () => {
    await defineFields(`${model}_strict`, { ...field, required: true, unique: true });
    for (const x of values) {
      const { id } = await create(`${model}_strict`, { x });
      expect((await update(`${model}_strict`, id, { x })).version).toBe(1);
      expect(await refused(create(`${model}_strict`, { x }))).toMatchObject({
        status: 422,
        code: "duplicate",
      });
      expect(await refused(update(`${model}_strict`, id, { x: null }))).toMatchObject({ code: "required" });
    }
  });

  it("gives its default to older records, and stays empty once cleared", async () => {
    await defineFields(`${model}_old`);
    const { id } = await create(`${model}_old`);
    await defineFields(`${model}_old`, { ...field, default: values[1] });
    expect((await read(`${model}_old`, id)).x).toEqual(values[1]);
    expect((await create(`${model}_old`)).values.x).toEqual(values[1]);
    expect((await create(`${model}_old`, { x: null })).values.x).toBeNull();
    expect((await update(`${model}_old`, id, { x: null })).values.x).toBeNull();
  });

  it("is shown and typed in the user's locale", () => {
    const { format, toText, fromText } = fieldTypes[type];
    const typeIn = (text: string, locale = polish) =>
      parseValue({ type, settings }, fromText(text, settings, locale), "UTC");
    expect([english, polish].map((locale) => format(shown[0], settings, locale).replace(/\s/g, " "))).toEqual(
      shown.slice(1),
    );
    for (const [text, value] of typed) expect(typeIn(text), text).toEqual(value);
    for (const locale of [english, polish]) {
      for (const value of values) expect(typeIn(toText(value, settings, locale), locale)).toEqual(value);
    }
  });
});
