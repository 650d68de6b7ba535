import { type BrowserContext, test as base, expect, type Locator, type Page } from "@playwright/test";
import { sectionId } from "../../app/navigation/sections";
import { FOLDS_COOKIE } from "../../components/shell/cookies";
import { TIME_ZONE_COOKIE } from "../../lib/i18n/locale";
import { launchOptions } from "./browser";
import { Designer } from "./designer";
import { untilReady } from "./ready";
import { credentials, Site } from "./site";

export { expect };

/** A script that a restarting site answers with its 503 is reported as having no type. The page asks for it again. */
const FAILED_LOAD = /^(Failed to load|Refused to execute script .* MIME type \(''\))/;

export const signIn = (context: BrowserContext, site: Site) =>
  context.request.post(`${site.url}/api/auth/sign-in/email`, { data: credentials });

/** Opens a page and waits until its script has taken over, which a person is too slow to get ahead of. */
export async function open(page: Page, address: string): Promise<void> {
  await page.goto(address);
  await untilReady(page);
}

export async function pick(scope: Page | Locator, label: string, title: string) {
  const input = scope.getByRole("combobox", { name: label, exact: true });
  await input.click();
  await input.fill(title);
  await input.page().getByRole("option", { name: title, exact: true }).first().click();
}

export async function cells(scope: Page | Locator, heading: string) {
  const headings = await scope
    .getByRole("columnheader")
    .evaluateAll((all) => all.map((cell) => cell.getAttribute("aria-label")));
  return scope.locator(`tbody td:nth-child(${headings.indexOf(heading) + 1})`).allInnerTexts();
}

/** For tests that start sites of their own. An error in a page's script, or a breach of its policy, fails the test. */
export const bareTest = base.extend<{ newSite: typeof Site.create }>({
  launchOptions: [async ({}, use) => use(await launchOptions()), { scope: "worker" }],

  async newSite({}, use) {
    const sites: Site[] = [];
    await use(async (variables) => sites[sites.push(await Site.create(variables)) - 1]);
    for (const site of sites.reverse()) await site.dispose();
  },

  async context({ context }, use) {
    const violations: string[] = [];
    await context.exposeFunction("reportViolation", (violation: string) => violations.push(violation));
    // The console is not told of every one, such as an `eval` whose refusal is caught.
    await context.addInitScript(() =>
      addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI, sourceFile }) =>
        (window as any).reportViolation(`${effectiveDirective} refused ${blockedURI} in ${sourceFile}`),
      ),
    );
    await use(context);
    expect(violations).toEqual([]);
  },

  async page({ page }, use) {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on(
      "console",
      (message) =>
        message.type() === "error" && !FAILED_LOAD.test(message.text()) && errors.push(message.text()),
    );
    await use(page);
    expect(errors).toEqual([]);
  },
});

/** Each call gives tests a worker and a site of their own to share, started with these flags. They start signed in. */
export const testOnSite = (...flags: string[]) =>
  bareTest.extend<{ designer: Designer }, { site: Site }>({
    site: [
      async ({}, use) => {
        const site = await Site.create(flags.includes("--demo") ? { FIELDHOUSE_PROCESSES: "2" } : {});
        await (await site.start(...flags)).signIn();
        await use(site);
        await site.dispose();
      },
      { scope: "worker", timeout: 120_000 },
    ],

    baseURL: ({ site }, use) => use(site.url),

    async context({ context, site, timezoneId }, use) {
      // Without it, the first page would learn the browser's time zone and load again, racing with the test.
      await context.addCookies([{ name: TIME_ZONE_COOKIE, value: timezoneId!, url: site.url }]);
      await signIn(context, site);
      await use(context);
    },

    designer: ({ page }, use) => use(new Designer(page)),
  });

/** For tests that share their worker's site, which has the example app, and two web processes. */
export const test = testOnSite("--demo").extend({
  // Whether a group starts folded depends on how many models the earlier tests have left.
  async context({ context, site }, use) {
    const { items } = await site.api("GET", "models");
    const groups = new Set<string>(["", ...items.map(({ group = "" }) => group)]);
    const value = [...groups].map((group) => `+${sectionId(group)}`).join("");
    await context.addCookies([{ name: FOLDS_COOKIE, value, url: site.url }]);
    await use(context);
  },
});
