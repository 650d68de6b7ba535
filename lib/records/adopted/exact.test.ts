import { beforeAll, expect, test } from "vitest";
import { admin, change, history, read, revert, update, useSite } from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { exported, importInto } from "../../../testing/transfer";
import { changeInBulk } from "../bulk";
import { undoBulk } from "../bulk/undo";
import { duplicateRecord } from "../operations/duplicate";
import { undoSave } from "../operations/revert";

useSite();

/** Each column's type, a text that its field does not read exactly, and another value for that field. */
const COLUMNS: [type: string, text: string | null, other: unknown][] = [
  ["interval", "1 year 2 mons", 60],
  ["date", "-infinity", "2026-05-01"],
  ["timestamptz", "2026-03-01 08:00:00.000789+00", "2026-05-01T00:00:00Z"],
  ["timestamp", "infinity", "2026-05-01T00:00:00Z"],
  ["time", "24:00:00", "10:00"],
  ["real", "Infinity", "1"],
  ["numeric NOT NULL", "NaN", "1"],
  ["numeric", "1.500", "1"],
  ["text", "", "x"],
  ["text", " padded ", "x"],
  ["json", '{"b": 1,  "a": 2, "b": 3}', { c: 1 }],
  ["jsonb", "null", { c: 1 }],
  ["text[]", "{}", ["x"]],
  ["text[]", null, ["x"]],
  ["text[]", "[0:2]={a,NULL,a}", ["x"]],
];
const TEXTS = COLUMNS.map(([, text]) => text);
const OTHERS = Object.fromEntries(COLUMNS.map(([, , other], index) => [`c${index}`, other]));
const NAMES = Object.keys(OTHERS);

beforeAll(() =>
  adoptNew(
    "exact",
    `CREATE TABLE lease (id serial PRIMARY KEY, name text);
    CREATE TABLE term (id serial PRIMARY KEY, lease_id int REFERENCES lease ON DELETE CASCADE, name text,
      ${COLUMNS.map(([type], index) => `c${index} ${type}`)})`,
  ),
);

async function addTerm(lease = "NULL"): Promise<string> {
  const literals = TEXTS.map((text) => (text === null ? "NULL" : `'${text}'`));
  const [{ id }] = await elsewhere(
    `INSERT INTO exact.term (lease_id, ${NAMES}) VALUES (${lease}, ${literals}) RETURNING id::text`,
  );
  return id;
}

async function textsOf(where: string): Promise<unknown[][]> {
  const rows = await elsewhere(
    `SELECT ${NAMES.map((name) => `${name}::text`)} FROM exact.term WHERE ${where}`,
  );
  return rows.map(Object.values);
}

test("a save that sends the values back keeps their texts", async () => {
  const id = await addTerm();
  const values = await read("term", id);
  delete values.id;
  await update("term", id, { ...values, name: "Renamed" });
  expect(await textsOf(`id = ${id}`)).toEqual([TEXTS]);
});

test("a copy has the same texts, except where it is given another value", async () => {
  const id = await addTerm();
  const copy = await duplicateRecord(admin, "term", id, { values: { c0: 60, c1: "0001-01-01" } });
  expect(await textsOf(`id = ${copy.id}`)).toEqual([["00:01:00", ...TEXTS.slice(1)]]);
});

test("a revert and an undo bring the texts back", async () => {
  const id = await addTerm();
  await update("term", id, OTHERS);
  await revert("term", id, (await history("term", id)).at(-1)!.version);
  expect(await textsOf(`id = ${id}`)).toEqual([TEXTS]);
  await undoSave(admin, "term", id, (await update("term", id, OTHERS)).version);
  expect(await textsOf(`id = ${id}`)).toEqual([TEXTS]);
});

test("a revert tells apart texts that are read as one value", async () => {
  const id = await addTerm();
  const { version } = await update("term", id, { name: "Kept" });
  await elsewhere(
    `UPDATE exact.term SET c2 = '2026-03-01 08:00:00.000001Z', c8 = NULL, c13 = '{}' WHERE id = ${id}`,
  );
  await revert("term", id, version);
  expect(await textsOf(`id = ${id}`)).toEqual([TEXTS]);
});

test("the undo of a bulk edit brings the texts back", async () => {
  const ids = [await addTerm(), await addTerm()];
  const { undo } = (await changeInBulk(admin, "term", { action: "update", ids, values: OTHERS })) as {
    undo: string;
  };
  await undoBulk(admin, "term", undo);
  expect(await textsOf(`id IN (${ids})`)).toEqual([TEXTS, TEXTS]);
});

test("children keep their texts when they are copied, and when they come back", async () => {
  const [{ id }] = await elsewhere("INSERT INTO exact.lease DEFAULT VALUES RETURNING id::text");
  const term = await addTerm(id);
  const copy = await duplicateRecord(admin, "lease", id);
  expect(await textsOf(`lease_id = ${copy.id}`)).toEqual([TEXTS]);
  const { version } = await change("lease", { id, children: { term: { delete: [term] } } });
  await undoSave(admin, "lease", id, version);
  expect(await textsOf(`lease_id = ${id}`)).toEqual([TEXTS]);
});

test.each(["csv", "xlsx", "jsonl"] as const)(
  "an export as %s that is imported again keeps the texts",
  async (format) => {
    const id = await addTerm();
    await importInto("term", await exported("term", { format, filter: `id = ${id}` }), { match: ["id"] });
    expect(await textsOf(`id >= ${id}`)).toEqual([TEXTS]);
  },
);
