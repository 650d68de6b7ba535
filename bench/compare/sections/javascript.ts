import { gzipSync } from "node:zlib";
import type { Response } from "@playwright/test";
import { untilReady } from "../../../e2e/support/ready";
import type { Bench } from "../bench";
import { withPage } from "../browser/chromium";
import { POLL } from "../browser/requests";
import { PAIRS } from "../models";
import { table } from "../report";
import { LAYOUTS } from "./layouts";

/** The gzipped kilobytes of each script that a list loads, by its address. */
function scriptsOf({ browser, admin }: Bench, query: string): Promise<Map<string, number>> {
  return withPage(browser, admin, async (page) => {
    const scripts: Response[] = [];
    page.on(
      "response",
      (response) => response.request().resourceType() === "script" && scripts.push(response),
    );
    // The poller's script comes last.
    await Promise.all([page.waitForRequest(POLL), page.goto(`/m/${PAIRS.large.order}?${query}`)]);
    await untilReady(page);
    const sizes = new Map<string, number>();
    for (const script of scripts) sizes.set(script.url(), gzipSync(await script.body()).length / 1000);
    return sizes;
  });
}

const total = (scripts: Iterable<[string, number]>): number =>
  [...scripts].reduce((sum, [, size]) => sum + size, 0);

export async function javascript(bench: Bench): Promise<void> {
  const ofTable = await scriptsOf(bench, "");
  const further: [name: string, kilobytes: number][] = [];
  for (const [name, query] of Object.entries(LAYOUTS)) {
    const scripts = [...(await scriptsOf(bench, query))];
    further.push([`${name}, on demand`, total(scripts.filter(([url]) => !ofTable.has(url)))]);
  }
  table(["JavaScript", "Gzipped, kB"], [["The list page", total(ofTable)], ...further]);
  bench.targets.under("JavaScript for the list page", total(ofTable), 250, "kB");
  const onDemand = further.filter(([, kilobytes]) => kilobytes > 0).length;
  bench.targets.add(
    "Layouts that load on demand",
    `all ${further.length}`,
    `${onDemand}`,
    onDemand === further.length,
  );
}
