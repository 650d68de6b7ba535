import { type Browser, type BrowserContext, chromium, type Page } from "@playwright/test";
import { launchOptions } from "../../../e2e/support/browser";
import { TIME_ZONE_COOKIE } from "../../../lib/i18n/locale";
import type { Client } from "../client";

/** Playwright turns off the back/forward cache, but people's browsers have it, and Django's Back gains by it. */
export async function launchChromium(): Promise<Browser> {
  const { args = [], ...options } = await launchOptions();
  return chromium.launch({
    ...options,
    ignoreDefaultArgs: ["--disable-back-forward-cache"],
    args: [...args, "--enable-bfcache"],
  });
}

/** A browser profile of its own, signed in as the client's user. */
export async function withProfile<Result>(
  browser: Browser,
  client: Client,
  work: (profile: BrowserContext) => Promise<Result>,
): Promise<Result> {
  const profile = await browser.newContext({
    ...{ baseURL: client.url, viewport: { width: 1440, height: 900 } },
    ...{ locale: "en-GB", timezoneId: "UTC" },
  });
  // Otherwise the first page would learn the browser's time zone, and refresh.
  await profile.addCookies([...client.cookies, { name: TIME_ZONE_COOKIE, value: "UTC", url: client.url }]);
  return work(profile).finally(() => profile.close());
}

export function withPage<Result>(
  browser: Browser,
  client: Client,
  work: (page: Page) => Promise<Result>,
): Promise<Result> {
  return withProfile(browser, client, async (profile) => work(await profile.newPage()));
}
