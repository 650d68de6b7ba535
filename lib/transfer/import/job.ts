import { createReadStream } from "node:fs";
import type { Actor } from "../../access/actor";
import { database } from "../../db/client";
import { transaction } from "../../db/transaction";
import type { Locale } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { dispatch, getJob, type JobView } from "../../jobs/queue";
import { JobRefused, type RunningJob } from "../../jobs/running";
import { Refusal, refusal } from "../../problems";
import { importFile } from ".";
import type { ImportOptions } from "./options";
import { withSpooled } from "./spool";

/** An import as a job. Its file waits in the database, so that any instance can run it, and run it again after a crash. */

interface Payload {
  options: ImportOptions;
  locale: Locale;
}

const CHUNK_BYTES = 1024 * 1024;

export async function queueImport(
  actor: Actor,
  file: string,
  options: ImportOptions,
  locale: Locale,
): Promise<JobView> {
  const payload = JSON.parse(JSON.stringify({ options, locale } satisfies Payload));
  const id = await transaction(async (db) => {
    const job = await db.job.create({ data: { kind: "import", payload, userId: actor.userId } });
    let place = 0;
    for await (const bytes of createReadStream(file, { highWaterMark: CHUNK_BYTES })) {
      await db.jobChunk.create({
        data: { jobId: job.id, place: (place += 1), bytes },
        select: { place: true },
      });
    }
    await dispatch(db, job.id);
    return job.id;
  });
  return getJob(actor, String(id));
}

async function* chunksOf(jobId: number): AsyncGenerator<Uint8Array> {
  for (let place = 1; ; place += 1) {
    const chunk = await database().jobChunk.findUnique({ where: { jobId_place: { jobId, place } } });
    if (!chunk) return;
    yield chunk.bytes;
  }
}

/** It acts with the roles that its owner has when it runs. */
export async function runImport({ id, userId, payload, report, finish }: RunningJob): Promise<void> {
  const { options, locale } = payload as Payload;
  try {
    const owner = await database().user.findUnique({ where: { id: userId ?? "" } });
    if (!owner?.active) throw refusal(401, "not_signed_in");
    const hooks = {
      onProgress: (fraction: number) => report(Math.min(fraction, 0.99)),
      beforeCommit: finish,
    };
    await withSpooled(chunksOf(id), (file) =>
      importFile({ userId, roles: owner.roles }, file, options, locale, hooks),
    );
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new JobRefused({
      status: error.status,
      errors: error.problems.map((problem) => wordProblem(problem, locale)),
    });
  }
}
