import { randomUUID } from "node:crypto";
import { beforeAll, describe, expect, it } from "vitest";
import * as files from "../../../app/api/v1/files/route";
import * as keys from "../../../app/api/v1/keys/route";
import * as password from "../../../app/api/v1/me/password/route";
import * as twoFactor from "../../../app/api/v1/me/two-factor/route";
import * as bulk from "../../../app/api/v1/models/[model]/bulk/route";
import * as imports from "../../../app/api/v1/models/[model]/import/route";
import * as records from "../../../app/api/v1/models/[model]/records/route";
import * as views from "../../../app/api/v1/models/[model]/views/route";
import * as pins from "../../../app/api/v1/pins/route";
import * as apply from "../../../app/api/v1/schema/apply/route";
import * as invite from "../../../app/api/v1/users/invite/route";
import * as users from "../../../app/api/v1/users/route";
import { elsewhere } from "../../../testing/elsewhere";
import { Client, newUser, PASSWORD } from "../../../testing/people";
import { column, create, createMany, define, defineFields, useSite } from "../../../testing/site";
import { settings } from "../../settings";
import type { Handler } from "../route";
import { fingerprinted } from "./fingerprint";
import { clearExpiredKeys } from "./stored-answers";

useSite();

let ada: Client;

beforeAll(async () => {
  await defineFields("order", { key: "name", type: "text", required: true }, { key: "note", type: "text" });
  await create("order", { name: "First" });
  ada = await Client.signedIn("ada@example.com");
});

interface Write {
  to: { POST: Handler<any> };
  body: object | string | (() => FormData);
  query?: string;
  headers?: Record<string, string>;
}

async function send({ to, body, query = "", headers }: Write, key: string, client = ada) {
  const request = new Request(new URL(`/route${query}`, settings().url), {
    method: "POST",
    headers: { ...Object.fromEntries(client.headers), ...headers, "idempotency-key": key },
    body: typeof body === "function" ? body() : typeof body === "string" ? body : JSON.stringify(body),
  });
  const response = await to.POST(request, { params: Promise.resolve({ model: "order" }) });
  const [{ status }, location] = [response, response.headers.get("location")];
  return { status, location, body: JSON.parse((await response.text()) || "null") };
}

const order = (name: string | null): Write => ({ to: records, body: { values: { name } } });
const named = (name: string) => column("order", "name", { filter: `name = '${name}'` });
const unique = () => `x${randomUUID().slice(0, 8)}`;

function upload(content: string) {
  const form = new FormData();
  form.append("file", new Blob([content]), "note.txt");
  return form;
}

/** Makes the database fail at the last step before the commit, where a crash would do most harm. */
async function failingToStoreAnswers<Result>(work: () => Promise<Result>) {
  await elsewhere(
    "ALTER TABLE fieldhouse.idempotency_key ADD CONSTRAINT down CHECK (answer IS NULL) NOT VALID",
  );
  return work().finally(() => elsewhere("ALTER TABLE fieldhouse.idempotency_key DROP CONSTRAINT down"));
}

const ASYNC = { prefer: "respond-async" };
const count = (from: string) => async () =>
  Number((await elsewhere(`SELECT count(*) FROM ${from}`))[0].count);
const orders = async () => (await column("order", "name")).length;
const edit = () => ({ action: "update", filter: "name = 'First'", values: { note: unique() } });
const person = () => ({ email: `${unique()}@example.com`, name: "Cy", roles: [] });

const WRITES: [string, () => Write, () => Promise<number>][] = [
  ["a record", () => order("Twice"), orders],
  ["an import", () => ({ to: imports, body: "name\nImported\n" }), orders],
  [
    "an import as a job",
    () => ({ to: imports, body: "name\nLater\n", headers: ASYNC }),
    count("fieldhouse.job_chunk"),
  ],
  ["a bulk edit", () => ({ to: bulk, body: edit() }), count("fieldhouse_data.versions")],
  [
    "a bulk edit as a job",
    () => ({ to: bulk, body: edit(), headers: ASYNC }),
    count("fieldhouse.job WHERE kind = 'bulk'"),
  ],
  [
    "an upload",
    () => ({ to: files, body: () => upload("Hello") }),
    count("fieldhouse.file WHERE state = 'loose'"),
  ],
  [
    "a change of definitions",
    () => ({ to: apply, body: { format: 1, models: [{ key: unique() }] } }),
    count("fieldhouse.definitions"),
  ],
  [
    "a shared view",
    () => ({ to: views, body: { label: "Ours", shared: true, key: unique() } }),
    count("fieldhouse.definitions"),
  ],
  ["a personal view", () => ({ to: views, body: { label: "Mine" } }), count("fieldhouse.personal_view")],
  [
    "a pin",
    () => ({ to: pins, body: { model: "order", label: "All", chart: { type: "bar", by: "name" } } }),
    count("fieldhouse.pin"),
  ],
  ["a user", () => ({ to: users, body: { ...person(), password: PASSWORD } }), count('fieldhouse."user"')],
  ["an API key", () => ({ to: keys, body: { name: "Script" } }), count("fieldhouse.api_key")],
  [
    "a second factor",
    () => ({ to: twoFactor, body: { password: PASSWORD } }),
    count("fieldhouse.two_factor"),
  ],
];

describe("a write with a key", () => {
  it.each(WRITES)(
    "stores %s with its answer or not at all, and once however it is repeated",
    async (_, make, stored) => {
      const [write, key, before] = [make(), randomUUID(), await stored()];
      expect((await failingToStoreAnswers(() => send(write, key))).status).toBe(500);
      expect(await stored()).toBe(before);

      // More at once than the user's share of connections.
      const [first, ...twins] = await Promise.all(Array.from({ length: 8 }, () => send(write, key)));
      expect(first.status).toBeLessThan(300);
      for (const repeat of [...twins, await send(write, key)]) expect(repeat).toEqual(first);
      expect(await stored()).toBe(before + 1);
    },
  );

  it("is refused with another body, address or file", async () => {
    const [key, fileKey] = [randomUUID(), randomUUID()];
    await send(order("One"), key);
    await send({ to: files, body: () => upload("One") }, fileKey);
    const others = [
      await send(order("Other"), key),
      await send({ ...order("One"), query: "?mostLinks=1" }, key),
      await send({ to: files, body: () => upload("Two") }, fileKey),
    ];
    for (const { status, body } of others) {
      expect([status, body.errors[0].code]).toEqual([422, "idempotency_key_reused"]);
    }
    expect([await named("One"), await named("Other")]).toEqual([["One"], []]);
  });

  it("leaves the key free after a refusal or a dry run", async () => {
    const key = randomUUID();
    expect((await send(order(null), key)).body.errors[0].code).toBe("required");
    expect((await send({ to: imports, body: "name\nDry\n", query: "?dryRun=true" }, key)).status).toBe(200);
    expect((await send(order("Corrected"), key)).status).toBe(201);
  });

  it("is one user's own", async () => {
    const bea = await Client.signedIn((await newUser({ roles: ["admin"] })).email);
    await send(order("Each"), "1");
    await send(order("Each"), "1", bea);
    expect(await named("Each")).toHaveLength(2);
  });

  it("gets the first answer although the work has made the request wrong", async () => {
    const bea = await Client.signedIn((await newUser()).email);
    const change = { to: password, body: { current: PASSWORD, password: "another horse" } };
    expect([(await send(change, "2", bea)).status, (await send(change, "2", bea)).status]).toEqual([
      204, 204,
    ]);
  });

  it("converts a large model in batches, once", async () => {
    await defineFields("reading", { key: "level", type: "text" });
    await createMany(
      "reading",
      Array.from({ length: 2_100 }, (_, index) => ({ level: ` ${index}` })),
    );
    const body = { format: 1, models: [{ key: "reading", fields: [{ key: "level", type: "integer" }] }] };
    const [first, twin] = await Promise.all([1, 2].map(() => send({ to: apply, body }, "convert")));
    expect(first.body.change).not.toBeNull();
    expect(twin).toEqual(first);
    expect(await column("reading", "level", { filter: "level = 2099" })).toEqual([2099]);
  });

  it("does not cache definitions that were rolled back", async () => {
    await failingToStoreAnswers(() =>
      send({ to: views, body: { label: "Lost", shared: true } }, randomUUID()),
    );
    await define({ key: "kept", fields: [{ key: "name", type: "text" }] });
    expect((await create("kept", { name: "Here" })).title).toBe("Here");
  });

  it("is forgotten after 24 hours", async () => {
    const age = (by: string) =>
      elsewhere(`UPDATE fieldhouse.idempotency_key SET expires_at = expires_at - interval '${by}'`);
    await send(order("Daily"), "daily");
    await age("23 hours 55 minutes");
    await clearExpiredKeys();
    await send(order("Daily"), "daily");
    expect(await named("Daily")).toHaveLength(1);
    await age("5 minutes");
    await send(order("Daily"), "daily");
    expect(await named("Daily")).toHaveLength(2);
    await clearExpiredKeys();
    expect(await count("fieldhouse.idempotency_key")()).toBe(1);
  });

  it("refuses a key that is empty or too long", async () => {
    for (const key of ["", "k".repeat(256)]) expect((await send(order("No"), key)).status).toBe(400);
  });
});

describe("an answer that holds a secret", () => {
  it("is not stored in the clear, and nor is the key that opens it", async () => {
    const [key, other] = [randomUUID(), randomUUID()];
    const made = await send({ to: keys, body: { name: "Secret" } }, key);
    const invited = await send({ to: invite, body: person() }, other);
    const rows = await elsewhere("SELECT id, answer FROM fieldhouse.idempotency_key");
    const stored = rows.map(({ id, answer }) => id + answer.toString("latin1")).join();
    for (const secret of [made.body.key, invited.body.link.split("#")[1], key, other]) {
      expect(stored).not.toContain(secret);
    }
  });

  it("is not given to an API key when making it took a session", async () => {
    const write = { to: keys, body: { name: "Guessed" } };
    const script = new Client((await send(write, "guessable")).body.key);
    expect((await send(write, "guessable", script)).body.errors[0].code).toBe("needs_session");
  });
});

it("gives an upload one fingerprint, whatever its boundary and however it is cut into chunks", async () => {
  const fingerprintOf = (boundary: string, size: number) => {
    const bytes = Buffer.from(`--${boundary}\r\nname\r\n\r\ncontent\r\n--${boundary}--\r\n`);
    const body = new ReadableStream({
      start(controller) {
        for (let at = 0; at < bytes.length; at += size) controller.enqueue(bytes.subarray(at, at + size));
        controller.close();
      },
    });
    const headers = { "content-type": `multipart/form-data; boundary=${boundary}` };
    const init = { method: "POST", headers, body, duplex: "half" };
    return fingerprinted(new Request(settings().url, init)).fingerprint();
  };
  const all = [1, 2, 7, 100].flatMap((size) =>
    ["xyz123", "a-much-longer-one"].map((one) => fingerprintOf(one, size)),
  );
  expect(new Set(await Promise.all(all)).size).toBe(1);
});
