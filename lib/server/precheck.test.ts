import type { IncomingMessage } from "node:http";
import { beforeAll, expect, it } from "vitest";
import { POST as choices } from "../../app/api/v1/models/[model]/choices/[field]/route";
import { GET as records } from "../../app/api/v1/models/[model]/records/route";
import { to } from "../../testing/grants";
import { Client } from "../../testing/people";
import { admin, define, defineFields, english, queriesDuring, useSite } from "../../testing/site";
import type { Actor } from "../access/actor";
import { type Allowance, withAllowance } from "../db/allowance";
import { getColumnLayout, saveColumnLayout } from "../views/column-layouts";
import { describeModel } from "../records/describe";
import { createView, listViews } from "../views";
import { precheck } from "./precheck";

useSite();

let ada: Client;

beforeAll(async () => {
  await define({ key: "shop" }, { key: "sale", fields: [to("shop")] });
  ada = await Client.signedIn("ada@example.com");
  await describeModel(admin, "shop", english);
});

const checked = (method: string, url: string, cookie = ada.headers.get("cookie")) =>
  precheck({ method, url, headers: { cookie } } as IncomingMessage) as Promise<Allowance>;

const fieldsOfShop = async () => (await describeModel(admin, "shop", english)).fields.map(({ key }) => key);

it("finds a page's user and definitions in one query, for all of its parts", async () => {
  const queries = await queriesDuring(async () =>
    withAllowance(
      async () => {
        expect(await ada.viewer()).toMatchObject({ email: "ada@example.com" });
        await fieldsOfShop();
      },
      await checked("GET", "/m/shop"),
    ),
  );
  expect(queries).toEqual([expect.stringContaining("session")]);
});

it("gives a page the views and columns of the user that it acts as", async () => {
  const viewer = (await ada.viewer())!;
  const owner = { ...viewer, roles: admin.roles };
  const layout = { columns: [{ field: 1, visible: false }] };
  await saveColumnLayout(owner, "sale", layout);
  await createView(owner, "sale", { label: "Mine" }, english);
  const page = await checked("GET", "/m/sale");
  const arrangedBy = (actor: Actor) =>
    withAllowance(
      async () => [
        (await listViews(actor, english)).map(({ name }) => name),
        await getColumnLayout(actor, "sale"),
      ],
      page,
    );
  expect(await arrangedBy(owner)).toEqual([["Mine"], layout]);
  expect(await arrangedBy({ ...owner, userId: "0" })).toEqual([[], { columns: [] }]);
});

it("gives nobody's session to a page that was asked for without one", async () => {
  const allowance = await checked("GET", "/m/shop", "");
  expect(await withAllowance(() => new Client().viewer(), allowance)).toBeUndefined();
});

it("answers a picker with one query beside that of its records", async () => {
  const pick = () => ada.call(choices, { body: {}, params: { model: "sale", field: "shop" } });
  const allowance = await checked("POST", "/api/v1/models/sale/choices/shop");
  const queries = await queriesDuring(async () =>
    expect((await withAllowance(pick, allowance)).status).toBe(200),
  );
  expect(queries).toHaveLength(2);
});

it("answers an open list with one query beside those of its rows and their count", async () => {
  const read = () => ada.call(records, { path: "/?count=fast", params: { model: "sale" } });
  const allowance = await checked("GET", "/api/v1/models/sale/records");
  const queries = await queriesDuring(async () =>
    expect((await withAllowance(read, allowance)).status).toBe(200),
  );
  expect(queries).toHaveLength(3);
});

it("keeps a page to the definitions that it began with, and a request that may write to none", async () => {
  const [page, call] = [await checked("GET", "/m/shop"), await checked("POST", "/api/v1/schema/apply")];
  await withAllowance(() => ada.viewer(), call);
  await defineFields("shop", { key: "city", type: "text" });
  expect(await withAllowance(fieldsOfShop, page)).toEqual([]);
  expect(await withAllowance(fieldsOfShop, call)).toEqual(["city"]);
});

it.each(["/%", "*", "http://example.com/m/shop"])("refuses the address %s", async (url) => {
  expect(await checked("GET", url)).toMatchObject({ status: 400 });
});

it.each([
  ["PUT", "/api/v1/models/shop/records?limit=1", "GET, HEAD, OPTIONS, POST"],
  ["GET", "/api/v1/users/invite", "OPTIONS, POST"],
  ["PROPFIND", "/api/health", "GET, HEAD, OPTIONS"],
  ["DELETE", "/m/shop", "GET, HEAD, POST"],
])("refuses %s %s with a problem and the methods that it has", async (method, url, allow) => {
  const response = (await checked(method, url)) as unknown as Response;
  expect(response.headers.get("allow")).toBe(allow);
  expect(await response.json()).toMatchObject({ status: 405, errors: [{ code: "wrong_method" }] });
});

it("refuses a write to a file of the build", async () => {
  expect(await checked("POST", "/_next/static/chunks/main.js")).toMatchObject({ status: 405 });
});
