import { database } from "../db/client";
import type { Job } from "../db/generated/client";
import { type LongWork, longWorkUnderWay } from "../db/locks/long-work";
import type { Catalog } from "../models/catalog";
import { currentCatalog } from "../store/definitions";

/** What a change of definitions that runs as a job is waiting for. */

export interface ChangePayload {
  /** The ids of the models whose saves it must not overlap. */
  affected?: number[];
}

export interface WaitingFor {
  kind: LongWork["kind"];
  /** Its key. Null for an import into a new model. */
  model: string | null;
}

export function blocks({ kind, model }: LongWork, catalog: Catalog, affected: number[]): boolean {
  // An import into a new model is itself a change, and changes take turns.
  return kind !== "change" && (affected.includes(model) || !catalog.findModel(model));
}

/** By the job's id. */
export async function waitingAmong(
  jobs: Pick<Job, "id" | "kind" | "state">[],
): Promise<Map<number, WaitingFor>> {
  const ids = jobs.flatMap(({ id, kind, state }) =>
    state === "running" && (kind === "change" || kind === "conversion") ? id : [],
  );
  if (ids.length === 0) return new Map();
  const db = database();
  const [catalog, running] = [await currentCatalog(db), await longWorkUnderWay(db)];
  const changes = await db.job.findMany({ where: { id: { in: ids } }, select: { id: true, payload: true } });
  return new Map(
    changes.flatMap(({ id, payload }) => {
      const work = running.find((one) => blocks(one, catalog, (payload as ChangePayload).affected ?? []));
      return work ? [[id, { kind: work.kind, model: catalog.findModel(work.model)?.key ?? null }]] : [];
    }),
  );
}
