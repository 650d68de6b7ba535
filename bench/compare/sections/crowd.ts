import { availableParallelism } from "node:os";
import type { RecordList } from "../../../lib/records/read";
import { median } from "../../measure";
import type { Bench } from "../bench";
import { requestsOfOpenList } from "../browser/requests";
import type { Client } from "../client";
import { recordsOf, untilIdle } from "../fieldhouse";
import { footprints } from "../memory";
import { PAIRS } from "../models";
import { table } from "../report";
import { address } from "../screens";
import { CLIENTS, perSecond, requireSame, type Visit, WARM_UPS } from "../timing";
import { getting, orderNumbers } from "../visits";

/** Each client reads three pages sorted by amount, then three of the newest orders, and starts again. */

const PAGES = 3;
const ROUNDS = 3;
const ROUND_MS = 3_000;

const { order } = PAIRS.large;

async function pagesSortedBy(admin: Client, sort: string): Promise<string[]> {
  const pages = [];
  for (let query: Record<string, string> = { sort }; pages.length < PAGES;) {
    pages.push(address(`/m/${order}`, query));
    const { next } = await admin.json<RecordList>("GET", address(recordsOf(order), query));
    query = { sort, cursor: String(next) };
  }
  return pages;
}

function pagesInDjango(query: Record<string, string>): string[] {
  return Array.from({ length: PAGES }, (_, page) =>
    address("/admin/shop/order/", { ...query, p: `${page + 1}` }),
  );
}

/** A visit for each of the six pages, on each side. */
async function waysOfPaging({
  browser,
  admin,
  indexed,
}: Bench): Promise<Record<"django" | "whole" | "rows" | "polls", Visit[]>> {
  const pages = [...(await pagesSortedBy(admin, "-amount")), ...(await pagesSortedBy(admin, "-_id"))];
  await untilIdle(admin);
  const asked = (polls: boolean): Promise<string[][]> =>
    requestsOfOpenList(browser, admin, `/m/${order}?sort=_id`, pages, { polls });
  return {
    django: [...pagesInDjango({ o: "-5" }), ...pagesInDjango({})].map((page) =>
      getting(indexed, [page], orderNumbers),
    ),
    whole: pages.map((page) => getting(admin, [page], orderNumbers)),
    rows: (await asked(false)).map((paths) => getting(admin, paths, orderNumbers)),
    // A poll also has the page after, so its rows cannot be compared.
    polls: (await asked(true)).map((paths) => getting(admin, paths)),
  };
}

function reportMemory({ targets, pid }: Bench): void {
  const processes = footprints(pid);
  table(
    [`Process on Node.js ${process.versions.node}, ${availableParallelism()} cores`, "Resident, MB"],
    processes.map(({ command, megabytes }) => [`\`${command}\``, megabytes]),
  );
  const largest = Math.max(...processes.map(({ megabytes }) => megabytes));
  targets.under(
    `The largest process after that, on Node.js ${parseInt(process.versions.node)}`,
    largest,
    350,
    "MB",
  );
}

export async function crowd(bench: Bench): Promise<void> {
  const ways = await waysOfPaging(bench);
  const take = (visits: Visit[], turn: number): ReturnType<Visit> =>
    (visits[turn % visits.length] as Visit)();
  for (let turn = 0; turn < WARM_UPS; turn += 1) {
    requireSame(
      "Paging and sorting",
      await Promise.all(Object.values(ways).map((visits) => take(visits, turn))),
    );
  }
  const rateOf = (visits: Visit[]): Promise<number> =>
    perSecond(ROUND_MS, (client, turn) => take(visits, client + turn));
  const rounds: Record<keyof typeof ways, number>[] = [];
  while (rounds.length < ROUNDS) {
    rounds.push({
      django: await rateOf(ways.django),
      rows: await rateOf(ways.rows),
      polls: await rateOf(ways.polls),
      whole: await rateOf(ways.whole),
    });
  }
  const usual = (way: keyof typeof ways): number => median(rounds.map((round) => round[way]));
  table(
    [`${CLIENTS} clients who page and sort`, "Pages a second"],
    [
      ["Django, indexed by hand", usual("django")],
      ["Fieldhouse, whole pages", usual("whole")],
      ["As an open list asks for its rows", usual("rows")],
      ["The same, with the polls that watch them and fetch ahead", usual("polls")],
    ],
  );
  const { targets } = bench;
  targets.atLeast(
    `${CLIENTS} clients, as an open list asks: against indexed Django`,
    usual("rows") / usual("django"),
    10,
  );
  targets.atLeast("The same, with its polls", usual("polls") / usual("django"), 10);
  targets.atLeast("The same, as whole pages", usual("whole") / usual("django"), 3);
  reportMemory(bench);
}
