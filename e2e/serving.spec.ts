import { once } from "node:events";
import { get, request } from "node:http";
import type { Site } from "./support/site";
import { expect, open, test } from "./support/test";

/** `fetch` would tidy the address before it sent it. */
async function getAsWritten({ port, cookie }: Site, path: string) {
  const [response] = await once(get({ host: "127.0.0.1", port, path, headers: { cookie } }), "response");
  return `${response.resume().statusCode} ${response.headers.location ?? ""}`.trim();
}

test("an untidy address leads to the tidy one, and never to another site", async ({ site }) => {
  expect(await getAsWritten(site, "/m/order/?search=a//b/")).toBe("308 /m/order?search=a%2F%2Fb%2F");
  expect(await getAsWritten(site, "/api/v1//models")).toBe("308 /api/v1/models");
  expect(await getAsWritten(site, "//example.com")).toBe("308 /example.com");
  expect(await getAsWritten(site, "/\\example.com")).toBe("308 /example.com");
  expect(await getAsWritten(site, "/m/../trash")).toBe("200");
  for (const path of ["/_not-found", "/_global-error", "/_next/image", "/m/order.rsc"]) {
    expect(await getAsWritten(site, path), path).toBe("404");
  }
});

test("scripts are compressed and kept for good, and no other file of the build is served", async ({
  site,
}) => {
  const page = await site.call("GET", "/m/order");
  expect(page.headers.get("content-encoding")).toBe("gzip");
  expect(page.headers.get("cache-control")).toContain("no-store");
  const script = await site.call("GET", /src="(\/_next[^"]+)"/.exec(page.text)![1]);
  expect(Object.fromEntries(script.headers)).toMatchObject({
    "content-type": expect.stringContaining("javascript"),
    "content-encoding": "gzip",
    "cache-control": "public, max-age=31536000, immutable",
  });
  const asked = async (headers: Record<string, string>) =>
    (await site.call("GET", /src="(\/_next[^"]+)"/.exec(page.text)![1], undefined, headers)).status;
  const ranges = ["bytes=0-9", "bytes=99999999-", "bytes=-0", "bytes=9-0", "bytes=-99999999"];
  expect(await Promise.all(ranges.map((range) => asked({ range })))).toEqual([206, 416, 416, 200, 200]);
  expect(await asked({ "if-match": '"other"' })).toBe(200);
  for (const path of ["none.js", "chunks", "../BUILD_ID", "%2e%2e/BUILD_ID", "..%2fBUILD_ID"]) {
    expect(await getAsWritten(site, `/_next/static/${path}`), path).toBe("404");
  }
  expect((await site.call("GET", "/icon.svg")).headers.get("content-type")).toBe("image/svg+xml");
});

test("a route says which methods it has, and HEAD gives no body", async ({ site }) => {
  for (const [method, status] of [
    ["OPTIONS", 204],
    ["PUT", 405],
  ] as const) {
    const answer = await site.call(method, "models/order/records");
    expect([answer.status, answer.headers.get("allow")]).toEqual([status, "GET, HEAD, OPTIONS, POST"]);
  }
  expect((await site.call("GET", "/api/auth/sign-in/email")).headers.get("allow")).toBe("OPTIONS, POST");
  const stranger = await site.call("GET", "me", undefined, { cookie: "" });
  expect(stranger.headers.get("www-authenticate")).toMatch(/^Bearer /);
  const allowed = async (path: string) => (await site.call("OPTIONS", path)).headers.get("allow");
  expect(await allowed("models/order/records/1")).toBe("DELETE, GET, HEAD, OPTIONS, PATCH");
  expect(await allowed("schema/apply")).toBe("OPTIONS, POST");
  for (const path of ["/api/v1/models", "/api/v1/models/order/export", "/m/order"]) {
    const { status, body } = await fetch(site.url + path, {
      method: "HEAD",
      headers: { cookie: site.cookie },
    });
    expect([status, body], path).toEqual([200, null]);
  }
});

test("a client cannot speak to Next as its router", async ({ site }) => {
  const titleOf = async (path: string, headers = {}) =>
    /<title>([^<]*)/.exec((await site.call("GET", path, undefined, headers)).text)?.[1];
  expect(await titleOf("/m/order?nxtPmodel=customer")).toBe("Orders · Fieldhouse");
  expect(await titleOf("/m/order?model=customer")).toBe("Orders · Fieldhouse");
  expect(await titleOf("/m/order", { "x-matched-path": "/trash", "x-nextjs-data": "1" })).toBe(
    "Orders · Fieldhouse",
  );
});

test("a link is followed without loading the document again, and its icons are drawn", async ({ page }) => {
  await open(page, "/m/order");
  await page.evaluate(() => Object.assign(window, { isSameDocument: true }));
  await page.locator("tbody a.link").first().click();
  await expect(page).toHaveURL(/\/m\/customer\/\d+$/);
  const trash = page.getByRole("link", { name: "Trash" });
  await trash.locator("svg").click();
  await expect(page.getByRole("heading", { name: "Trash", level: 1 })).toBeVisible();
  expect(await page.evaluate(() => "isSameDocument" in window)).toBe(true);

  await expect(trash.locator("svg path").first()).toHaveCSS("stroke", /^rgb/);
  await expect(trash.locator("svg path").first()).toHaveCSS("fill", "none");
});

test("Back returns to a place on a page that a link led to", async ({ page }) => {
  await open(page, "/reference/order");
  await page.locator('main a[href^="#schema-"]:visible').first().click();
  await expect(page).toHaveURL(/#schema-/);
  await expect(page.locator(new URL(page.url()).hash)).toBeInViewport();
  await page.getByRole("link", { name: "Trash", exact: true }).first().click();
  await expect(page.getByRole("heading", { name: "Trash", level: 1 })).toBeVisible();
  await page.goBack();
  await expect(page.getByText("Create a record").first()).toBeVisible();
});

test("the first link skips the sidebar", async ({ page }) => {
  await open(page, "/trash");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("link", { name: "Skip to the content" })).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(page.getByRole("main")).toBeFocused();
});

test("a client that hangs up is logged as that", async ({ site }) => {
  const from = site.server!.stderr.length;
  const logged = () => site.server!.stderr.slice(from);
  for (const path of ["files", "models/order/import", "models/order/records"]) {
    const type = path === "files" ? "multipart/form-data; boundary=b" : "text/csv";
    const headers = {
      cookie: site.cookie,
      "content-type": type,
      "content-length": 99_999,
      expect: "100-continue",
    };
    const upload = request(`${site.url}/api/v1/${path}`, { method: "POST", headers }).on("error", () => {});
    await once(upload, "continue");
    upload.write('--b\r\ncontent-disposition: form-data; name="f"; filename="a"\r\n\r\nabc');
    await site.api("GET", "me");
    upload.destroy();
    await expect.poll(logged).toMatch(new RegExp(`${path}.*hung up`));
  }
  await site.api("GET", "me");
  expect(logged()).not.toMatch(/database away|A request failed/);
});
