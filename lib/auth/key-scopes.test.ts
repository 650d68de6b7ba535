import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { beforeAll, expect, it } from "vitest";
import * as keys from "../../app/api/v1/keys/route";
import { text } from "../../testing/grants";
import { Client, newUser } from "../../testing/people";
import { admin, create, define, history, useSite } from "../../testing/site";
import { settings } from "../settings";
import { revokeApiKey } from "./api-keys";

useSite();

const secrets: Record<string, string> = {};
let owner: Client;

beforeAll(async () => {
  owner = await Client.signedIn((await newUser({ roles: ["admin"] })).email);
  for (const scope of ["read", "write"]) {
    secrets[scope] = (await owner.call(keys.POST, { body: { name: `My ${scope}`, scope } })).body.key;
  }
  await define({ key: "note", fields: [text("name")] });
});

async function send(scope: string, method: string, folder: string, body?: object, id = "999") {
  const handlers = await import(resolve("app/api/v1", folder, "route.ts"));
  if (!handlers[method]) return undefined;
  const path = folder.replace("[model]", "note").replace(/\[\w+\]/g, id);
  const request = new Request(new URL(`/api/v1/${path}`, settings().url), {
    method,
    headers: { authorization: `Bearer ${secrets[scope]}` },
    body: body && JSON.stringify(body),
  });
  const params = Object.fromEntries([...folder.matchAll(/\[(\w+)\]/g)].map(([, name]) => [name, id]));
  const response = await handlers[method](request, { params: Promise.resolve({ ...params, model: "note" }) });
  const isRefused = response.status === 403 && (await response.text()).includes("beyond_key_scope");
  return { status: response.status, isRefused };
}

it("is full unless a scope is given, and takes no other word", async () => {
  expect((await owner.call(keys.POST, { body: { name: "Old" } })).body.scope).toBe("full");
  const unknown = await owner.call(keys.POST, { body: { name: "Odd", scope: "admin" } });
  expect(unknown.outcome).toBe("400 scope: bad_parameter");
});

it("lets a limited key store nothing but records, on any route", async () => {
  const folders = readdirSync("app/api/v1", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith("/route.ts") && !file.includes("..."))
    .map((file) => file.replace("/route.ts", ""));
  const open: Record<string, string[]> = { read: [], write: [] };
  for (const folder of folders) {
    for (const method of ["POST", "PUT", "PATCH", "DELETE"]) {
      for (const scope of ["read", "write"]) {
        const answer = await send(scope, method, folder, {});
        if (answer && !answer.isRefused) open[scope].push(`${method} ${folder}`);
      }
    }
  }
  // What is open to both only reads, whatever its method.
  expect(open.read.filter((route) => !/^POST models\/\[model\]\/|^DELETE view-as/.test(route))).toEqual([]);
  expect(open.read.filter((route) => /records|bulk|import|views/.test(route))).toEqual([]);
  const stores = open.write.filter((route) => !open.read.includes(route));
  expect(stores).toEqual(expect.arrayContaining(["POST files", "POST models/[model]/bulk"]));
  expect(
    stores.filter((route) => !/ (files|models\/\[model\]\/(records|bulk|import|paste))/.test(route)),
  ).toEqual([]);
});

it("keeps an administrator's secrets from a limited key, and shows it records and definitions", async () => {
  for (const folder of ["backups", "webhooks", "deliveries", "system"]) {
    expect(await send("write", "GET", folder), folder).toEqual({ status: 403, isRefused: true });
  }
  for (const folder of ["schema", "models/[model]/records"]) {
    expect((await send("read", "GET", folder))?.status).toBe(200);
  }
});

it("is named in history, also once it is revoked", async () => {
  const [{ id }, other] = [await create("note", { name: "First" }), await create("note")];
  await send("write", "PATCH", "models/[model]/records/[id]", { values: { name: "Second" } }, id);
  await send("write", "POST", "models/[model]/bulk", { action: "delete", ids: [id] });
  const key = (await owner.call(keys.GET)).body.items.find(({ scope }: any) => scope === "write");
  expect((await send("write", "DELETE", "keys/[id]", undefined, key.id))?.isRefused).toBe(true);
  await revokeApiKey(admin, key.id);
  const keysOf = async (record: string) => (await history("note", record)).map(({ apiKey }) => apiKey);
  expect(await keysOf(id)).toEqual(["My write", "My write", undefined]);
  expect(await keysOf(other.id)).toEqual([undefined]);
});
