import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { startDatabase } from "../support/databases";
import { credentials, type Site } from "../support/site";
import { bareTest as test, expect } from "../support/test";
import { clerk, MARKER, markersOf, plant, type Planted, TABLES } from "./planted";
import { ADMINISTRATIVE, OPENING, PICTURES, SILENT, TELLING } from "./walk";

const WALK = { ...OPENING, ...PICTURES, ...TELLING, ...SILENT, ...ADMINISTRATIVE };

async function routesOfTheApp() {
  const files = (await readdir("app", { recursive: true })).filter((file) =>
    /(^|\/)(page|route)\.tsx?$/.test(file),
  );
  const routes = files.map(async (file) => {
    const source = await readFile(path.join("app", file), "utf8");
    const methods = file.includes("route.ts")
      ? source.match(/(?<=const |function |as )(GET|POST|PUT|PATCH|DELETE)\b/g)
      : ["GET"];
    const folder = path.posix.join("/", path.dirname(file).replace(/\(\w+\)/g, ""));
    return (methods ?? ["?"]).map((method) => `${method} ${folder}`);
  });
  return (await Promise.all(routes)).flat();
}

/** A cursor holds the values that its list is sorted by. */
const withCursorsOpened = (text: string) =>
  [text, ...(text.match(/W[\w-]{10,}(?=\.)/g) ?? []).map((cursor) => Buffer.from(cursor, "base64url"))]
    .join(" ")
    .toLowerCase();

async function walk(site: Site, stores: Planted[]) {
  const answers: { route: string; address: string; status: number; text: string }[] = [];
  const { key } = await site.api("POST", "keys", { name: "Walk" });
  const asAgent = { authorization: `Bearer ${key}`, accept: "application/json, text/event-stream" };
  for (const [route, visitsTo] of Object.entries(WALK)) {
    // The two stores share nothing, so they are walked side by side.
    const walks = stores.map(async (store) => {
      for (const [address, body] of visitsTo(store)) {
        const { status, text, headers } = await site.call(
          route.split(" ")[0],
          address,
          body,
          route === "POST /api/mcp" ? asAgent : {},
        );
        answers.push({ route, address, status, text: withCursorsOpened(text + [...headers].join()) });
      }
    });
    await Promise.all(walks);
  }
  return answers;
}

test("every route and page is in the walk", async () => {
  expect(Object.keys(WALK).toSorted()).toEqual((await routesOfTheApp()).toSorted());
});

test("a clerk finds no marker anywhere, and an administrator finds them all", async ({ newSite }) => {
  test.setTimeout(240_000);
  const database = await startDatabase();
  try {
    await database.run(TABLES);
    const site = await (await (await newSite({ DATABASE_URL: database.url })).start()).signIn();
    const stores = await plant(site);
    const markers = stores.flatMap(({ store }) => markersOf(store));

    const restricted = await walk(await site.signIn(clerk), stores);
    const leaks = restricted.flatMap(({ route, address, text }) =>
      [...text.matchAll(MARKER)].map(([found]) => `${route} ${address}: ${found}`),
    );
    expect(leaks).toEqual([]);
    expect(restricted.filter(({ status }) => status >= 500).map(({ address }) => address)).toEqual([]);
    expect(
      restricted
        .filter(({ route, status }) => route in ADMINISTRATIVE && status !== 403)
        .map(({ route }) => route),
    ).toEqual([]);
    for (const { store } of stores) {
      const own = restricted.filter(
        ({ address, text }) => address.includes(`${store}_sale`) && text.includes("secondsale"),
      );
      expect(own.map(({ route }) => route)).toEqual(
        expect.arrayContaining(["GET /m/[model]", "GET /m/[model]/[id]"]),
      );
    }

    const open = await walk(await site.signIn(credentials), stores);
    const pictureStatuses = (answers: typeof open) =>
      new Set(answers.flatMap(({ route, status }) => (route in PICTURES ? status : [])));
    expect([restricted, open].map(pictureStatuses)).toEqual([new Set([404]), new Set([200])]);
    expect(markers.filter((marker) => !open.some(({ text }) => text.includes(marker)))).toEqual([]);
    const tells = (route: string) =>
      open.some((answer) => answer.route === route && answer.text.match(MARKER));
    expect(Object.keys(TELLING).filter((route) => !tells(route))).toEqual([]);
    await site.stop();
  } finally {
    await database.stop();
  }
});
