import { describe, expect, it } from "vitest";
import { times } from "../../../examples/dice";
import {
  admin,
  column,
  create,
  createMany,
  define,
  defineFields,
  history,
  read,
  refused,
  remove,
  restore,
  revert,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { database } from "../../db/client";
import { listJobs } from "../../jobs/queue";
import { getRecord } from "../../records/read";
import { startWorker } from "../../server/worker";
import { applyBlueprint, type ApplyOptions, getCatalog, undoChange } from "../apply";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

let models = 0;

/** A new model whose field `value` holds these values. */
async function holding(field: object, values: unknown[], rest: object = {}) {
  const key = `model_${(models += 1)}`;
  await define({
    key,
    title: "name",
    fields: [
      { key: "name", type: "text" },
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
  return { key, ids, alter, values: () => column(key, "value", { sort: "_id" }) };
}

const options = (...keys: string[]) => keys.map((key) => ({ key }));
const [text, integer, decimal] = [{ type: "text" }, { type: "integer" }, { type: "decimal" }];
const LOSS = { allowLoss: true };

describe.each<[string, object, object, unknown[], unknown[], number]>([
  [
    "text to integer",
    text,
    integer,
    ["12", "007", "1,234", "-3.0", "1.5", "abc", "1,5", null],
    [12, 7, 1234, -3, 2, null, null, null],
    3,
  ],
  [
    "text to decimal",
    text,
    { ...decimal, scale: 2 },
    ["1.5", "12345678901234567890.12", "x"],
    ["1.50", "12345678901234567890.12", null],
    1,
  ],
  ["text to date", text, { type: "date" }, ["2026-01-31", "2026-02-30"], ["2026-01-31", null], 1],
  [
    "text to boolean",
    text,
    { type: "boolean" },
    ["Yes", "false", "0", "maybe"],
    [true, false, false, null],
    1,
  ],
  ["text to duration", text, { type: "duration" }, ["90", "1:30", "1h 5m"], [90, 5400, 3900], 0],
  [
    "long text to email",
    { type: "longText" },
    { type: "email" },
    ["a@example.com", " b@example.com", "c"],
    ["a@example.com", "b@example.com", null],
    1,
  ],
  [
    "long text to url",
    { type: "longText" },
    { type: "url" },
    ["example.com", " https://example.org"],
    ["https://example.com", "https://example.org"],
    0,
  ],
  [
    "text to choice",
    text,
    { type: "choice", options: [{ key: "pl", label: "Poland" }] },
    ["pl", "poland", "de"],
    ["pl", "pl", null],
    1,
  ],
  ["text to json", text, { type: "json" }, ['{"a": 1}', "plain", "null"], [{ a: 1 }, "plain", "null"], 0],
  ["decimal to time", { ...decimal, scale: 2 }, { type: "time" }, ["1.30"], [null], 1],
  ["decimal to url", { ...decimal, scale: 2 }, { type: "url" }, ["1.30"], [null], 1],
  ["json to text", { type: "json" }, text, [{ a: 1 }, "plain", 5], ['{"a":1}', "plain", "5"], 0],
  ["integer to text", integer, text, [0, -12], ["0", "-12"], 0],
  ["integer to decimal", integer, { ...decimal, scale: 1 }, [3], ["3.0"], 0],
  ["decimal to integer", { ...decimal, scale: 2 }, integer, ["4.00", "-2.50"], [4, -3], 1],
  ["boolean to integer", { type: "boolean" }, integer, [true, false], [1, 0], 0],
  [
    "date to datetime",
    { type: "date" },
    { type: "datetime" },
    ["2026-01-31"],
    ["2026-01-30T23:00:00.000Z"],
    0,
  ],
  [
    "datetime to date",
    { type: "datetime" },
    { type: "date" },
    ["2026-01-30T23:00:00.000Z", "2026-01-30T23:30:00.000Z"],
    ["2026-01-31", "2026-01-31"],
    1,
  ],
  [
    "choice to multi-choice",
    { type: "choice", options: options("a, b", "c") },
    { type: "multiChoice" },
    ["a, b"],
    [["a, b"]],
    0,
  ],
  [
    "multi-choice to choice",
    { type: "multiChoice", options: options("a", "b") },
    { type: "choice" },
    [["a"], ["a", "b"]],
    ["a", null],
    1,
  ],
  ["text to computed", text, { type: "computed", formula: "name" }, ["kept", null], ["r0", "r1"], 1],
  ["text to sequence", text, { type: "sequence" }, ["S1"], ["S1"], 0],
  ["a narrower scale", { ...decimal, scale: 3 }, { scale: 1 }, ["1.250", "1.200"], ["1.3", "1.2"], 1],
  ["a shorter length", text, { maxLength: 2 }, ["a😀c", "ab"], ["a😀", "ab"], 1],
  ["a lower maximum", integer, { max: 5 }, [5, 6], [5, null], 1],
  [
    "an option less",
    { type: "choice", options: options("a", "b") },
    {
      options: [
        { key: "a", remove: true },
        { key: "a", renamedFrom: "b" },
      ],
    },
    ["a", "b"],
    [null, "a"],
    1,
  ],
  [
    "an option less of several",
    { type: "multiChoice", options: options("a", "b") },
    { options: [{ key: "a", remove: true }] },
    [["a", "b"], ["a"], ["b"]],
    [["b"], null, ["b"]],
    2,
  ],
])("%s", (_, from, to, before, after, lost) => {
  it("is planned, refused if it loses values, and undone exactly", async () => {
    const { alter, values } = await holding(from, before);
    const plan = await alter(to, { dryRun: true });
    expect(plan.steps.at(-1)).toMatchObject({
      action: "convertField",
      lost,
      converted: before.filter((value) => value !== null).length - lost,
    });
    if (lost > 0) expect((await refused(alter(to))).records).toHaveLength(lost);
    expect(await values()).toEqual(before);

    const { change } = await alter(to, { allowLoss: lost > 0 });
    expect(await values()).toEqual(after);
    const undo = await undoChange(admin, change!);
    expect(await values()).toEqual(before);
    await undoChange(admin, undo.change!, LOSS);
    expect(await values()).toEqual(after);
  });
});

it("names the values that do not convert, and keeps them out of the log", async () => {
  const { alter, ids } = await holding(text, ["1", "private"]);
  expect((await alter(integer, LOSS)).steps.at(-1)?.losses).toMatchObject([
    { id: ids[1], title: "r1", value: "private" },
  ]);
  expect(await database().definitions.count({ where: { steps: { contains: "private" } } })).toBe(0);
});

it("turns titles into references and back, and a formula into its results", async () => {
  await defineFields("town", { key: "name", type: "text" });
  const [lodz] = await createMany("town", [{ name: "Łódź" }, { name: "Twin" }, { name: "Twin" }]);
  const { alter, values } = await holding(text, ["Łódź", "Twin", "Atlantis"]);
  await alter({ type: "reference", to: "town" }, LOSS);
  expect(await values()).toEqual([{ id: lodz, model: "town", title: "Łódź" }, null, null]);
  const { change } = await alter(text);
  await update("town", lodz, { name: "Lodz" });
  expect(await values()).toEqual(["Łódź", null, null]);
  await undoChange(admin, change!);
  expect((await values())[0].title).toBe("Lodz");

  await alter({ type: "computed", formula: "upper(name)" }, LOSS);
  await alter(text);
  expect(await values()).toEqual(["R0", "R1", "R2"]);
});

it("converts the past and the trash too, and keeps in history what did not convert", async () => {
  const { key, ids, alter } = await holding(text, ["ten", "2", "3"]);
  await update(key, ids[0], { value: "10" });
  await update(key, ids[1], { value: "20" });
  await remove(key, ids[2]);
  const [, first] = await history(key, ids[1]);
  await alter(integer);
  expect((await history(key, ids[0]))[0].changes).toEqual({
    value: { old: { unconverted: "ten" }, new: 10 },
  });
  expect((await getRecord(admin, key, ids[1], { asOf: first.at })).values.value).toBe(2);
  expect((await restore(key, ids[2])).values.value).toBe(3);
  expect((await refused(revert(key, ids[0], 1))).summary).toEqual(["value: old_value_does_not_fit"]);
  expect((await update(key, ids[1], { name: "stale, but elsewhere" }, 1)).values.value).toBe(20);
});

it("gives back by an undo a value that was in the trash when it did not convert", async () => {
  const { key, ids, alter, values } = await holding(text, ["abc"]);
  await remove(key, ids[0]);
  const { change } = await alter(integer);
  await restore(key, ids[0]);
  await undoChange(admin, change!);
  expect(await values()).toEqual(["abc"]);
});

it("converts back what was edited since, and leaves the rest exactly as it was", async () => {
  const { key, ids, alter, values } = await holding(text, ["007", "abc", "008", "abc", "abc"]);
  const { change } = await alter(integer, LOSS);
  await update(key, ids[0], { name: "edited elsewhere" });
  await update(key, ids[1], { name: "edited elsewhere" });
  await update(key, ids[2], { value: 9 });
  await update(key, ids[3], { value: 1 });
  await update(key, ids[3], { value: null });
  await create(key, { value: 5 });
  await undoChange(admin, change!);
  expect(await values()).toEqual(["007", "abc", "9", null, "abc", "5"]);
});

it("does not drop an edit that cannot be converted back without being told to", async () => {
  const { key, ids, alter, values } = await holding(integer, [1, 2]);
  const { change } = await alter(text);
  await update(key, ids[1], { value: "two" });
  expect(titles((await refused(undoChange(admin, change!))).records)).toEqual(["r1"]);
  const undo = await undoChange(admin, change!, LOSS);
  expect(await values()).toEqual([1, null]);
  await undoChange(admin, undo.change!);
  expect(await values()).toEqual(["1", "two"]);
});

it("takes two conversions of one field back only in reverse, so that neither loses what the other kept", async () => {
  const before = [["a", "b", "c"], ["a"], ["b"]];
  const { alter, values } = await holding({ type: "multiChoice", options: options("a", "b", "c") }, before);
  const first = await alter({ options: [{ key: "a", remove: true }] }, LOSS);
  const second = await alter({ options: [{ key: "b", remove: true }] }, LOSS);
  expect(await refused(undoChange(admin, first.change!))).toMatchObject({
    status: 409,
    changes: [second.change],
  });
  await undoChange(admin, second.change!);
  await undoChange(admin, first.change!);
  expect(await values()).toEqual(before);
});

it("carries over the default that older records read, and keeps required, unique, rules and totals right", async () => {
  const old = await holding(text, [null]);
  await defineFields(old.key, { key: "size", type: "text", default: "5" });
  await defineFields(old.key, { key: "size", type: "integer" });
  await create(old.key);
  expect(await column(old.key, "size", { sort: "_id" })).toEqual([5, 5]);

  expect((await refused((await holding({ ...text, unique: true }, ["1", "01"])).alter(integer))).code).toBe(
    "records_repeat",
  );
  expect((await refused((await holding({ ...text, required: true }, ["x"])).alter(integer, LOSS))).code).toBe(
    "records_are_empty",
  );
  const checked = await holding(decimal, ["0.4"], {
    rules: [{ key: "positive", type: "check", formula: "value > 0" }],
  });
  expect((await refused(checked.alter(integer, LOSS))).code).toBe("records_break_rule");

  const { key, ids, alter } = await holding(decimal, ["1.4", "1.4"]);
  await defineFields(
    key,
    { key: "parent", type: "reference", to: key, reverse: "parts" },
    { key: "sum", type: "computed", formula: "sum(parts, value)" },
  );
  for (const id of ids) await update(key, id, { parent: ids[0] });
  await alter(integer, LOSS);
  expect((await read(key, ids[0])).sum).toBe(2);
});

it("rewrites no row when every value fits where it is", async () => {
  const { key, alter } = await holding(text, ["short"]);
  const slot = async () => (await getCatalog(admin)).model(key).fields[1].slot;
  const before = await slot();
  await alter({ type: "longText", maxLength: 5 });
  expect(await slot()).toBe(before);
});

describe("a long conversion", () => {
  const ROWS = 9_000;
  const sum = async (key: string) => {
    await defineFields(key, { key: "all", type: "computed", formula: `sum(@${key}, number(text(value)))` });
    return Number((await column(key, "all", { limit: 1 }))[0]);
  };

  it("runs beside live writes, misses none, and shows its progress", async () => {
    const { key, ids, alter } = await holding(
      { ...decimal, scale: 2 },
      times(ROWS, () => 1),
    );
    const progress: number[] = [];
    let [isDone, expected, during] = [false, ROWS, 0];
    const converting = alter(integer, { onProgress: (part) => progress.push(part) }).finally(
      () => (isDone = true),
    );
    for (let turn = 0; !isDone; turn += 1) {
      await update(key, ids[turn], { value: 2 });
      await update(key, ids[ROWS - 1 - turn], { value: 3 });
      await create(key, { value: 10 });
      await remove(key, ids[ROWS / 2 + turn]);
      if (turn % 2) await restore(key, ids[ROWS / 2 + turn - 1]);
      expected += 1 + 2 + 10 - 1 + (turn % 2);
      if (progress.length > 0 && !isDone) during += 1;
    }
    await converting;
    expect([await sum(key), during > 0, progress.length > 4]).toEqual([expected, true, true]);
    expect((await listJobs(admin)).find(({ kind }) => kind === "conversion")).toMatchObject({
      state: "done",
      progress: 1,
    });
  });

  it("is refused after all if a value that does not convert arrives meanwhile", async () => {
    const { key, ids, alter } = await holding(
      text,
      times(ROWS, () => "1"),
    );
    let spoiling: Promise<unknown> | undefined;
    const onProgress = (part: number) =>
      void (part > 0 && (spoiling ??= update(key, ids[0], { value: "late" })));
    expect((await refused(alter(integer, { onProgress }))).records).toMatchObject([{ id: ids[0] }]);
    expect((await read(key, ids[0])).value).toBe("late");
  });

  it("stores a total as it is at the switch, though its record was not written", async () => {
    const { key, ids } = await holding(
      text,
      times(2_500, () => null),
    );
    await defineFields("part", { key: "whole", type: "reference", to: key, reverse: "parts" });
    await defineFields(key, { key: "size", type: "computed", formula: "count(parts)" });
    let adding: Promise<unknown> | undefined;
    const onProgress = (part: number) => void (part > 0 && (adding ??= create("part", { whole: ids[0] })));
    await applyBlueprint(admin, { models: [{ key, fields: [{ key: "size", ...integer }] }] }, { onProgress });
    expect([adding !== undefined, (await read(key, ids[0])).size]).toEqual([true, 1]);
  });

  it("starts again if the definitions change under it", async () => {
    const { key, alter } = await holding(
      text,
      times(ROWS, () => "2"),
    );
    let other: Promise<unknown> | undefined;
    await alter(integer, {
      onProgress: () => void (other ??= defineFields(key, { key: "extra", type: "text" })),
    });
    await other;
    expect([await sum(key), (await getCatalog(admin)).model(key).fields[1].type]).toEqual([
      2 * ROWS,
      "integer",
    ]);
  });

  it("is taken up by a worker when whoever began it has gone", async () => {
    const { key, ids, alter } = await holding(
      text,
      times(ROWS, () => "1"),
    );
    const onProgress = (part: number) => {
      if (part > 0.4) throw Object.assign(new Error("The connection is lost."), { code: "ECONNRESET" });
    };
    await expect(alter(integer, { onProgress })).rejects.toThrow("lost");
    expect((await update(key, ids[0], { value: "101" })).values.value).toBe("101");
    const stop = await startWorker();
    const newest = async () => (await listJobs(admin)).find(({ kind }) => kind === "conversion")?.state;
    await expect.poll(newest, { timeout: 50_000 }).toBe("done").finally(stop);
    expect([(await read(key, ids[0])).value, await sum(key)]).toEqual([101, ROWS + 100]);
  });
});
