import { credentials, Site } from "./support/site";
import { bareTest, expect, open, test } from "./support/test";

test("every answer forbids framing, and only scripts with its nonce run", async ({ site }) => {
  const page = await site.call("GET", "/m/order", undefined, {
    "content-security-policy": "script-src 'nonce-chosen'",
  });
  const asset = /src="(\/_next[^"]+)"/.exec(page.text)![1];
  const others = await Promise.all(
    ["/", "/login", "/nowhere", "/%", "/api/v1/models", asset].map((path) => site.call("GET", path)),
  );
  const nonces = [page, ...others].map(({ headers }) => {
    expect(Object.fromEntries(headers)).toMatchObject({
      "content-security-policy": expect.stringContaining("frame-ancestors 'none'"),
      "x-frame-options": "DENY",
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
    });
    return /script-src 'nonce-([^']+)' 'strict-dynamic';/.exec(headers.get("content-security-policy")!)![1];
  });
  expect(new Set(nonces).size).toBe(nonces.length);
  expect(page.text.match(/<script[^>]*>/g)!.filter((tag) => !tag.includes(`nonce="${nonces[0]}"`))).toEqual(
    [],
  );
});

test("the browser refuses script that was smuggled into a page", async ({ browser, site }) => {
  // Not the usual page, on which a violation fails the test.
  const page = await browser.newPage();
  await page.goto(`${site.url}/login`);
  const outcome = await page.evaluate(
    () =>
      new Promise((resolve) => {
        Object.assign(window, { smuggled: () => resolve("ran") });
        addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
        document.body.insertAdjacentHTML("beforeend", '<img src="data:," onerror="smuggled()">');
      }),
  );
  await page.close();
  expect(outcome).toBe("script-src-attr");
});

test("markdown cannot run script, and a web address must be one", async ({ site, page }) => {
  await site.define({
    key: "leaflet",
    fields: [
      { key: "body", type: "markdown" },
      { key: "link", type: "url" },
    ],
  });
  const body = [
    "<script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    "[a](javascript:alert(1)) [b](JaVa&#83;cript:alert(1)) [c](data:text/html,x) <vbscript:x>",
    "![d](/icon.svg) [good](/m/order)",
  ].join("\n\n");
  const { id } = await site.create("leaflet", { body });
  await open(page, `/m/leaflet/${id}`);
  await page.getByRole("button", { name: /formatted/i }).click();
  const shown = page.locator(".markdown");
  await expect(shown).toContainText("<script>alert(1)</script>");
  await expect(shown.locator("script, img")).toHaveCount(0);
  const targets = await shown.locator("a").evaluateAll((links) => links.map((a) => a.getAttribute("href")));
  expect(targets.filter(Boolean)).toEqual(["/m/order"]);
  expect(
    await site.refusal("POST", "models/leaflet/records", { values: { link: "javascript:alert(1)" } }),
  ).toBe("422 link: not_url");
  await site.define({ key: "leaflet", remove: true });
});

test("signing in leads only to this site", async ({ site }) => {
  const destination = async (next: string) =>
    (await site.call("GET", `/login?${new URLSearchParams({ next })}`)).headers.get("location");
  expect(await destination("/m/order?sort=-number")).toBe("/m/order?sort=-number");
  expect(await destination("//other.example")).toBe("/");
  const answer = await site.call("POST", "/api/auth/sign-in/email", {
    ...credentials,
    callbackURL: "//other.example",
  });
  expect([answer.status, answer.headers.get("location"), answer.body.url]).toEqual([200, null, undefined]);
});

bareTest("behind a proxy, and with a second instance", async ({ newSite, page }) => {
  bareTest.slow();
  const first = await newSite({ FIELDHOUSE_QUERY_SECONDS: "1" });
  await (await first.start()).signIn();
  const second = await newSite({
    FIELDHOUSE_DATA_DIR: first.dataDir,
    FIELDHOUSE_URL: "https://office.example",
    FIELDHOUSE_TRUSTED_PROXIES: "127.0.0.1",
  });
  await second.start();
  const signIn = (site: Site, as: object) =>
    site.call("POST", "/api/auth/sign-in/email", as, {
      cookie: "",
      "x-forwarded-for": "192.0.2.1, 198.51.100.7",
    });

  await bareTest.step("cookies are secure under https", async () => {
    const [plain, secure] = [await signIn(first, credentials), await signIn(second, credentials)];
    expect(plain.headers.get("set-cookie")).toMatch(/^fieldhouse\..*; HttpOnly; SameSite=Lax$/);
    expect(secure.headers.get("set-cookie")).toMatch(/^__Secure-.*; HttpOnly; Secure; SameSite=Lax$/);
    expect(plain.headers.has("strict-transport-security")).toBe(false);
    expect(secure.headers.has("strict-transport-security")).toBe(true);
  });

  await bareTest.step("failed sign-ins add up, and are logged without the password", async () => {
    const guess = { email: "eve@example.com", password: "a wrong guess" };
    const guesses = await Promise.all(
      Array.from({ length: 12 }, (_, n) => signIn(n % 2 ? first : second, guess)),
    );
    expect(guesses.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), 429, 429]);
    const logged = ({ server }: Site) =>
      server!.stderr
        .split("\n")
        .flatMap((line) => (line.includes("sign-in failed") ? JSON.parse(line).address : []));
    await expect.poll(() => new Set(logged(first))).toEqual(new Set(["127.0.0.1"]));
    await expect.poll(() => new Set(logged(second))).toEqual(new Set(["198.51.100.7"]));
    expect(first.server!.stderr + second.server!.stderr).not.toMatch(/wrong guess|correct horse/);
  });

  await bareTest.step("a filter that would run for hours is stopped", async () => {
    await first.define(
      { key: "hub" },
      { key: "spoke", fields: [{ key: "hub", type: "reference", to: "hub", reverse: "spokes" }] },
    );
    const spokes = { create: Array(200).fill({ values: {} }) };
    await first.api("POST", "models/hub/records", { children: { spokes } });
    const filter = `${"count(hub.spokes[".repeat(3)}_id != $record._id${"]) > 0".repeat(3)}`;
    const query = new URLSearchParams({ filter });
    expect(await first.refusal("GET", `models/spoke/records?${query}`)).toBe("413 : query_too_slow");
    await page.request.post(`${first.url}/api/auth/sign-in/email`, { data: credentials });
    await page.goto(`${first.url}/m/spoke?${query}`);
    await expect(page.getByText("This took the database more than a second")).toBeVisible();
  });
});
