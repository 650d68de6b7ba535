import { setTimeout } from "node:timers/promises";
import type { BrowserContext, Locator, Page } from "@playwright/test";
import { untilReady } from "../../../e2e/support/ready";
import { PAIRS } from "../models";
import type { Timed } from "../timing";
import { stopwatchOn } from "./stopwatch";

/** A person opens the orders in a new tab, and takes five steps. */

export const STEPS = ["Next page", "Sort by amount", "Filter by status", "Open a record", "Go back"];

export interface Pace {
  /** For looking at each screen. */
  readingMs: number;
  /** The pointer rests on its target before the click. */
  restingMs: number;
}

/** Where a product has its list, and what is clicked for each step but the last. */
interface Route {
  start: string;
  targets: ((page: Page) => Locator | Promise<Locator>)[];
}

export const DJANGO: Route = {
  start: "/admin/shop/order/",
  targets: [
    (page: Page): Locator => page.locator(".paginator").getByText("2", { exact: true }),
    (page: Page): Locator => page.locator("th.column-amount .text a"),
    (page: Page): Locator => page.locator("#changelist-filter").getByRole("link", { name: "Paid" }),
    (page: Page): Locator => page.locator("#result_list tbody th a").nth(2),
  ],
};

export const FIELDHOUSE: Route = {
  start: `/m/${PAIRS.large.order}`,
  targets: [
    (page: Page): Locator => page.getByRole("button", { name: "Next page" }),
    (page: Page): Locator => page.getByRole("columnheader", { name: "Amount" }).getByRole("button"),
    async (page: Page): Promise<Locator> => {
      await page.getByRole("button", { name: "Status" }).first().click();
      await page.getByRole("checkbox", { name: /^Paid \d/ }).check();
      // The number of matches.
      await page.getByRole("dialog").getByRole("status").getByText(/\d/).waitFor();
      return page.getByRole("button", { name: "Apply" });
    },
    (page: Page): Locator => page.locator("tbody .opener").nth(2),
  ],
};

/** Gives one result for each of the steps. */
export async function takeTour(profile: BrowserContext, route: Route, pace: Pace): Promise<Timed[]> {
  const page = await profile.newPage();
  const stopwatch = await stopwatchOn(page);
  const read = async (): Promise<void> => {
    await page.waitForLoadState();
    await untilReady(page);
    await setTimeout(pace.readingMs);
  };
  const results = [];
  await page.goto(route.start);
  for (const find of route.targets) {
    await read();
    await (await find(page)).hover();
    await setTimeout(pace.restingMs);
    results.push(await stopwatch.click());
  }
  await read();
  results.push(await stopwatch.back());
  await page.close();
  return results;
}
