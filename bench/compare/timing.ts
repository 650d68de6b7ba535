import { median } from "../measure";
import type { Client } from "./client";
import type { Screen, Visit } from "./screens";
import type { Pair } from "./workload";

const ROUNDS = 11;
const CLIENTS = 16;
const CROWD_MS = 10_000;

/** The median of each visit, taken in turns so that the machine's moods fall on all alike. */
export async function interleaved<Name extends string>(
  visits: Record<Name, Visit>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Visit>(visits).map(([name, visit]) => ({
    name,
    visit,
    times: [] as number[],
  }));
  for (let round = 0; round < ROUNDS; round += 1) {
    // Whatever follows a slow visit finds the caches cold, so it is not always the same one.
    const order = round % 2 ? [...entries.slice(0, 1), ...entries.slice(1).reverse()] : entries;
    for (const { visit, times } of order) times.push((await visit()).ms);
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

export async function requireSameRows({ name, rows }: Screen, visits: Visit[]): Promise<void> {
  const shown = new Set<string>();
  for (const visit of visits) shown.add(rows((await visit()).body).join());
  if (shown.size > 1 || shown.has("")) throw new Error(`${name}: the rows differ.\n${[...shown].join("\n")}`);
}

/** Any error ends the run. */
export async function pagesPerSecond(visit: Visit): Promise<number> {
  const began = performance.now();
  let pages = 0;
  const browse = async (): Promise<void> => {
    for (; performance.now() - began < CROWD_MS; pages += 1) await visit();
  };
  await Promise.all(Array.from({ length: CLIENTS }, browse));
  return pages / ((performance.now() - began) / 1000);
}

/** The longest that a visit takes, while it is repeated beside some work. */
export async function slowestBeside(visit: Visit, work: () => Promise<unknown>): Promise<number> {
  let isOver = false;
  let slowest = 0;
  const repeat = async (): Promise<void> => {
    while (!isOver) slowest = Math.max(slowest, (await visit()).ms);
  };
  await Promise.all([repeat(), work().finally(() => (isOver = true))]);
  return slowest;
}

let added = 0;

/** Each leaves the model as it found it, but for the one step that is timed. */
export function changesOfDefinitions(admin: Client, { order }: Pair): Record<string, Visit> {
  const apply = (field: object): ReturnType<Visit> =>
    admin.send("POST", "/api/v1/schema/apply", { format: 1, models: [{ key: order, fields: [field] }] });
  const step =
    (timed: number, settings: object): Visit =>
    async () => {
      const key = `added_${(added += 1)}`;
      const steps = [
        await apply({ key, ...settings }),
        await apply({ key: `${key}_renamed`, renamedFrom: key }),
        await apply({ key: `${key}_renamed`, remove: true }),
      ] as const;
      return steps[timed] ?? steps[0];
    };
  const plain = { type: "integer", default: 5 };
  return {
    "Add a field": step(0, plain),
    "Rename it": step(1, plain),
    "Remove it": step(2, plain),
    "Add a computed field": step(0, { type: "computed", formula: "amount * 1.23" }),
  };
}
