import { describe, expect, it } from "vitest";
import { times } from "../../../examples/dice";
import {
  admin,
  column,
  create,
  createMany,
  define,
  defineFields,
  english,
  history,
  polish,
  read,
  refused,
  remove,
  restore,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { database } from "../../db/client";
import { getRecord } from "../../records/read";
import { applyBlueprint, type ApplyOptions, getCatalog, undoChange } from "../apply";
import { listChanges } from "../log";
import { wordSteps } from "../plan/word-step";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

const [text, integer, decimal] = [{ type: "text" }, { type: "integer" }, { type: "decimal" }];
const [DRY, LOSS] = [{ dryRun: true }, { allowLoss: true }];

let models = 0;

/** A new model whose field `value` holds these values. */
async function holding(field: object, values: unknown[], rest: object = {}) {
  const key = `model_${(models += 1)}`;
  await define({
    key,
    fields: [
      { key: "name", ...text },
      { key: "value", ...field },
    ],
    ...rest,
  });
  const ids = await createMany(
    key,
    values.map((value, index) => ({ name: `r${index}`, value })),
  );
  const alter = (changes: object, options?: ApplyOptions) =>
    applyBlueprint(admin, { models: [{ key, fields: [{ key: "value", ...changes }] }] }, options);
  return { key, ids, alter, values: (field = "value") => column(key, field, { sort: "_id" }) };
}

it("counts the values of a field that is removed from a layout too", async () => {
  const layout = { list: { columns: ["name", "value"] }, form: { sections: [{ fields: ["value"] }] } };
  const { alter } = await holding(text, ["a", "b", null, "c"], layout);
  expect((await alter({ remove: true }, DRY)).steps).toContainEqual(
    expect.objectContaining({ action: "removeField", records: 3 }),
  );
});

it("shows values before and after as the reader sees them, and keeps them out of the log", async () => {
  const { alter } = await holding(text, ["12.6", "007", "secret"]);
  expect((await alter(integer, DRY)).steps.at(-1)).toMatchObject({
    losses: [
      { title: "r0", before: "12.6", after: "13" },
      { title: "r2", before: "secret", after: null },
    ],
    samples: [{ title: "r1", before: "007", after: "7" }],
  });
  await alter(integer, LOSS);
  expect(await database().definitions.count({ where: { steps: { contains: "007" } } })).toBe(0);

  const prices = await holding({ ...decimal, scale: 2 }, ["1.25"]);
  expect((await prices.alter({ scale: 1 }, { ...DRY, reader: polish })).steps.at(-1)?.losses).toMatchObject([
    { value: "1.25", before: "1,25", after: "1,3" },
  ]);
});

const options = [{ key: "in_progress" }, { key: "wip", label: "Under way" }];

it.each<[object, unknown, string]>([
  [{ type: "choice", options }, "in_progress", "In progress"],
  [{ type: "multiChoice", options }, ["in_progress", "wip"], "In progress, Under way"],
  [{ type: "duration" }, 5400, "1:30"],
  [{ type: "boolean" }, true, "Yes"],
  [{ type: "datetime" }, "2026-06-30T22:30:00.000Z", "2026-07-01 00:30"],
  [{ ...decimal, scale: 3, percent: true }, "0.125", "12.5%"],
])("writes %j as text that people read, and reads that back", async (field, value, words) => {
  const { alter, values } = await holding(field, [value]);
  await alter(text);
  expect(await values()).toEqual([words]);
  await alter(field);
  expect(await values()).toEqual([value]);
});

describe("text that reads in two ways", () => {
  it.each<[object, string[], string, unknown[], string, unknown[]]>([
    [{ ...decimal, scale: 1 }, ["1.200", "1,200"], "de-DE", ["1200.0", "1.2"], "en-US", ["1.2", "1200.0"]],
    [{ type: "date" }, ["03/04/2026"], "en-GB", ["2026-04-03"], "en-US", ["2026-03-04"]],
  ])("is asked about before it becomes %j", async (to, texts, one, first, other, second) => {
    const { alter, values } = await holding(text, texts);
    for (const mode of [DRY, LOSS]) {
      const { status, doubt } = await refused(alter(to, mode));
      expect([status, doubt?.example]).toEqual([422, texts[0]]);
      expect(doubt?.readings.map(({ locale }) => locale).toSorted()).toEqual([one, other]);
    }
    for (const [locale, expected] of [
      [one, first],
      [other, second],
    ] as const) {
      const { change } = await alter(to, { locale });
      expect(await values()).toEqual(expected);
      await undoChange(admin, change!);
      expect(await values()).toEqual(texts);
    }
  });

  it("goes by the other values where they settle it", async () => {
    const { alter, values } = await holding(text, ["1.200", "3,5"]);
    await alter({ ...decimal, scale: 1 });
    expect(await values()).toEqual(["1200.0", "3.5"]);
  });
});

describe("one reference and many", () => {
  const towns = async () => {
    await defineFields("town", { key: "name", ...text });
    return createMany("town", [{ name: `Oslo ${models}` }, { name: `Bern ${models}` }]);
  };
  const ids = (values: any[]) => values.map((value) => [value ?? []].flat().map(({ id }) => id));

  it("makes a list of one, also in the past and the trash, and an undo gives the reference back", async () => {
    const [oslo, bern] = await towns();
    const {
      key,
      ids: own,
      alter,
      values,
    } = await holding({ type: "reference", to: "town" }, [oslo, null, bern, oslo]);
    await update(key, own[0], { value: bern });
    await remove(key, own[3]);
    const [, first] = await history(key, own[0]);
    expect((await alter({ type: "references" }, DRY)).steps.at(-1)).toMatchObject({ converted: 2, lost: 0 });
    const { change } = await alter({ type: "references" });
    await restore(key, own[3]);
    expect(ids(await values())).toEqual([[bern], [], [bern], [oslo]]);
    expect(ids([(await getRecord(admin, key, own[0], { asOf: first.at })).values.value])).toEqual([[oslo]]);

    await update(key, own[1], { value: [oslo] });
    await update(key, own[2], { value: [oslo] });
    await undoChange(admin, change!);
    expect((await values()).map(({ id }) => id)).toEqual([bern, oslo, oslo, oslo]);
  });

  it("loses only longer lists on the way back, and an undo has them again", async () => {
    const [oslo, bern] = await towns();
    const lists = [[oslo], [oslo, bern], []];
    const { alter, values } = await holding({ type: "references", to: "town" }, lists);
    expect(titles((await refused(alter({ type: "reference" }))).records)).toEqual(["r1"]);
    const { change } = await alter({ type: "reference" }, LOSS);
    expect(ids(await values())).toEqual([[oslo], [], []]);
    await undoChange(admin, change!);
    expect(ids(await values()).map((list) => list.toSorted())).toEqual(lists.map((list) => list.toSorted()));
  });

  it("finds records by the labels of options, and lists their titles as text", async () => {
    await defineFields("fruit", { key: "name", ...text });
    await createMany("fruit", [{ name: "Red apple" }, { name: "Pear" }]);
    const options = [{ key: "a", label: "Red apple" }, { key: "pear" }];
    const { alter, values } = await holding({ type: "multiChoice", options }, [["a", "pear"], null]);
    await alter({ type: "references", to: "fruit" });
    await alter({ type: "textList" });
    const [both, none] = await values();
    expect([both.toSorted(), none]).toEqual([["Pear", "Red apple"], null]);
  });

  it("keeps the reverse relation and its totals", async () => {
    const [oslo] = await towns();
    const { alter } = await holding({ type: "reference", to: "town", reverse: "sights" }, [oslo, oslo]);
    await defineFields("town", { key: "sight_count", type: "computed", formula: "count(sights)" });
    for (const type of ["references", "reference"]) {
      await alter({ type });
      expect((await read("town", oslo)).sight_count).toBe(2);
    }
  });
});

describe("a field that fills itself", () => {
  it("gives older records their slugs, with no edit in their history", async () => {
    const { key, ids, values } = await holding(text, ["Hello you", "Hello you", null, "Gone"]);
    await remove(key, ids[3]);
    const blueprint = {
      models: [{ key, fields: [{ key: "slug", type: "slug", from: "value", unique: true }] }],
    };
    expect((await applyBlueprint(admin, blueprint, DRY)).steps.at(-1)).toMatchObject({
      action: "fillField",
      records: 2,
    });
    await applyBlueprint(admin, blueprint);
    await restore(key, ids[3]);
    await create(key, { value: "Hello you" });
    expect(await values("slug")).toEqual(["hello-you", "hello-you-2", null, "gone", "hello-you-3"]);
    expect(await history(key, ids[0])).toHaveLength(1);
  });

  it("numbers older records in their order, unless told not to, and a dry run uses no number", async () => {
    const { key, values } = await holding(text, ["a", "b"]);
    const fields = [
      { key: "all", type: "sequence", prefix: "S" },
      { key: "later", type: "sequence", skipExisting: true },
    ];
    await applyBlueprint(admin, { models: [{ key, fields }] }, DRY);
    await define({ key, fields });
    await create(key);
    expect([await values("all"), await values("later")]).toEqual([
      ["S1", "S2", "S3"],
      [null, null, "1"],
    ]);
  });
});

describe.each([3, 2_100])("a dry run over %i records", (count) => {
  const rules = [{ key: "positive", type: "check", formula: "value > 0", message: "Must be positive" }];

  it.each<[string, object, string, object]>([
    ["records_break_rule", { ...decimal, scale: 1 }, "0.4", { rules }],
    ["records_repeat", { ...text, unique: true }, "01", {}],
    ["records_are_empty", { ...text, required: true }, "x", {}],
  ])("is refused with %s as the real run is, and leaves nothing behind", async (code, field, last, rest) => {
    const { key, alter } = await holding(
      field,
      [...times(count - 1, (index) => String(index + 1)), last],
      rest,
    );
    const { id } = (await getCatalog(admin)).model(key);
    const stored = () =>
      database().$queryRawUnsafe(`SELECT data FROM fieldhouse_data.model_${id} ORDER BY id`);
    const before = await stored();
    const dry = await refused(alter(integer, { ...DRY, ...LOSS }));
    expect(await stored()).toEqual(before);
    expect(dry.code).toBe(code);
    expect(dry.problems).toEqual((await refused(alter(integer, LOSS))).problems);
    expect((await refused(alter(integer, DRY))).problems.at(-1)?.code).toBe(code);
  });
});

it("words an undo and the log by labels, also of what is gone", async () => {
  const field = { key: "po_number", ...text, label: "Purchase order" };
  await define({ key: "inv", label: "Invoice", fields: [field] });
  const { change } = await defineFields("inv", { key: "po_number", remove: true });
  const plan = wordSteps(await undoChange(admin, change!, DRY), english, { isUndo: true });
  expect(plan.steps.map(({ message }) => message)).toEqual(["Add the field “Purchase order” to Invoice."]);
  const [logged] = (await listChanges(admin)).items;
  expect(wordSteps(logged, english).steps).toMatchObject([
    {
      message: "Remove the field inv.po_number.",
      description: "Remove the field “Purchase order” from Invoice",
    },
  ]);
});
