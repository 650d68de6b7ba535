import { beforeAll, describe, expect, it } from "vitest";
import { POST } from "../../app/api/mcp/route";
import * as keys from "../../app/api/v1/keys/route";
import { connectAgent } from "../../testing/agent";
import { text, to } from "../../testing/grants";
import { Client, newUser } from "../../testing/people";
import { column, create, createMany, define, history, update, useSite } from "../../testing/site";
import { listParameters } from "../http/query";
import { summaryParameters } from "../http/summary-query";
import { limits } from "../limits";
import { settings } from "../settings";

useSite();

const send = (url: string | URL, init?: RequestInit) =>
  POST(new Request(url, init), { params: Promise.resolve({}) });

let owner: Client;

const newKey = async (scope?: string) =>
  (await owner.call(keys.POST, { body: { name: "Assistant", scope } })).body.key;

const agentWith = async (scope?: string, mode?: "legacy" | "auto") =>
  connectAgent(settings().url, await newKey(scope), { fetch: send, mode });

beforeAll(async () => {
  owner = await Client.signedIn((await newUser({ roles: ["admin"] })).email);
  await define(
    { key: "tag", fields: [text("name")] },
    {
      key: "note",
      fields: [
        text("name"),
        { key: "body", type: "longText" },
        { key: "data", type: "json" },
        { key: "mood", type: "choice", options: [{ key: "glad", label: "Happy" }] },
        { key: "tags", type: "references", to: "tag", reverse: "notes" },
        { ...to("tag", { reverse: "led" }), key: "lead" },
      ],
    },
  );
});

it.each(["auto", "legacy"] as const)("offers its tools to a client in %s mode", async (mode) => {
  const { client, use } = await agentWith("read", mode);
  const { tools } = await client.listTools();
  const named = (isReading: boolean) =>
    tools.filter(({ annotations }) => annotations?.readOnlyHint === isReading).map(({ name }) => name);
  expect(named(true)).toEqual(["list_models", "describe_model", "find_records", "summarize", "get_record"]);
  expect(named(false)).toEqual(["apply_blueprint", "save_record", "delete_record", "run_action"]);
  expect((await use("list_models")).items).toContainEqual({
    key: "tag",
    label: "Tag",
    may: ["read", "export"],
  });
});

it("takes a key, and no session", async () => {
  const body = { jsonrpc: "2.0", id: 1, method: "tools/list" };
  expect((await owner.call(POST, { body })).outcome).toBe("401 needs_key");
  expect((await new Client("fh_wrong").call(POST, { body })).outcome).toBe("401 not_signed_in");
});

it("describes a model, with filters that list its relations", async () => {
  const { use } = await agentWith("write");
  const { fields } = await use("describe_model", { model: "note" });
  expect(fields).toContainEqual({
    key: "mood",
    label: "Mood",
    type: "choice",
    options: [{ key: "glad", label: "Happy" }],
  });
  const { id } = await create("tag", { name: "Rush" });
  await create("note", { name: "Tagged", tags: [id] });
  await create("note", { name: "Led", lead: id });
  const found = [];
  for (const { key, model, filter } of (await use("describe_model", { model: "tag" })).relations) {
    const { items } = await use("find_records", { model, filter: filter.replace("ID", id), fields: "name" });
    found.push([key, ...items.map(({ title }: any) => title)]);
  }
  expect(found.toSorted()).toEqual([
    ["led", "Led"],
    ["notes", "Tagged"],
  ]);
});

describe("keeps answers small", () => {
  it("by pages, none of which leaves a record out", async () => {
    const { call } = await agentWith();
    const name = "n".repeat(250);
    const ids = await createMany("tag", Array(150).fill({ name }));
    const pages = [];
    for (let cursor: string | null | undefined; cursor !== null; cursor = pages.at(-1).next) {
      const { text } = await call("find_records", { model: "tag", search: name, limit: 150, cursor });
      expect(text.length).toBeLessThan(limits.mcpAnswer + 1_000);
      pages.push(JSON.parse(text));
    }
    expect(pages.length).toBeGreaterThan(1);
    expect(pages.flatMap(({ items }) => items.map(({ id }: any) => id))).toEqual(ids);
  });

  it("with no cut value among the values", async () => {
    const { use } = await agentWith();
    const tags = await createMany("tag", Array(30).fill({ name: "t" }));
    const { id } = await create("note", { name: "Long", body: "b".repeat(5_000), tags });
    const [row] = (await use("find_records", { model: "note", filter: `_id = "${id}"` })).items;
    expect(Object.keys(row.excerpts)).toEqual(["body", "tags"]);
    expect(Object.keys(row.values)).toEqual(["name", "data", "mood", "lead"]);

    const { values } = await use("get_record", { model: "note", id: Number(id) });
    expect([values.body.length, values.tags.length]).toEqual([5_000, 30]);
    await update("note", id, { body: "b".repeat(limits.mcpAnswer + 1) });
    const record = await use("get_record", { model: "note", id });
    expect([record.values.body, record.excerpts.body.length]).toEqual([undefined, 301]);
  });
});

it("keeps every digit of a number", async () => {
  const long = "12345678901234567890.123";
  const input = `{"model": "note", "values": {"data": [${long}]}}`;
  const response = await send(new URL("/api/mcp", settings().url), {
    method: "POST",
    headers: {
      authorization: `Bearer ${await newKey()}`,
      accept: "application/json, text/event-stream",
      "content-type": "application/json",
    },
    body: `{"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": {"name": "save_record", "arguments": ${input}}}`,
  });
  expect(await response.text()).toContain(`[${long}]`);
});

it("gives errors that say what to try", async () => {
  const { call, refused, use } = await agentWith();
  expect(await refused("find_records", { model: "note", filter: 'nme = "x"' })).toMatchObject({
    status: 400,
    message: expect.stringContaining("Did you mean “name”?"),
    position: 0,
  });
  expect((await refused("get_record", { model: "notes", id: "1" })).hint).toContain("list_models");
  expect(await refused("save_record", { model: "note", values: { lead: "Rush" } })).toMatchObject({
    path: "lead",
    hint: expect.stringContaining("find_records"),
  });
  expect(await call("find_records", { model: "note", where: "true" })).toMatchObject({
    isError: true,
    text: expect.stringContaining("where"),
  });
  const { id, version } = await use("save_record", { model: "note", values: { name: "Mine" } });
  await update("note", id, { name: "Theirs" });
  expect(
    await refused("save_record", { model: "note", id, version, values: { name: "Late" } }),
  ).toMatchObject({
    status: 409,
    theirs: { value: "Theirs" },
  });
  expect((await history("note", id)).map(({ apiKey }) => apiKey)).toEqual([undefined, "Assistant"]);
});

it("corrects the slips that agents make", async () => {
  const { refused, use } = await agentWith();
  const model = "note";
  for (const [tool, input, hint] of [
    ["find_records", { filter: "name == 'a' AND true" }, "lower-case and"],
    ["find_records", { sort: "name desc" }, "-total,name"],
    ["save_record", { children: { led: [{ name: "a" }] } }, '"create"'],
    ["save_record", { values: { lines: [] } }, "in children"],
  ] as const) {
    expect((await refused(tool, { model, ...input })).hint).toContain(hint);
  }
  const tag = await create("tag", { name: "Urgent" });
  const { id } = await use("save_record", {
    model,
    id: null,
    values: { name: "Led", lead: tag.id, body: null },
  });
  for (const tool of ["find_records", "summarize"]) {
    expect((await use(tool, { model, filter: 'lead = "Urgent"' })).hint).toContain("contains(lead._title, ");
    expect((await use(tool, { model, filter: 'name = "Urgent"' })).hint).toBeUndefined();
  }
  const filter = 'contains(lead._title, "urgent")';
  const { items } = await use("find_records", { model, filter, fields: ["id", "name"], cursor: null });
  expect(items).toMatchObject([{ id, values: { name: "Led" } }]);
});

it("takes every parameter of a list and of a summary", async () => {
  const { client, use } = await agentWith();
  const { tools } = await client.listTools();
  const takenBy = (name: string) =>
    Object.keys(tools.find((tool) => tool.name === name)?.inputSchema.properties ?? {});
  expect([...takenBy("find_records"), "mostLinks"]).toEqual(
    expect.arrayContaining(Object.keys(listParameters)),
  );
  expect(takenBy("summarize")).toEqual(expect.arrayContaining(Object.keys(summaryParameters)));
  const body = "x".repeat(900);
  const { id } = await create("note", { body });
  const rowWith = async (excerpt: number) =>
    (await use("find_records", { model: "note", filter: `_id = "${id}"`, excerpt })).items[0];
  expect((await rowWith(900)).values.body).toBe(body);
  for (const excerpt of [10, 899]) expect((await rowWith(excerpt)).values).not.toHaveProperty("body");
});

it("holds a key to its scope, and applies a blueprint only when told to", async () => {
  const blueprint = { format: 1, models: [{ key: "idea", fields: [text("name")] }] };
  const [reader, writer, full] = [await agentWith("read"), await agentWith("write"), await agentWith("full")];
  const { id } = await create("tag", { name: "Kept" });
  const refusals = [
    await reader.refused("save_record", { model: "tag", id, values: { name: "Changed" } }),
    await reader.refused("delete_record", { model: "tag", id }),
    await reader.refused("run_action", { model: "tag", id, action: "any" }),
    await writer.refused("apply_blueprint", { blueprint, dryRun: false }),
  ];
  expect(refusals.map(({ code }) => code)).toEqual(Array(4).fill("beyond_key_scope"));
  expect(await column("tag", "name", { filter: `_id = "${id}"` })).toEqual(["Kept"]);

  const plan = await full.use("apply_blueprint", { blueprint });
  expect(plan).toMatchObject({ dryRun: true, change: null, steps: [{ action: "addModel" }, {}] });
  expect((await full.refused("describe_model", { model: "idea" })).status).toBe(404);
  await full.use("apply_blueprint", { blueprint, dryRun: false });
  expect((await full.use("describe_model", { model: "idea" })).fields).toHaveLength(1);
});
