import type { Browser } from "@playwright/test";
import type { Bench } from "../bench";
import { requestsOfScreen } from "../browser/requests";
import type { Client } from "../client";
import { PAIRS } from "../models";
import { table } from "../report";
import { measure, type Visit } from "../timing";
import { getting, unmatched } from "../visits";

export const LAYOUTS = {
  "A board": "layout=board:status",
  "A calendar's month": "layout=calendar:placed_on&date=2023-03-01",
  "A timeline": "layout=timeline:placed_on,due_on,customer&date=2023-03-01",
};

// A timeline's 25 customers may have no order in the month.
const anyOrder = (body: string): string => /ORD-\d{7}|"others":/.exec(body)?.[0] ?? "";

/** The whole page, and then each read that it makes to fill itself. */
export async function showing(browser: Browser, client: Client, model: string, query = ""): Promise<Visit> {
  return unmatched(
    getting(client, await requestsOfScreen(browser, client, `/m/${model}?${query}`), anyOrder),
  );
}

export async function layouts({ targets, browser, admin }: Bench): Promise<void> {
  const { order } = PAIRS.large;
  const firstPage = await showing(browser, admin, order);
  const contests = [];
  for (const [name, query] of Object.entries(LAYOUTS)) {
    contests.push({ name, visits: { firstPage, layout: await showing(browser, admin, order, query) } });
  }
  const times = await measure(admin, contests);
  table(
    ["Layout, ms", "The table's first page", "The layout"],
    times.map(({ name, firstPage, layout }) => [name, firstPage, layout]),
  );
  for (const { name, firstPage, layout } of times) {
    targets.atMost(`${name}, against the table's first page`, layout / firstPage, 3);
  }
}
