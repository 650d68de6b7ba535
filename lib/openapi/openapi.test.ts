import { Validator } from "@seriousme/openapi-schema-validator";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { Client, newUser, PASSWORD } from "../../testing/people";
import { picture } from "../../testing/picture";
import { admin, create, createMany, define, defineFields, polish, useSite } from "../../testing/site";
import { appCode } from "../../testing/totp";
import { database } from "../db/client";
import { fixtures } from "../fields/types.fixtures";
import { applyBlueprint } from "../schema/apply";
import { describeApi } from ".";
import { curlFor } from "./curl";
import { entriesOf, resolve } from "./reading";
import { exercised, kindOf, routeFor, routesOfSigningIn, routesOfTheApp, Script } from "./script.fixtures";

useSite();

const text = (key: string, more = {}) => ({ key, type: "text", ...more });

const blueprint = {
  format: 1,
  models: [
    { key: "tag", fields: [text("name")] },
    { key: "vault", fields: [text("combination")] },
    {
      key: "order",
      plural: { en: "Orders", pl: "Zamówienia" },
      fields: [
        text("name", {
          required: true,
          maxLength: 20,
          label: { en: "Name", pl: "Nazwa" },
          help: "As on the box.",
        }),
        { key: "number", type: "sequence" },
        {
          key: "status",
          type: "choice",
          options: [{ key: "new" }, { key: "paid" }],
          default: "new",
          required: true,
        },
        text("bribe"),
        { key: "shouted", type: "computed", formula: "upper(bribe)" },
        { key: "total", type: "computed", formula: "sum(lines, amount)" },
        { key: "tags", type: "references", to: "tag", reverse: "orders" },
        { key: "safe", type: "reference", to: "vault" },
        { key: "scan", type: "file" },
      ],
    },
    {
      key: "line",
      fields: [
        {
          key: "order",
          type: "reference",
          to: "order",
          reverse: "lines",
          onDelete: "cascade",
          required: true,
        },
        { key: "amount", type: "decimal", scale: 2, min: "0" },
      ],
    },
    { key: "vehicle", abstract: true, fields: [text("constructor")] },
    {
      key: "car",
      extends: "vehicle",
      drafts: true,
      fields: [{ key: "seats", type: "integer", required: true }],
    },
    { key: "truck", extends: "vehicle", fields: [{ key: "load", type: "integer" }] },
    { key: "tip", fields: [text("hint", { required: true })] },
  ],
  roles: [
    {
      key: "clerk",
      grants: [
        { model: "order", actions: ["read", "create", "update"], hide: ["bribe"], readOnly: ["status"] },
        { model: "line", actions: ["read", "export"] },
        { model: "truck", actions: ["read", "update"] },
        { model: "tip", actions: ["create"] },
      ],
    },
  ],
};

const signedIn = async (roles: string[]) => {
  const { id, email } = await newUser({ roles });
  return Object.assign(await Script.of(await Client.signedIn(email)), { id, email });
};

let boss: Awaited<ReturnType<typeof signedIn>>;
let clerk: typeof boss;

const schemaOf = ({ document }: Script, name: string) => document.components.schemas[name];
const keysOf = (script: Script, name: string) => Object.keys(schemaOf(script, name).properties!);

beforeAll(async () => {
  await applyBlueprint(admin, blueprint);
  [boss, clerk] = [await signedIn(["admin"]), await signedIn(["clerk"])];
});

describe("the document", () => {
  it("is valid OpenAPI 3.1 for everyone, and no two operations share an id", async () => {
    for (const script of [boss, clerk, await signedIn([])]) {
      const validator = new Validator();
      expect(await validator.validate({ ...script.document })).toEqual({ valid: true });
      expect(validator.version).toBe("3.1");
      expect(new Set(script.operationIds).size).toBe(script.operationIds.length);
    }
  });

  it("has every route of the app, and no other", async () => {
    // The provider is only named, and never asked.
    vi.stubEnv("FIELDHOUSE_OIDC_ISSUER", "https://id.invalid").stubEnv("FIELDHOUSE_OIDC_CLIENT_ID", "x");
    const entries = entriesOf(
      await describeApi((await boss.client.viewer())!, polish).finally(vi.unstubAllEnvs),
    );
    const described = entries.map(({ method, path }) =>
      path.startsWith("/api/auth/") ? `${method} ${path}` : `${method} ${routeFor(path).folder}`,
    );
    // Setting up is over before anyone can ask for the document.
    const served = routesOfTheApp.filter((route) => !/\[\.\.\.|\/api\/setup/.test(route));
    expect(new Set(described)).toEqual(new Set([...served, ...routesOfSigningIn]));
  });

  it("needs a user, and is in their language", async () => {
    expect((await new Script(new Client()).send("GET", "/api/v1/openapi.json")).status).toBe(401);
    const { tags, components, paths } = await describeApi((await clerk.client.viewer())!, polish);
    expect(tags[0]).toMatchObject({ name: "order", "x-displayName": "Zamówienia" });
    expect(components.schemas["order.Values"].properties!.name).toMatchObject({ title: "Nazwa" });
    expect(paths["/api/v1/models/order/records"].post!.summary).toBe("Utwórz rekord");
  });

  it("says what is required, bounded and read-only", () => {
    const { name, number, status, total } = schemaOf(boss, "order.Values").properties!;
    expect([name, number, status, total].map(({ readOnly }) => readOnly)).toEqual([
      undefined,
      true,
      undefined,
      true,
    ]);
    expect(keysOf(boss, "order.NewValues")).toEqual(["name", "status", "bribe", "tags", "safe", "scan"]);
    expect(schemaOf(boss, "order.NewValues")).toMatchObject({
      required: ["name"],
      properties: { name: { type: "string", maxLength: 20, description: "As on the box." } },
    });
    const faults = (body: object) => boss.faults(schemaOf(boss, "order.Create"), body).join();
    expect(faults({ values: { name: "x", status: "lost" } })).toContain("/values/status");
    expect(
      faults({ values: { name: "x" }, children: { lines: { create: [{ values: { amount: -1 } }] } } }),
    ).toContain(">= 0");
  });

  it("follows a change of the models at once", async () => {
    const before = boss.document.info.version;
    await defineFields("tag", { key: "label", renamedFrom: "name" });
    expect(keysOf(await boss.reread(), "tag.Values")).toEqual(["label"]);
    expect(boss.document.info.version).not.toBe(before);
  });

  it("gives commands whose bodies fit their operations", () => {
    const commands = entriesOf(boss.document).map((entry) => ({
      ...entry,
      command: curlFor(boss.document, entry),
    }));
    for (const { operationId, command, requestBody } of commands) {
      const body = /--json '(.*)'$/.exec(command)?.[1];
      const schema = requestBody?.content["application/json"]?.schema;
      if (body) expect(boss.faults(schema!, JSON.parse(body)), operationId).toEqual([]);
    }
    expect(
      commands.find(({ operationId }) => operationId === "order.update")!.command.split(" \\\n  "),
    ).toEqual([
      `curl -X PATCH "${boss.document.servers[0].url}/api/v1/models/order/records/$ID"`,
      '-H "Authorization: Bearer $KEY"',
      `--json '{"values":{"name":"…"}}'`,
    ]);
  });
});

describe("rights", () => {
  it("leave out hidden models and fields, and what is computed from them", () => {
    const secrets = /vault|combination|bribe|shouted|vehicle|"car|seats/g;
    expect(JSON.stringify(clerk.document).match(secrets)).toBeNull();
    expect(new Set(JSON.stringify(boss.document).match(secrets)).size).toBe(7);
    expect(schemaOf(clerk, "order.Values").properties!.status.readOnly).toBe(true);
    expect(keysOf(clerk, "order.ChangedValues")).not.toContain("status");
    expect(Object.keys(clerk.document.components.schemas)).not.toContain("order.Children");
  });

  it("leave out exactly the operations that are refused", async () => {
    const { id } = await create("order", { name: "Tried" });
    const ids = {
      order: (await create("order", { name: "With no lines" })).id,
      line: (await create("line", { order: id })).id,
      truck: (await create("truck")).id,
    };
    const entries = entriesOf(boss.document).filter(
      // Left out: what would end the session, and what has nothing to give where it is not refused.
      ({ tags: [tag], operationId }) =>
        (tag in ids || /^[A-Z]/.test(tag)) &&
        tag !== "Sessions" &&
        !/^(listTrash|stopViewing|.*\.related\..*)$/.test(operationId),
    );
    const wrong = [];
    for (const entry of entries) {
      const { operationId, method, path, tags } = entry;
      const own = entriesOf(clerk.document).find((one) => one.operationId === operationId);
      const model = own?.parameters.find(({ name }) => name === "model")?.schema.enum?.[0] ?? "order";
      const address = path
        .replace("{model}", String(model))
        .replace("{id}", ids[(tags[0] in ids ? tags[0] : model) as keyof typeof ids])
        .replace(/\{\w+\}/g, "1");
      const query = operationId === "importModel" ? "?model=fresh" : "";
      const sample = /--json '(.*)'$/.exec(curlFor(boss.document, entry))?.[1];
      const body = operationId.endsWith(".bulk") ? '{"action":"update","ids":[],"values":{}}' : sample;
      const sent = operationId === "createPin" ? sample!.replace(/"model":"\w+"/, '"model":"order"') : body;
      const { status } = await clerk.send(method, address + query, sent);
      if ((status === 403) === (own !== undefined)) wrong.push(`${operationId} ${status}`);
    }
    expect(wrong).toEqual([]);
  });

  it("describe what a restricted user is really given", async () => {
    const { id, access } = await clerk.call("order.create", { body: { values: { name: "Mine" } } });
    expect(access.readOnly).toContain("status");
    await clerk.call("order.update", { with: { id }, body: { values: { name: "Still mine" } } });
    await clerk.call("order.list");
    expect(clerk.operationIds.filter((one) => one.startsWith("tip."))).toEqual(["tip.create"]);
    expect(await clerk.call("tip.create", { body: { values: { hint: "Look" } } })).toMatchObject({
      values: {},
    });
  });

  it("keep from a key what needs a session, and from someone who only looks all that writes", async () => {
    const { key } = await boss.call("createKey", { body: { name: "Script" } });
    const byKey = (await Script.of(new Client(key))).operationIds;
    const lost = boss.operationIds.filter((one) => !byKey.includes(one));
    expect(lost).toEqual(
      expect.arrayContaining(["createKey", "changePassword", "listSessions", "startViewing"]),
    );
    expect(byKey).toContain("applyBlueprint");

    await boss.call("startViewing", { body: { user: clerk.id } });
    const writes = entriesOf((await boss.reread()).document).filter(
      ({ method, security }) => method !== "GET" && !security,
    );
    expect(writes.map(({ operationId }) => operationId)).toEqual(["preview", "listChoices", "stopViewing"]);
    await boss.call("stopViewing");
    await boss.reread();
  });
});

describe("real requests and answers fit the document", () => {
  it("for every type of field, stored and computed", async () => {
    const types = Object.entries(fixtures).map(([type, fixture]) => ({
      ...fixture,
      type,
      key: type.toLowerCase(),
    }));
    const fields = types.flatMap(({ key, type, settings }) => [
      { key, type, ...settings },
      { key: `${key}_copy`, type: "computed", formula: key },
    ]);
    await define({ key: "sample", fields });
    await boss.reread();
    for (let row = 0; row < 9; row += 1) {
      const values = Object.fromEntries(types.map(({ key, values }) => [key, values[row] ?? null]));
      await boss.call("sample.create", { body: { values } });
    }
    const untyped = Object.entries(schemaOf(boss, "sample.Values").properties!).filter(
      ([, { type }]) => !type,
    );
    expect(untyped.map(([key]) => key)).toEqual(["json", "json_copy"]);
  });

  it("through a record's life", async () => {
    const form = new FormData();
    form.append("file", new Blob([await picture().png().toBuffer()]), "scan.png");
    const scan = await boss.call("uploadFile", { body: form });
    for (const one of ["downloadFile", "getFile", "getThumbnail"]) {
      await boss.call(one, { with: { id: scan.id } });
    }

    const tags = await createMany("tag", [{ label: "a" }, { label: "b" }]);
    const children = { lines: { create: [{ values: { amount: "1.50" } }, { values: { amount: 2 } }] } };
    const { id, values } = await boss.call("order.create", {
      body: { values: { name: "One", tags, scan }, children },
    });
    expect(values.total).toBe("3.50");
    const [at, inOrder] = [{ with: { id } }, { model: "order" }];
    const [first, second] = (await boss.call("order.related.lines", at)).items;
    const lines = { update: [{ id: first.id, values: { amount: null } }], delete: [second.id] };
    await boss.call("order.update", {
      ...at,
      body: { values: { name: "Two", tags: { remove: [tags[0]] } }, children: { lines } },
    });
    await boss.call("tag.update", { with: { id: tags[0] }, body: { values: { orders: { add: [id] } } } });
    await boss.call("order.create", { with: { match: "name" }, body: { values: { name: "Two" } } });
    await boss.call("order.revert", { ...at, body: { version: 1 } });
    await boss.call("order.get", at);
    await boss.call("order.list", {
      with: {
        filter: "total > 0",
        search: "one",
        sort: "-name",
        fields: "name",
        limit: 1,
        count: "fast",
        excerpt: 5,
        mostLinks: 1,
      },
    });
    const copy = await boss.call("order.duplicate", { ...at, body: { values: { name: "Copy" } } });
    await boss.call("order.delete", { with: { id, dryRun: true } });
    await boss.call("order.delete", at);
    await boss.call("listTrash", { with: inOrder });
    await boss.call("order.restore", at);
    await boss.call("noteOpened", { with: { ...inOrder, id } });
    await boss.call("getHistory", { with: { ...inOrder, id } });

    await boss.call("order.bulk", { with: { dryRun: true }, body: { action: "delete", ids: [id] } });
    const { undo } = await boss.call("order.bulk", {
      body: { action: "update", ids: [id], values: { status: "paid" } },
    });
    await boss.call("undoBulk", { with: { ...inOrder, undo } });
    await boss.call("summarize", { with: { ...inOrder, by: "tags", totals: "sum:total" } });
    await boss.call("preview", { with: inOrder, body: { values: {}, children } });
    await boss.call("listChoices", { with: { ...inOrder, field: "tags" }, body: {} });
    await boss.call("tryFormula", { with: inOrder, body: { formula: "total * 2" } });
    await boss.call("search", { with: { search: "one" } });
    await boss.call("getModel", { with: inOrder });
    for (const one of ["listModels", "listOpened", "listActivity"]) await boss.call(one);
    await boss.call("order.delete", { with: { id: copy.id } });
    await boss.call("erase", { with: { ...inOrder, id: copy.id } });
    await boss.call("emptyTrash");

    const { content } = boss.document.components.responses.Refused;
    const refused = await boss.send("POST", "/api/v1/models/order/records", "{}");
    expect(boss.faults(content![refused.headers.get("content-type")!].schema, await refused.json())).toEqual(
      [],
    );
  });

  it("for subtypes, drafts and adopted tables", async () => {
    const { id } = await boss.call("vehicle.create", { body: { model: "car", draft: true, values: {} } });
    await boss.call("car.update", {
      with: { id },
      body: { model: "truck", draft: false, values: { load: 5 } },
    });
    expect((await boss.call("vehicle.list")).items.at(-1).values).toEqual({ constructor: null, load: 5 });
    expect(resolve(boss.document, schemaOf(boss, "vehicle.Record")).anyOf).toHaveLength(2);

    await database().$executeRaw`CREATE TABLE public.crate (code text PRIMARY KEY, sizes text[], big bigint)`;
    await database().$executeRaw`INSERT INTO public.crate VALUES ('a/b', '{{x,NULL}}', 1)`;
    await boss.call("listTables");
    await boss.call("adoptTables", { body: { schemas: ["public"] } });
    await boss.reread();
    const [crate] = (await boss.call("crate.list")).items;
    await boss.call("crate.update", { with: { id: crate.id }, body: { values: { big: 2 } } });
    expect(keysOf(boss, "crate.ChangedValues")).toEqual(["sizes", "big"]);
    expect(boss.operationIds).not.toContain("crate.restore");
  });

  it("for views, files and definitions", async () => {
    const [model, chart] = ["order", { type: "bar", by: "status" }];
    const { id: view } = await boss.call("createView", {
      with: { model },
      body: { label: "All", shared: true, chart },
    });
    await boss.call("updateView", {
      with: { model, view },
      body: { filter: "true", columns: ["name"], chart: null },
    });
    await boss.call("getView", { with: { model, view } });
    await boss.call("listViews", { with: { model } });
    await boss.call("listAllViews");
    await boss.call("deleteView", { with: { model, view } });
    const pin = await boss.call("createPin", { body: { model, label: { en: "Mine" }, chart } });
    await boss.call("listPins");
    await boss.call("deletePin", { with: { id: pin.id } });
    await boss.call("saveColumns", { with: { model }, body: { columns: [{ field: 1, visible: true }] } });

    for (const format of ["csv", "xlsx", "jsonl"]) {
      await boss.call("exportRecords", { with: { model, format } });
    }
    const file = "name\nImported\n";
    await boss.call("importRecords", { with: { model, preview: true }, body: file });
    await boss.call("importModel", { with: { model: "contact", label: "Contact" }, body: file });
    const job = await boss.call("importRecords", { with: { model, Prefer: "respond-async" }, body: file });
    await boss.call("getJob", { with: { id: job.id } });
    await boss.call("listJobs");

    const { change } = await boss.call("applyBlueprint", {
      body: { format: 1, models: [{ key: "contact", remove: true }] },
    });
    await boss.call("undoChange", { with: { change } });
    await boss.call("loadExample", { with: { example: "shops" } });
    for (const one of ["getBlueprint", "listChanges", "getOpenApi"]) await boss.call(one);
  });

  it("for users and signing in", async () => {
    const [email, password] = ["new@example.com", PASSWORD];
    await boss.call("createUser", { body: { email: "other@example.com", name: "Other", password } });
    const { id } = await boss.call("inviteUser", { body: { email, name: "New", roles: ["clerk"] } });
    await boss.call("updateUser", { with: { id }, body: { name: "Newer" } });
    await boss.call("getUser", { with: { id } });
    await boss.call("listUsers", { with: { search: "new", role: "clerk" } });
    const token = new URL((await boss.call("createPasswordLink", { with: { id } })).link).hash.slice(1);

    const user = await signedIn([]);
    for (const one of ["getSession", "signOut", "getSession", "getHealth", "getSignInMethods"]) {
      await user.call(one);
    }
    await user.call("checkPasswordLink", { body: { token } });
    await user.call("setPassword", { body: { token, password } });
    for (let times = 0; times < 2; times += 1) await user.call("signIn", { body: { email, password } });
    const sessions = (await user.call("listSessions")).items;
    await user.call("endSession", { with: { id: sessions.find(({ current }: any) => !current).id } });
    await user.call("endOtherSessions");
    await user.call("savePreferences", { body: { language: "de", timeZone: null } });
    await user.call("getMe");
    await user.call("createKey", { body: { name: "Brief", expiresAt: "2099-01-01" } });
    await user.call("revokeKey", { with: { id: (await user.call("listKeys")).items[0].id } });
    await user.call("changePassword", { body: { current: password, password } });

    const { secret } = await user.call("beginSecondFactor", { body: { password } });
    await user.call("confirmSecondFactor", { body: { code: appCode(secret) } });
    const { backupCodes } = await user.call("renewBackupCodes", { body: { password } });
    await user.call("signOut");
    await user.call("signIn", { body: { email, password } });
    await user.call("finishSignIn", { body: { code: backupCodes[0] } });
    await user.call("disableSecondFactor", { body: { password } });
    await boss.call("resetSecondFactor", { with: { id } });
  });

  it("with no operation left untried", () => {
    expect([...new Set(boss.operationIds.map(kindOf))].filter((kind) => !exercised.has(kind))).toEqual([]);
  });
});
