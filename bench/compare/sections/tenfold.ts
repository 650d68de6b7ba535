import type { Browser } from "@playwright/test";
import type { Bench } from "../bench";
import type { Client } from "../client";
import { firstId } from "../fieldhouse";
import { type Pair, PAIRS } from "../models";
import { table } from "../report";
import { LISTS, picker } from "../screens";
import { measure, type Visit } from "../timing";
import { getting, saving, unmatched } from "../visits";
import { numberInForm } from "./forms";
import { LAYOUTS, showing } from "./layouts";
import { asking, FACET, FOOTER } from "./summaries";

/** The other sections' screens, by name, for one user and one size. */
async function screensOf(browser: Browser, client: Client, pair: Pair): Promise<Map<string, Visit>> {
  const { order } = pair;
  const screens = new Map<string, Visit>();
  for (const list of LISTS) {
    const { whole, open } = await list.fieldhouse(browser, client, pair);
    screens.set(list.name, whole);
    if (list !== picker) screens.set(`${list.name}, as an open list asks`, open);
  }
  for (const [name, query] of Object.entries(LAYOUTS)) {
    screens.set(name, await showing(browser, client, order, query));
  }
  for (const question of [FOOTER, FACET]) {
    screens.set(`${question.name}, remembered`, asking(client, order, question));
  }
  const id = await firstId(client, order);
  screens.set("Open a form", getting(client, [`/m/${order}/${id}`], numberInForm));
  return screens.set("Save it", saving(client, order, id));
}

export async function tenfold({ targets, browser, admin, clerk }: Bench): Promise<void> {
  const [small, large, clerkSmall, clerkLarge] = await Promise.all(
    [admin, clerk].flatMap((user) =>
      [PAIRS.small, PAIRS.large].map((pair) => screensOf(browser, user, pair)),
    ),
  );
  const contests = [...(small?.keys() ?? [])].map((name) => {
    const of = (screens?: Map<string, Visit>): Visit => unmatched(screens?.get(name) as Visit);
    return {
      name,
      visits: { small: of(small), large: of(large), clerkSmall: of(clerkSmall), clerkLarge: of(clerkLarge) },
    };
  });
  const times = await measure(admin, contests);
  table(
    ["Screen, ms", "A tenth of the orders", "All", "A tenth, under a role", "All, under it"],
    times.map((row) => [row.name, row.small, row.large, row.clerkSmall, row.clerkLarge]),
  );
  const judge = (name: string, rows: typeof times): void => {
    const growths = rows.flatMap((row) => [row.large / row.small, row.clerkLarge / row.clerkSmall]);
    targets.atMost(`Ten times the orders, with or without a role: ${name}`, Math.max(...growths), 1.5);
  };
  judge(
    "the worst list, form, save or remembered summary",
    times.filter(({ name }) => !(name in LAYOUTS)),
  );
  for (const row of times.filter(({ name }) => name in LAYOUTS)) judge(row.name.toLowerCase(), [row]);
}
