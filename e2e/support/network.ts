import type { Page } from "@playwright/test";

/** A slow connection without a clock: matching requests wait until the function that this gives is called. */
export async function holdRequests(page: Page, address: RegExp) {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(address, (route) => released.then(() => route.fallback()));
  return release;
}

/** The next matching write is stored, and then its connection is cut before the answer. */
export async function loseNextAnswer(page: Page, address: RegExp) {
  let isLost = false;
  await page.route(address, async (route) => {
    if (isLost || route.request().method() === "GET") return route.fallback();
    isLost = true;
    await route.fetch();
    await route.abort("connectionreset");
  });
}
