import { median } from "../measure";
import type { Client } from "./client";
import { untilIdle } from "./fieldhouse";

export const WARM_UPS = 20;

export interface Timed {
  ms: number;
  /** The rows or the figures that were shown, where sides are to be compared. */
  shown?: string;
}

export type Visit = () => Promise<Timed>;

/** One thing that is measured, and a way of doing it for each side. */
export interface Contest<Side extends string> {
  name: string;
  visits: Record<Side, Visit>;
}

export type Medians<Side extends string> = Record<Side, number> & { name: string };

export function requireSame(name: string, results: Timed[]): void {
  const shown = new Set(results.flatMap((result) => result.shown ?? []));
  if (shown.has("")) throw new Error(`${name}: a side showed nothing.`);
  if (shown.size > 1) throw new Error(`${name}: the sides differ.\n${[...shown].join("\n")}`);
}

export async function repeat(times: number, work: () => Promise<unknown>): Promise<void> {
  for (let done = 0; done < times; done += 1) await work();
}

/** The sides take turns, so that the machine's moods fall on all alike. */
async function interleave<Side extends string>(
  { name, visits }: Contest<Side>,
  rounds: number,
): Promise<Medians<Side>> {
  const sides = Object.entries<Visit>(visits).map(([side, visit]) => ({
    side,
    visit,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round += 1) {
    // Whatever follows a slow visit finds the caches cold, so it is not always the same one.
    const order = round % 2 ? [...sides.slice(0, 1), ...sides.slice(1).reverse()] : sides;
    const results = [];
    for (const { visit, times } of order) {
      const result = await visit();
      times.push(result.ms);
      results.push(result);
    }
    requireSame(name, results);
  }
  const medians = Object.fromEntries(sides.map(({ side, times }) => [side, median(times)]));
  return { ...(medians as Record<Side, number>), name };
}

/** The median of each side, after the same warm-up. Its first visit is what asks Fieldhouse for an index. */
export async function measure<Side extends string>(
  admin: Client,
  contests: Contest<Side>[],
  rounds = 21,
): Promise<Medians<Side>[]> {
  const warmUp = ({ visits }: Contest<Side>, times: number): Promise<unknown> =>
    Promise.all(Object.values<Visit>(visits).map((visit) => repeat(times, visit)));
  for (const contest of contests) await warmUp(contest, 1);
  await untilIdle(admin);
  const medians = [];
  for (const contest of contests) {
    await warmUp(contest, WARM_UPS - 1);
    medians.push(await interleave(contest, rounds));
  }
  return medians;
}

export const CLIENTS = 16;

/** Has each client do its work over and over, with no pause, and gives how often it was done in a second. */
export async function perSecond(
  forMs: number,
  work: (client: number, turn: number) => Promise<unknown>,
): Promise<number> {
  const began = performance.now();
  let done = 0;
  const keepBusy = async (client: number): Promise<void> => {
    for (let turn = 0; performance.now() - began < forMs; turn += 1, done += 1) await work(client, turn);
  };
  await Promise.all(Array.from({ length: CLIENTS }, (_, client) => keepBusy(client)));
  return done / ((performance.now() - began) / 1000);
}
