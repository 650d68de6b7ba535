import { Validator } from "@seriousme/openapi-schema-validator";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { Client } from "../../testing/people";
import { admin, create, defineFields, polish, useSite } from "../../testing/site";
import { applyBlueprint } from "../schema/apply";
import { describeApi } from ".";
import { curlFor } from "./curl";
import { entriesOf } from "./reading";
import { routeFor, routesOfSigningIn, routesOfTheApp, Script } from "./script.fixtures";
import { blueprint, keysOf, schemaOf, signedIn } from "./site.fixtures";

useSite();

let boss: Awaited<ReturnType<typeof signedIn>>;
let clerk: typeof boss;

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

  it("says how a record's id is written in a path", () => {
    const [, { get }] = Object.entries(boss.document.paths).find(([path]) => path.endsWith("/records/{id}"));
    expect(get.parameters.find(({ name }) => name === "id").description).toContain("records/=..");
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
    // Setting up is over before anyone can ask for the document, and MCP describes its own tools.
    const served = routesOfTheApp.filter((route) => !/\[\.\.\.|\/api\/(setup|mcp)/.test(route));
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
    expect(schemaOf(boss, "order.Values").properties!.safe["x-models"]).toEqual(["vault"]);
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
        .replace("{action}", tags[0] === "truck" ? "mark" : "tag")
        .replace(/\{\w+\}/g, "1");
      const query = operationId === "importModel" ? "?model=fresh" : "";
      const sample = /--json '(.*)'$/.exec(curlFor(boss.document, entry))?.[1];
      const selection = operationId === "countAvailable" ? '{"ids":[]}' : sample;
      const body = operationId.endsWith(".bulk") ? '{"action":"update","ids":[],"values":{}}' : selection;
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
    expect(writes.map(({ operationId }) => operationId)).toEqual([
      "preview",
      "listChoices",
      "exportSelection",
      "stopViewing",
    ]);
    await boss.call("stopViewing");
    await boss.reread();
  });
});
