import { expect, type Page } from "@playwright/test";

/** The controls are disabled until the page has hydrated, and a part that is fetching its data says so. */
const BUSY = "[data-hydrating], [aria-busy=true]";

/**
 * Gives the scripts that are still loading and the elements that are busy. It runs in the page, so it has no named inner
 * function: tsx would wrap that in a helper that the page lacks.
 */
async function findUnfinished(busy: string): Promise<string[]> {
  const loading: string[] = [];
  // Twice, since a script that has just arrived has yet to be rendered, which may ask for another.
  for (const isFirst of [true, false]) {
    for (const { src, noModule } of document.scripts) {
      if (src && !noModule && performance.getEntriesByName(src).length === 0) loading.push(src);
    }
    if (isFirst) await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 1000 }));
  }
  const elements = [...document.querySelectorAll(busy)].map(({ outerHTML }) => outerHTML.slice(0, 200));
  return [...loading, ...elements];
}

/**
 * Waits until the page has hydrated, has loaded its lazy components and shows nothing as busy.
 * It never waits for a silent network, since lists and forms listen for changes for as long as they are open.
 */
export async function untilReady(page: Page, ...alsoBusy: string[]): Promise<void> {
  const busy = [BUSY, ...alsoBusy].join(", ");
  // A redirect by the page's script interrupts the check, which then runs again on the new page.
  await expect(async () => expect(await page.evaluate(findUnfinished, busy)).toEqual([])).toPass({
    intervals: [25],
    timeout: 20_000,
  });
}
