import { readdir } from "node:fs/promises";
import { beforeAll, expect, it } from "vitest";
import * as keys from "../../app/api/v1/keys/route";
import * as me from "../../app/api/v1/me/route";
import * as sessions from "../../app/api/v1/me/sessions/route";
import * as users from "../../app/api/v1/users/route";
import * as viewAs from "../../app/api/v1/view-as/route";
import { Client, newUser } from "../../testing/people";
import { admin, create, useSite } from "../../testing/site";
import { database } from "../db/client";
import { log } from "../log";
import { applyBlueprint } from "../schema/apply";
import { createApiKey } from "./api-keys";
import { updateUser } from "./users";

useSite();
log.level = "error";

let note: string;

beforeAll(async () => {
  await applyBlueprint(admin, {
    format: 1,
    models: [{ key: "note", fields: [{ key: "name", type: "text" }] }],
    roles: [{ key: "clerk", grants: [{ model: "note", actions: ["read", "create", "update", "delete"] }] }],
  });
  note = (await create("note", { name: "First" })).id;
});

async function newAdministrator() {
  const user = await newUser({ roles: ["admin"] });
  return { ...user, client: await Client.signedIn(user.email) };
}

const start = async (client: Client, user: string) =>
  (await client.call(viewAs.PUT, { body: { user } })).outcome;
const whoIs = async (client: Client) => (await client.call(me.GET)).body;

it("acts as the user until it is stopped, and follows their account", async () => {
  const [{ client, email }, clerk] = [await newAdministrator(), await newUser({ roles: ["clerk"] })];
  expect((await client.call(users.GET, { path: "/?role=clerk" })).body.items).toMatchObject([
    { id: clerk.id },
  ]);
  expect(await start(client, clerk.id)).toBe("204");
  expect(await whoIs(client)).toMatchObject({ email: clerk.email, roles: ["clerk"] });
  expect((await client.call(users.GET)).outcome).toBe("403 administrators_only");
  expect((await client.call(viewAs.DELETE, { body: {} })).outcome).toBe("204");
  expect((await whoIs(client)).email).toBe(email);
});

it("stays read-only, with no role, when the user is deactivated meanwhile", async () => {
  const [{ client }, other] = [await newAdministrator(), await newUser({ roles: ["admin"] })];
  await start(client, other.id);
  expect((await client.call(users.GET)).status).toBe(200);
  await updateUser(admin, other.id, { active: false });
  expect((await client.call(users.GET)).status).toBe(403);
  expect((await client.call(me.PATCH, { body: {} })).outcome).toBe("403 only_looking");
});

it("refuses every route that could write, even as another administrator", async () => {
  const [{ client }, other] = [await newAdministrator(), await newUser({ roles: ["admin"] })];
  await start(client, other.id);
  const files = (await readdir("app/api/v1", { recursive: true })).filter((file) =>
    file.endsWith("route.ts"),
  );
  const open: string[] = [];
  for (const file of files) {
    const handlers = await import(/* @vite-ignore */ `../../app/api/v1/${file}`);
    for (const method of ["POST", "PUT", "PATCH", "DELETE"].filter((name) => handlers[name])) {
      const { outcome } = await client.call(handlers[method], {
        body: {},
        params: { model: "note", id: note, field: "name" },
      });
      if (outcome !== "403 only_looking") open.push(`${method} ${file.replace("/route.ts", "")}`);
      if (file.startsWith("view-as") && method === "DELETE") await start(client, other.id);
    }
  }
  expect(files.length).toBeGreaterThan(30);
  expect(open.sort()).toEqual([
    "DELETE view-as",
    "POST models/[model]/actions/[action]/availability",
    "POST models/[model]/choices/[field]",
    "POST models/[model]/document-preview",
    "POST models/[model]/export",
    "POST models/[model]/formula",
    "POST models/[model]/next-number",
    "POST models/[model]/preview",
  ]);
  expect(await database().recent.count()).toBe(0);
});

it("does not reach the user's sessions or keys", async () => {
  const [{ client }, clerk] = [await newAdministrator(), await newUser({ roles: ["clerk"] })];
  await start(client, clerk.id);
  for (const { GET } of [sessions, keys]) {
    expect((await client.call(GET)).outcome).toBe("403 account_not_viewed");
  }
});

it("is for an administrator in person, and for a user who exists", async () => {
  const [{ client, id }, clerk] = [await newAdministrator(), await newUser({ roles: ["clerk"] })];
  const { key } = await createApiKey((await client.viewer())!, { name: "Script" });
  expect(await start(new Client(key), clerk.id)).toBe("403 needs_session");
  expect(await start(client, "nobody")).toBe("404 no_such_user");

  const own = await Client.signedIn(clerk.email);
  expect(await start(own, id)).toBe("403 administrators_only");
  own.cookies.set("fieldhouse.view_as", `${(await own.viewer())!.sessionId}.${id}`);
  expect((await whoIs(own)).email).toBe(clerk.email);
});

it("ends with the administrator's session, and with their role", async () => {
  const [{ client, email, id }, clerk] = [await newAdministrator(), await newUser({ roles: ["clerk"] })];
  await start(client, clerk.id);
  await client.auth("sign-out");
  await client.signIn(email);
  expect((await whoIs(client)).email).toBe(email);

  await start(client, clerk.id);
  await updateUser(admin, id, { roles: [] });
  expect((await whoIs(client)).email).toBe(email);
});
