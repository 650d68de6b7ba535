import { readdir } from "node:fs/promises";
import { credentials } from "./support/site";
import { expect, test } from "./support/test";

test("every page and route needs a user", async ({ site }) => {
  const files = (await readdir("app", { recursive: true })).filter((file) =>
    /(^|\/)(route\.ts|page\.tsx)$/.test(file),
  );
  const open: string[] = [];
  for (const file of files) {
    const address =
      `/${file}`
        .replace(/\/\(\w+\)|\/(route\.ts|page\.tsx)$/g, "")
        .replace("[model]", "order")
        .replace(/\[[.\w]+\]/g, "1") || "/";
    for (const method of file.endsWith("page.tsx") ? ["GET"] : ["GET", "POST", "PATCH", "PUT", "DELETE"]) {
      const { status, headers } = await site.call(method, address, method === "GET" ? undefined : {}, {
        cookie: "",
      });
      if (status !== 401 && status !== 405 && !headers.get("location")?.startsWith("/login")) {
        open.push(`${method} ${address} ${status}`);
      }
    }
  }
  expect(files.length).toBeGreaterThan(15);
  expect(open.sort()).toEqual([
    "GET /api/auth/1 404",
    "GET /api/health 200",
    "GET /api/v1/schema/blueprint.schema.json 200",
    "GET /forgot-password 200",
    "GET /icons 200",
    "GET /login 200",
    "GET /messages/1 404",
    "GET /set-password 200",
    "POST /api/auth/1 404",
    "POST /api/setup 400",
  ]);
});

test("nobody can sign up, and guessing a password is cut off", async ({ site }) => {
  const stranger = { email: "eve@example.com", password: "long enough", name: "Eve" };
  expect((await site.call("POST", "/api/auth/sign-up/email", stranger, { cookie: "" })).status).toBe(404);

  const guesses = await Promise.all(
    Array.from({ length: 14 }, (_, index) =>
      site.call("POST", "/api/auth/sign-in/email", stranger, {
        cookie: "",
        "x-forwarded-for": `198.51.100.${index}`,
      }),
    ),
  );
  expect(guesses.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), ...Array(4).fill(429)]);
  expect(Number(guesses.find(({ status }) => status === 429)!.headers.get("retry-after"))).toBeGreaterThan(0);
  for (let count = 0; count < 12; count += 1) await site.signIn();
});

test("a write from another site is refused", async ({ site }) => {
  const write = async (headers: Record<string, string>) =>
    (await site.call("POST", "models/order/preview", {}, headers)).status;
  for (const headers of [
    { origin: "https://other.example" },
    { origin: "null" },
    { origin: "http://127.0.0.1:1" },
    { "sec-fetch-site": "cross-site" },
  ]) {
    expect(await write(headers)).toBe(403);
  }
  expect(await write({ origin: site.url })).toBe(200);
  expect(
    (await site.call("POST", "/api/auth/sign-in/email", credentials, { origin: "https://other.example" }))
      .status,
  ).toBe(403);
});

test("a record is created, read, changed and deleted", async ({ site }) => {
  const created = await site.call("POST", "models/employee/records", {
    values: { name: "Ida", team: "sales", hired_on: "2024-02-29" },
  });
  const path = created.headers.get("location")!;
  expect(created.status).toBe(201);
  expect(created.body).toEqual({
    id: expect.any(String),
    model: "employee",
    version: 1,
    title: "Ida",
    values: { name: "Ida", team: "sales", hired_on: "2024-02-29" },
    actions: [],
  });
  expect(await site.api("PATCH", path, { version: 1, values: { team: "dispatch" } })).toMatchObject({
    version: 2,
    values: { name: "Ida", team: "dispatch" },
  });
  expect(
    await site.api("GET", 'models/employee/records?filter=name="Ida"&fields=team&count=exact'),
  ).toMatchObject({
    items: [{ values: { team: "dispatch" } }],
    next: null,
    previous: null,
    count: { value: 1, exact: true },
  });
  expect((await site.call("DELETE", path)).status).toBe(204);
  expect((await site.call("GET", path)).status).toBe(404);
});

test("labels and problems come in the caller's language", async ({ site }) => {
  const polish = { "accept-language": "pl-PL" };
  const { body: model } = await site.call("GET", "models/coffee", undefined, polish);
  expect(model.label).toBe("Kawa");
  expect(model.fields).toContainEqual(
    expect.objectContaining({ key: "margin", type: "computed", label: "Marża", readOnly: true }),
  );

  const { body, headers } = await site.call(
    "POST",
    "models/coffee/records",
    { values: { price: "dear" } },
    polish,
  );
  expect(headers.get("content-type")).toBe("application/problem+json");
  expect(body).toMatchObject({ status: 422, title: "Odrzucono" });
  expect(body.errors).toEqual([
    { path: "price", code: "not_decimal", message: "Pole „Cena za kg” musi być liczbą." },
    { path: "name", code: "required", message: "Pole „Nazwa” jest wymagane." },
  ]);
});

test("bad input gets its own status and cause", async ({ site }) => {
  const records = "models/employee/records";
  const cases: [string, string, unknown, number, string][] = [
    ["POST", records, "{", 400, "body_not_json"],
    ["POST", records, "[]", 400, "body_not_object"],
    ["POST", records, { name: "no values" }, 400, "unknown_property"],
    ["POST", records, { values: [] }, 400, "bad_parameter"],
    ["POST", records, { values: { name: "x".repeat(11 * 2 ** 20) } }, 413, "body_too_large"],
    ["POST", records, "[".repeat(100_000), 413, "body_too_deep"],
    ["POST", records, { values: { name: "a\u0000", team: "sales" } }, 422, "unstorable_character"],
    ["POST", records, { values: { name: "a", team: "sales", hired_on: "2023-02-29" } }, 422, "not_date"],
    ["GET", `${records}?filter=${"(".repeat(900)}`, undefined, 400, "formula_too_deep"],
    ["GET", `${records}?filter=${"ż".repeat(9000)}`, undefined, 400, "formula_too_long"],
    ["GET", `${records}?filter=true&filter=false`, undefined, 400, "repeated_key"],
    ["GET", `${records}?sort=constructor`, undefined, 400, "formula_unknown_name"],
    ["GET", `${records}?cursor=abc`, undefined, 400, "bad_cursor"],
    ["GET", `${records}?limit=1.5`, undefined, 400, "bad_limit"],
    ["GET", `${records}?search=%00`, undefined, 400, "search_unstorable"],
    ["GET", `${records}/${"9".repeat(30)}`, undefined, 404, "no_such_record"],
    ["GET", `${records}/%00`, undefined, 404, "no_such_record"],
    ["GET", `${records}/%E0%A4%A`, undefined, 400, "bad_address"],
    ["GET", "models/constructor/records", undefined, 404, "unknown_model"],
    ["POST", "models/employee/choices/name", {}, 404, "no_such_reference"],
    ["POST", "schema/apply", { format: 2 }, 422, "unknown_format"],
    ["POST", "schema/apply?dry_run=true", { models: [] }, 400, "unknown_parameter"],
    ["GET", `${records}?filtre=true`, undefined, 400, "unknown_parameter"],
    ["POST", "schema/apply?dryRun=maybe", { models: [] }, 400, "bad_parameter"],
  ];
  for (const [method, path, body, status, code] of cases) {
    const answer = await site.call(method, path, body);
    expect([answer.status, answer.body?.errors[0].code], `${method} ${path.slice(0, 60)}`).toEqual([
      status,
      code,
    ]);
  }
  expect((await site.api("GET", `${records}?search=%`)).items).toEqual([]);
});
