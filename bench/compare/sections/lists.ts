import type { Bench } from "../bench";
import { PAIRS } from "../models";
import { geometricMean, table } from "../report";
import { LISTS, picker } from "../screens";
import { measure } from "../timing";

// Some of Django's lists take seconds.
const ROUNDS = 7;

export async function lists({ targets, browser, orders, admin, plain, indexed }: Bench): Promise<void> {
  const contests = [];
  for (const { name, django, fieldhouse } of LISTS) {
    const { whole, open } = await fieldhouse(browser, admin, PAIRS.large);
    contests.push({
      name,
      visits: { plain: django(plain, orders), whole, indexed: django(indexed, orders), open },
    });
  }
  const times = await measure(admin, contests, ROUNDS);
  table(
    [
      "List, ms",
      "Django as installed",
      "Django, indexed by hand",
      "Fieldhouse, whole page",
      "As an open list asks",
    ],
    times.map((row) => [row.name, row.plain, row.indexed, row.whole, row.open]),
  );
  const lead = (other: "plain" | "indexed"): number =>
    geometricMean(times.map((row) => row[other] / row.open));
  targets.atLeast("Eight lists, as an open list asks: faster than Django as installed", lead("plain"), 40);
  targets.atLeast("The same: faster than Django indexed by hand", lead("indexed"), 8);
  const worst = (rows: typeof times): number => Math.max(...rows.map((row) => row.whole / row.indexed));
  const isPicker = ({ name }: { name: string }): boolean => name === picker.name;
  targets.atMost(
    "The worst whole page, against indexed Django",
    worst(times.filter((row) => !isPicker(row))),
    1.5,
  );
  targets.atMost("The picker, against indexed Django", worst(times.filter(isPicker)), 1.5);
}
