import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import { expect } from "vitest";
import type { Client } from "../../testing/people";
import { settings } from "../settings";
import type { OpenApiDocument } from "./document";
import { entriesOf } from "./reading";
import type { Schema } from "./schema";

const folders = readdirSync("app/api", { recursive: true, encoding: "utf8" })
  .filter((file) => path.basename(file) === "route.ts")
  .map((file) => path.posix.join("/api", ...path.dirname(file).split(path.sep)));

const sourceOf = (folder: string) => readFileSync(`app${folder}/route.ts`, "utf8");

/** Such as `GET /api/v1/jobs/[id]`. */
export const routesOfTheApp = folders.flatMap((folder) =>
  sourceOf(folder)
    .match(/(?<=const |function |as )(GET|POST|PUT|PATCH|DELETE)\b/g)!
    .map((method) => `${method} ${folder}`),
);

/** One file serves them all, from a table for each method. */
export const routesOfSigningIn = sourceOf("/api/auth/[...path]")
  .split(/^const (?=writes|reads)/m)
  .slice(1)
  .flatMap((table) =>
    [...table.matchAll(/^ {2}(?:async )?"?([\w/-]+)"?[:(]/gm)].map(
      ([, name]) => `${table.startsWith("writes") ? "POST" : "GET"} /api/auth/${name}`,
    ),
  );

/** The folder that serves an address. As in Next.js, a fixed name outranks a parameter, and that a catch-all. */
export function routeFor(address: string) {
  const rank = (folder: string) => folder.replaceAll("[...", "\uffff").replaceAll("[", "\ufffe");
  for (const folder of folders.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1))) {
    const pattern = folder.replace(/\[\.\.\.(\w+)\]/, "(?<$1>.+)").replace(/\[(\w+)\]/g, "(?<$1>[^/]+)");
    const match = new RegExp(`^${pattern}$`).exec(address);
    if (!match) continue;
    const params: Record<string, string | string[]> = {};
    for (const [name, value] of Object.entries(match.groups ?? {})) {
      params[name] = folder.includes(`[...${name}]`) ? value.split("/") : decodeURIComponent(value);
    }
    return { folder, params };
  }
  throw new Error(`Nothing serves ${address}.`);
}

/** Forbids the properties that a schema does not name, so that one which an answer gains is noticed. */
const tightened = (schema: unknown) =>
  JSON.parse(JSON.stringify(schema), (_, part) =>
    part?.type === "object" && part.properties ? { additionalProperties: false, ...part } : part,
  );

interface Sent {
  /** The parameters of the path and of the query, and `Prefer`. */
  with?: Record<string, unknown>;
  body?: unknown;
}

/** The kinds of operation that have been seen to succeed. */
export const exercised = new Set<string>();

export const kindOf = (operationId: string) => operationId.split(".")[1] ?? operationId;

/** Calls the real routes by a document's operations, and holds each request and answer to that document. */
export class Script {
  document!: OpenApiDocument;
  private ajv!: Ajv;

  constructor(readonly client: Client) {}

  static of(client: Client) {
    return new Script(client).reread();
  }

  async reread() {
    this.document = await (await this.send("GET", "/api/v1/openapi.json")).json();
    const unchecked = Object.fromEntries(["seconds", "binary"].map((format) => [format, true as const]));
    const formats = { ...unchecked, decimal: /^-?\d+(\.\d+)?$/, "time-local": /^\d\d:\d\d:\d\d(\.\d+)?$/ };
    this.ajv = new Ajv({ strict: false, inlineRefs: false, ownProperties: true, formats });
    addFormats(this.ajv, ["date", "date-time"]);
    this.ajv.addSchema({ $id: "api", components: tightened(this.document.components) });
    return this;
  }

  get operationIds() {
    return entriesOf(this.document).map(({ operationId }) => operationId);
  }

  /** What is wrong with a value, in words. Empty if it fits. */
  faults(schema: Schema, value: unknown) {
    const anchored = JSON.stringify(tightened(schema)).replaceAll('"#/components', '"api#/components');
    const fits = this.ajv.compile(JSON.parse(anchored));
    return fits(value)
      ? []
      : fits.errors!.map((e) => `${e.instancePath} ${e.message} ${JSON.stringify(e.params)}`);
  }

  /** For a call that must succeed. */
  async call(operationId: string, { with: given = {}, body }: Sent = {}): Promise<any> {
    const entry = entriesOf(this.document).find((one) => one.operationId === operationId);
    if (!entry) throw new Error(`The document has no operation ${operationId}.`);
    const [query, headers] = [new URLSearchParams(), new Headers()];
    let address = entry.path;
    for (const [name, value] of Object.entries(given)) {
      const parameter = entry.parameters.find((one) => one.name === name);
      expect(parameter && this.faults(parameter.schema, value), `${operationId} ${name}`).toEqual([]);
      if (parameter!.in === "path") address = address.replace(`{${name}}`, encodeURIComponent(String(value)));
      else (parameter!.in === "query" ? query : headers).set(name, String(value));
    }
    const takes = body === undefined ? undefined : entry.requestBody!.content["application/json"];
    if (takes) expect(this.faults(takes.schema, body), `${operationId} request`).toEqual([]);

    const sent = takes ? JSON.stringify(body) : (body as BodyInit);
    const response = await this.send(entry.method, `${address}?${query}`, sent, headers);
    const text = await response.text();
    const [, promised] = entry.answers.find(([status]) => Number(status) === response.status) ?? [];
    expect(promised, `${operationId} gave ${response.status} ${text}`).toBeDefined();
    exercised.add(kindOf(operationId));
    if (!promised!.content) return expect(text).toBe("");
    const type = response.headers.get("content-type")!.split(";")[0];
    const { schema } = promised!.content[type] ?? promised!.content["*/*"];
    const answer = type === "application/json" ? JSON.parse(text) : text;
    expect(this.faults(schema, answer), `${operationId} answer ${text.slice(0, 500)}`).toEqual([]);
    return answer;
  }

  async send(method: string, address: string, body?: BodyInit, extra = new Headers()): Promise<Response> {
    const url = new URL(address, settings().url);
    const { folder, params } = routeFor(url.pathname);
    const handlers = await import(/* @vite-ignore */ path.resolve(`app${folder}/route.ts`));
    const request = new Request(url, { method, body, headers: [...this.client.headers, ...extra] });
    const response: Response = await handlers[method](request, { params: Promise.resolve(params) });
    for (const cookie of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(cookie)!;
      if (value) this.client.cookies.set(name, value);
      else this.client.cookies.delete(name);
    }
    return response;
  }
}
