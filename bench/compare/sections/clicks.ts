import type { BrowserContext } from "@playwright/test";
import { median } from "../../measure";
import type { Bench } from "../bench";
import { withProfile } from "../browser/chromium";
import { DJANGO, FIELDHOUSE, type Pace, STEPS, takeTour } from "../browser/tour";
import { untilIdle } from "../fieldhouse";
import { geometricMean, table } from "../report";
import { repeat, requireSame, type Timed, WARM_UPS } from "../timing";

const TOURS = 7;
const HUMAN: Pace = { readingMs: 1_000, restingMs: 200 };
const HURRIED: Pace = { readingMs: 0, restingMs: 0 };

type Tours = Record<"theirs" | "ours", Timed[]>;

async function takeTours(
  { admin }: Bench,
  django: BrowserContext,
  fieldhouse: BrowserContext,
): Promise<Tours[]> {
  const inTurn = async (pace: Pace): Promise<Tours> => {
    const tours = {
      theirs: await takeTour(django, DJANGO, pace),
      ours: await takeTour(fieldhouse, FIELDHOUSE, pace),
    };
    for (const [step, name] of STEPS.entries()) {
      requireSame(
        name,
        Object.values(tours).flatMap((tour) => tour[step] ?? []),
      );
    }
    return tours;
  };
  await inTurn(HURRIED);
  await untilIdle(admin);
  await repeat(WARM_UPS / STEPS.length - 1, () => inTurn(HURRIED));
  const tours: Tours[] = [];
  await repeat(TOURS, async () => tours.push(await inTurn(HUMAN)));
  return tours;
}

export async function clicks(bench: Bench): Promise<void> {
  const { targets, browser, admin, indexed } = bench;
  const tours = await withProfile(browser, indexed, (django) =>
    withProfile(browser, admin, (fieldhouse) => takeTours(bench, django, fieldhouse)),
  );
  const times = STEPS.map((name, step) => {
    const usual = (side: keyof Tours): number => median(tours.flatMap((tour) => tour[side][step]?.ms ?? []));
    return { name, theirs: usual("theirs"), ours: usual("ours") };
  });
  table(
    ["Click to rows in Chromium, ms", "Django, indexed by hand", "Fieldhouse"],
    times.map(({ name, theirs, ours }) => [name, theirs, ours]),
  );
  const leads = times.map(({ theirs, ours }) => theirs / ours);
  targets.atLeast("Five clicks in Chromium: faster than indexed Django", geometricMean(leads), 3);
  targets.atLeast("The worst of the five", Math.min(...leads), 1);
}
