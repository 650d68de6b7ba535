import { sameJson } from "../../json";
import type { Context } from "../../query/context";
import { undoneChanges } from "../log";
import { allSubjects, type Step } from "../plan/steps";

/** Which later changes stand in the way of an undo. */

/** What blocks an undo, by place. Comparing the values of two versions shows whether a change touched it. */
export type Obstacles = Map<string, unknown>;

/** Tries the undo on an earlier version. It need only look for the obstacles in `standing`. */
type ObstaclesAt = (version: number, standing: Obstacles) => Promise<Obstacles>;

const keysOf = (step: Step): string[] => allSubjects().flatMap((subject) => step[subject] ?? []);

/** The later changes that concern what the undone one did, or something that an obstacle names. */
async function suspects({ db, catalog }: Context, number: number, obstacles: Obstacles): Promise<number[]> {
  const logged = await db.definitions.findMany({
    where: { version: { gte: number, lte: catalog.version } },
    select: { version: true, steps: true },
    orderBy: { version: "asc" },
  });
  const [undone, ...later] = logged.map(({ version, steps }) => ({
    version,
    steps: JSON.parse(steps) as Step[],
  }));
  const own = new Set(undone?.steps.map((step) => keysOf(step).join()));
  // A path such as `models.order.fields.total.formula` has its keys at every second place.
  const paths = JSON.stringify([...obstacles]).match(/\w+(\.\w+)+/g) ?? [];
  const named = paths.map((path) =>
    path
      .split(".")
      .filter((_, index) => index % 2 === 1)
      .join(),
  );
  const subjects = new Set([...own, ...named]);
  return later.flatMap(({ version, steps }) =>
    steps.some((step) => subjects.has(keysOf(step).join())) ? version : [],
  );
}

/**
 * Goes back from today's obstacles to the changes that caused them. A try costs a check of all the definitions, so a run
 * of changes with the same obstacles at both ends is skipped, and any other is halved. Suspects are tried one by one,
 * because an obstacle may have gone and come back.
 */
export async function blockingChanges(
  context: Context,
  number: number,
  today: Obstacles,
  obstaclesAt: ObstaclesAt,
): Promise<number[]> {
  const found: number[] = [];
  const around = (await suspects(context, number, today)).flatMap((version) => [version - 1, version]);
  const stops = [...new Set([number, ...around])].map((version): [number, Obstacles?] => [version]);
  let [version, obstacles] = [context.catalog.version, today];
  for (let stop = stops.pop(); stop && obstacles.size > 0; stop = stops.pop()) {
    const [start, known] = stop;
    if (start >= version) continue;
    const earlier = known ?? (await obstaclesAt(start, obstacles));
    const isNew = ([place, value]: [string, unknown]): boolean =>
      !earlier.has(place) || !sameJson(earlier.get(place), value);
    const differs = [...obstacles].some(isNew);
    if (differs && version - start > 1) {
      stops.push([start, earlier], [Math.floor((start + version) / 2)]);
      continue;
    }
    if (differs) found.unshift(version);
    const standing = obstacles;
    [version, obstacles] = [start, new Map([...earlier].filter(([place]) => standing.has(place)))];
  }
  // A change and its own undo cancel out.
  const undone = await undoneChanges(context.db);
  const cancelled = found.flatMap((change) => {
    const undo = undone.get(change);
    return undo !== undefined && found.includes(undo) ? [change, undo] : [];
  });
  return cancelled.length < found.length ? found.filter((change) => !cancelled.includes(change)) : found;
}
