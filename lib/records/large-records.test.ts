import pg from "pg";
import { expect, test, vi } from "vitest";
import { faults } from "../../testing/archives";
import {
  admin,
  create,
  define,
  defineFields,
  list,
  queriesDuring,
  read,
  remove,
  restore,
  update,
  useSite,
} from "../../testing/site";
import { exported, importInto } from "../../testing/transfer";
import { BATCH_BYTES } from "../batches";
import { changeInBulk } from "./bulk";
import { undoBulk } from "./bulk/undo";
import { getHistory } from "./history";
import type { ListRequest } from "./read";

useSite();

const COUNT = 20;
const textOf = (number: number) => `${number} `.padEnd(999_999, "lorem ipsum ") + ".";
const numbers = Array.from({ length: COUNT }, (_, index) => index + 1);

/** Fails if any one query sends or gets much more than a batch of old and new values. */
async function inBatches<Result>(work: () => Promise<Result>, most = 2.25 * BATCH_BYTES): Promise<Result> {
  const { query } = pg.Client.prototype;
  let largest = 0;
  const note = (data: unknown) => (largest = Math.max(largest, JSON.stringify(data ?? "").length));
  const spy = vi.spyOn(pg.Client.prototype, "query").mockImplementation(function (
    this: pg.Client,
    ...args: any[]
  ) {
    note([args[0].values, args[1]]);
    const done = args.findIndex((arg) => typeof arg === "function");
    const callback = args[done];
    if (callback) args[done] = (error: unknown, result: any) => (note(result?.rows), callback(error, result));
    const answer = (query as any).apply(this, args);
    answer?.then?.(
      (result: any) => note(result.rows),
      () => {},
    );
    spy.mockClear();
    return answer;
  });
  const result = await work().finally(() => spy.mockRestore());
  expect(largest).toBeLessThan(most);
  return result;
}

async function pagesOf(request: ListRequest, way: "next" | "previous" = "next") {
  const pages: unknown[][] = [];
  for (let cursor: string | null = request.cursor ?? ""; cursor !== null;) {
    const page: Awaited<ReturnType<typeof list>> = await list("paper", {
      sort: "number",
      limit: 500,
      ...request,
      cursor,
    });
    for (const { values } of page.items) expect(values.body === textOf(Number(values.number))).toBe(true);
    pages.push(page.items.map(({ values }) => values.number));
    cursor = page[way];
  }
  return pages;
}

test("an import of large rows is cut by size", async () => {
  await defineFields(
    "paper",
    { key: "number", type: "integer" },
    { key: "body", type: "longText" },
    { key: "note", type: "text" },
  );
  const file = Buffer.concat([
    Buffer.from("number,body\n"),
    ...numbers.map((number) => Buffer.from(`${number},${textOf(number)}\n`)),
  ]);
  expect(await inBatches(() => importInto("paper", file))).toMatchObject({ created: COUNT });
});

test("pages of large records are cut by size, and their cursors lead both ways", async () => {
  const pages = await inBatches(() => pagesOf({}));
  expect(pages[0]).toHaveLength(9);
  expect(pages.flat()).toEqual(numbers);
  const { last } = await list("paper", { sort: "number", limit: 500 });
  expect((await pagesOf({ cursor: String(last) }, "previous")).reverse().flat()).toEqual(numbers);
  expect((await list("paper", { limit: 500, excerpt: 100 })).items).toHaveLength(COUNT);
});

test("an export and a verification read large records in batches", async () => {
  const file = await inBatches(() => exported("paper", { format: "jsonl", fields: ["body"] }));
  expect(file.length).toBe(COUNT * `{"body":"${textOf(1)}"}\n`.length);
  expect(await inBatches(faults)).toEqual([]);
});

test("bulk changes of large records, and their undo, are cut by size", async () => {
  for (const request of [{ action: "update", values: { body: "short" } }, { action: "delete" }] as const) {
    const { undo } = await inBatches(() => changeInBulk(admin, "paper", { filter: "true", ...request }));
    expect(await inBatches(() => undoBulk(admin, "paper", String(undo)))).toEqual({
      count: COUNT,
    });
  }
  expect((await pagesOf({})).flat()).toEqual(numbers);
});

test("a conversion of large values is cut by size, and reaches them all", async () => {
  await inBatches(() => defineFields("paper", { key: "body", type: "text", maxLength: 1_000_000 }));
  expect((await pagesOf({})).flat()).toEqual(numbers);
});

test("short rows that update large records are cut by the records' size", async () => {
  const file = `number,body\n${numbers.map((number) => `${number},short`).join("\n")}`;
  expect(await inBatches(() => importInto("paper", file, { match: ["number"] }))).toMatchObject({
    updated: COUNT,
  });
});

test("a history of large versions comes in pages", async () => {
  const { id } = await create("paper", { body: textOf(1) });
  for (const number of numbers.slice(1)) await update("paper", id, { body: textOf(number) });
  const versions: number[] = [];
  for (let cursor: string | null | undefined; cursor !== null;) {
    const page = await inBatches(() => getHistory(admin, "paper", id, { cursor: cursor ?? undefined }));
    for (const { version, changes } of page.items) {
      expect((changes.body as any).old === (version > 1 ? textOf(version - 1) : null)).toBe(true);
      versions.push(version);
    }
    cursor = page.next;
  }
  expect(versions).toEqual(numbers.toReversed());
});

test("a record comes back with children of several batches, under a rule over them all", async () => {
  const page = {
    key: "page",
    fields: [
      { key: "body", type: "longText" },
      { key: "book", type: "reference", to: "book", reverse: "pages", onDelete: "cascade" },
    ],
  };
  await define({ key: "book", fields: [{ key: "name", type: "text" }] }, page);
  const { id } = await create("book");
  for (let count = 0; count < 36; count += 1) await create("page", { book: id, body: textOf(count) });
  await define({ key: "book", rules: [{ key: "whole", type: "check", formula: "count(pages) = 36" }] });
  await remove("book", id);
  await restore("book", id);
  expect((await list("page", { fields: [] })).items).toHaveLength(36);
});

test("subtypes may together have more fields than a query has columns", async () => {
  const fieldsOf = (kind: string) =>
    Array.from({ length: 450 }, (_, index) => ({ key: `${kind}${index}`, type: "text" }));
  const kinds = ["a", "b", "c", "d"];
  await define(
    { key: "part", fields: [{ key: "name", type: "text" }] },
    ...kinds.map((kind) => ({ key: `part_${kind}`, extends: "part", fields: fieldsOf(kind) })),
  );
  const { id } = await create("part_d", { name: "Bolt", d449: "brass" });
  await update("part", id, { d448: "long" });
  await remove("part", id);
  await restore("part", id);
  expect(await read("part", id)).toMatchObject({ name: "Bolt", d448: "long", d449: "brass" });
  expect((await list("part", { search: "brass" })).items).toMatchObject([{ values: { d449: "brass" } }]);
  expect((await getHistory(admin, "part", id)).items[2]?.changes).toEqual({
    d448: { old: null, new: "long" },
  });
  expect(String(await exported("part"))).toContain("long,brass");
});

test("a search of many fields reads the record once, and finds no phrase across two", async () => {
  await defineFields(
    "form",
    ...Array.from({ length: 40 }, (_, index) => ({ key: `f${index}`, type: "text" })),
  );
  await create("form", { f0: "Crème", f38: "red", f39: "wine" });
  const found = async (search: string) => (await list("form", { search, fields: [] })).items.length;
  const queries = await queriesDuring(async () => expect(await found("creme WINE")).toBe(1));
  expect(queries.join().split("data ->>").length).toBeLessThan(10);
  expect(await found('"red wine"')).toBe(0);
});
