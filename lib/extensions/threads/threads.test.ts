import { existsSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterEach, beforeAll, expect, it, vi } from "vitest";
import { deliver } from "../../../testing/deliveries";
import { run } from "../../../testing/quotes";
import { admin, column, create, define, english, list, refused, useSite } from "../../../testing/site";
import { loadSource } from "../../../testing/site-code";
import { importInto } from "../../../testing/transfer";
import { limits } from "../../limits";
import { listDeliveries } from "../../messages/deliveries";
import { currentRequestId, withRequestId } from "../../request-id";
import { applyBlueprint } from "../../schema/apply";

/** Real loops, in real threads. */

useSite({ FIELDHOUSE_HOOK_SECONDS: "600" });
afterEach(() => void vi.restoreAllMocks());

const text = (key: string) => ({ key, type: "text" });

beforeAll(() =>
  define({ key: "note", fields: [text("text")] }, { key: "order", fields: [text("code"), text("thread")] }),
);

const HELPERS = `
  import { existsSync, writeFileSync } from "node:fs";
  import { threadId } from "node:worker_threads";
  const mark = (name) => writeFileSync(new URL(name, import.meta.url), "");
  const isMarked = (name) => existsSync(new URL(name, import.meta.url));
  const loop = () => { mark("looping"); for (;;); };`;

async function load(config: string) {
  const code = await loadSource(`${HELPERS} export default ${config};`);
  const beside = (name: string) => path.join(path.dirname(code.file), name);
  const timers = vi.spyOn(globalThis, "setTimeout");
  return {
    ...code,
    /** Gives a function that ends the time of the next call, so that no test waits for the clock or races it. */
    nextLimit() {
      timers.mockClear();
      return () => timers.mock.calls.find(([, ms]) => ms === 600_000)![0]();
    },
    marked: (name: string) => vi.waitUntil(() => existsSync(beside(name)), { timeout: 30_000 }),
  };
}

it("a hook that loops after an await fails its own save, while others read and save", async () => {
  const { file, marked, steps, nextLimit } = await load(`{
    hooks: { order: { async beforeSave({ values, records }) {
      await records.create("note", { text: values.code });
      if (values.code === "loop") loop();
      return { thread: String(threadId) };
    } } },
    steps: { wait: () => new Promise((resolve) => setInterval(() => isMarked("second") && resolve(), 5)), mark: () => mark("second") },
  }`);
  // A second thread is ready, and runs the file as it was at the start.
  writeFileSync(file, "export default {");
  const both = ["wait", "mark"].map((name) => steps.get(name)!({}, { seconds: 30 }));
  expect(await Promise.all(both)).toEqual([{ result: undefined }, { result: undefined }]);

  const timeIsUp = nextLimit();
  const looping = refused(create("order", { code: "loop" }));
  await marked("looping");
  const { values } = await create("order", { code: "meanwhile" });
  expect(await column("note", "text")).toEqual(["meanwhile"]);
  timeIsUp();
  expect(await looping).toMatchObject({ status: 422, code: "code_timeout" });
  expect((await create("order", { code: "after" })).values.thread).toBe(values.thread);
  expect(await column("note", "text", { sort: "_id" })).toEqual(["meanwhile", "after"]);
});

it("a step shares its thread with the hooks that it sets off, and is stopped with them", async () => {
  const { marked, nextLimit } = await load(`{
    hooks: { note: { async beforeSave({ values, refuse }) {
      await null;
      if (values.text === "loop") loop();
      if (values.text !== String(threadId)) refuse("text", "Another thread.");
    } } },
    steps: { async note({ record, records }) {
      const { status, errors } = await records.create("note", { text: "no" }).catch((error) => error);
      await records.update("order", record, { thread: [status, errors[0].path, errors[0].code].join() });
      await records.create("note", { text: record.values.code ?? String(threadId) }).catch(() => {});
    } },
  }`);
  await define({ key: "order", actions: [{ key: "note", steps: [{ call: "note" }] }] });
  const before = (await list("note")).items.length;
  const [good, bad] = [await create("order"), await create("order", { code: "loop" })];
  const timeIsUp = nextLimit();
  const looping = refused(run("order", bad.id, "note"));
  await marked("looping");
  timeIsUp();
  expect((await looping).message).toContain("did not finish in time (600 s)");
  expect((await run("order", good.id, "note")).record?.values.thread).toBe("422,text,code_refused");
  expect((await list("note")).items).toHaveLength(before + 1);
});

it("what a hook leaves behind, or its exit, fails no other save", async () => {
  const { marked } = await load(`{ hooks: { order: { beforeSave({ values }) {
    if (values.code === "exit") process.exit(1);
    if (values.code === "stray") setTimeout(() => { mark("thrown"); process.exit(1); });
    if (values.code === "loop") setTimeout(loop);
    return { thread: String(threadId) };
  } } } }`);
  const threadOf = async (code: string) => (await create("order", { code })).values.thread;
  expect((await refused(threadOf("exit"))).message).toContain("It called process.exit.");
  const first = await threadOf("stray");
  await marked("thrown");
  expect(await threadOf("loop")).toBe(first);
  await marked("looping");
  expect(await threadOf("next")).not.toBe(first);
});

it("`records` works in its caller's context, and `signal` aborts when the time is up", async () => {
  const { steps, marked, nextLimit } = await load(`{ steps: { async wait({ records, signal }) {
    signal.onabort = () => mark("aborted");
    await records.get("order", "1");
  } } }`);
  const timeIsUp = nextLimit();
  let seen: string | undefined;
  const records = async () => {
    seen = currentRequestId();
    timeIsUp();
  };
  const outcome = await withRequestId("abc", () => steps.get("wait")!({}, { seconds: 600, records }));
  expect(outcome).toEqual({ timeout: 600 });
  expect(seen).toBe("abc");
  await marked("aborted");
});

it("an afterCommit that loops fails its attempt", async () => {
  vi.spyOn(limits as { afterCommitSeconds: number }, "afterCommitSeconds", "get").mockReturnValue(0.3);
  await load(`{ hooks: { order: { async afterCommit() { await null; loop(); } } } }`);
  await create("order");
  await deliver();
  expect((await listDeliveries(admin, { kind: "hook" }, english)).items).toMatchObject([
    { state: "pending", error: expect.stringContaining("0.3") },
  ]);
});

it("a parse that loops ends its write at the first such value, and a format is left out", async () => {
  const { types } = await load(`{ types: {
    word: { base: "text", parse: (text) => (/^(a+)+$/.test(text) ? text : null) },
    shout: { base: "text", format: (text) => (text === "loop" ? loop() : text.toUpperCase()) },
  } }`);
  const runaway = `${"a".repeat(60)}!`;
  await define({ key: "entry", fields: [{ key: "word", type: "word" }, text("plain")] });
  const parse = vi.spyOn(types.get("word")!, "parse");
  expect(await refused(importInto("entry", `word\n${`${runaway}\n`.repeat(20)}`))).toMatchObject({
    code: "custom_type_timeout",
    message: expect.stringContaining("“word” did not finish checking “aaaa"),
  });
  expect(parse).toHaveBeenCalledOnce();
  expect((await create("entry", { word: "aa", plain: runaway })).values.word).toBe("aa");

  const retype = (type: string) => ({
    format: 1,
    models: [{ key: "entry", fields: [{ key: "plain", type }] }],
  });
  expect((await refused(applyBlueprint(admin, retype("word"), { allowLoss: true }))).code).toBe(
    "custom_type_timeout",
  );

  await importInto("entry", "plain\nloop\nloop\nloop");
  await applyBlueprint(admin, retype("shout"));
  const format = vi.spyOn(types.get("shout")!, "format");
  const { items } = await list("entry", { sort: "_id" });
  expect(items.map(({ values }) => values.plain)).toEqual([runaway, "loop", "loop", "loop"]);
  expect(format).toHaveBeenCalledTimes(2);
});
