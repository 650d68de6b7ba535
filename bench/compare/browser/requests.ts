import type { Browser, Page } from "@playwright/test";
import { untilReady } from "../../../e2e/support/ready";
import type { Client } from "../client";
import { withPage } from "./chromium";

/** What Fieldhouse's screens ask for is recorded in a browser, so that the benchmark sends those very requests. */

export const POLL = /\/api\/v1\/live\?/;

/** Anything else, such as a check of the session, only happens to be sent at the same time. */
const isRead = (path: string): boolean => path.startsWith("/api/v1/models/");

/** Gives the paths that the page's scripts have fetched since the last call. */
function record(page: Page, isWanted: (path: string) => boolean): () => string[] {
  const paths: string[] = [];
  page.on("request", (request) => {
    const { pathname, search } = new URL(request.url());
    if (request.resourceType() === "fetch") paths.push(pathname + search);
  });
  return () => paths.splice(0).filter(isWanted);
}

/** A whole page, and the reads of records and figures that it then makes. */
export function requestsOfScreen(browser: Browser, client: Client, address: string): Promise<string[]> {
  return withPage(browser, client, async (page) => {
    const asked = record(page, isRead);
    await page.goto(address);
    await untilReady(page);
    return [address, ...asked()];
  });
}

/**
 * What a list that is open at `start` asks for as it goes to each address in turn. With `polls`, that includes the first
 * poll after each move, which fetches the next page ahead. Without, it has nothing in hand and asks for all its rows.
 */
export function requestsOfOpenList(
  browser: Browser,
  client: Client,
  start: string,
  addresses: string[],
  { polls = false } = {},
): Promise<string[][]> {
  return withPage(browser, client, async (page) => {
    if (!polls) await page.route(POLL, (route) => route.abort());
    const asked = record(page, (path) => isRead(path) || (polls && POLL.test(path)));
    const settle = async (move: () => Promise<unknown>): Promise<string[]> => {
      const answered = page.waitForResponse(polls ? POLL : /\/records\?/);
      await Promise.all([answered, move()]);
      await untilReady(page);
      return asked();
    };
    await Promise.all([polls && page.waitForResponse(POLL), page.goto(start)]);
    await untilReady(page);
    asked();
    const moves = [];
    for (const address of addresses) {
      moves.push(await settle(() => page.evaluate((to) => history.pushState(null, "", to), address)));
    }
    return moves;
  });
}
