import { type Actor, requireAdministrator } from "../access/actor";
import type { Db } from "../db/client";
import { USER_MODEL_ID } from "../models/definitions";
import type { RecordLink } from "../problems";
import { recordLinksById } from "../query/sample";
import { reading } from "../records/context";
import { DEFAULT_PAGE_SIZE } from "../records/read";
import { type Step, withLabels } from "./plan/steps";

export interface LoggedChange<Told extends Step = Step> {
  change: string;
  at: string;
  /** Null for the command line. */
  by: RecordLink | null;
  steps: Told[];
  undoes: string | null;
  undoneBy: string | null;
}

/** Maps each undone change to its undo. An undo that has itself been undone does not count. */
export async function undoneChanges(db: Db): Promise<Map<number, number>> {
  const undos = await db.definitions.findMany({
    where: { undoes: { not: null } },
    select: { version: true, undoes: true },
    orderBy: { version: "desc" },
  });
  const undone = new Map<number, number>();
  for (const { version, undoes } of undos) {
    if (undoes !== null && !undone.has(version) && !undone.has(undoes)) undone.set(undoes, version);
  }
  return undone;
}

/** The changes of definitions, newest first. `cursor` is the change before which to go on. */
export async function listChanges(
  actor: Actor,
  { cursor, limit = DEFAULT_PAGE_SIZE }: { cursor?: number; limit?: number } = {},
): Promise<{ items: LoggedChange[]; next: string | null }> {
  requireAdministrator(actor);
  const context = await reading(actor);
  const { db, catalog } = context;
  // The first version is the empty site, which nobody made.
  const rows = await db.definitions.findMany({
    where: { version: { gt: 1, lt: Math.min(cursor ?? Infinity, catalog.version + 1) } },
    omit: { document: true },
    orderBy: { version: "desc" },
    take: limit + 1,
  });
  const users = await recordLinksById(
    context,
    catalog.modelById(USER_MODEL_ID),
    rows.flatMap(({ createdBy }) => createdBy ?? []),
  );
  const undone = await undoneChanges(db);
  const items = rows.slice(0, limit).map(({ version, createdAt, createdBy, steps, undoes }) => ({
    change: String(version),
    at: createdAt.toISOString(),
    by: users.get(createdBy ?? "") ?? null,
    // Older changes were logged without labels, so today's stand in.
    steps: (JSON.parse(steps) as Step[]).map((step) =>
      step.labels ? step : withLabels(step, catalog, catalog),
    ),
    undoes: undoes?.toString() ?? null,
    undoneBy: undone.get(version)?.toString() ?? null,
  }));
  return { items, next: rows.length > limit ? String(items.at(-1)?.change) : null };
}
