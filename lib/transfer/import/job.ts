import { createReadStream } from "node:fs";
import type { Actor } from "../../access/actor";
import { database } from "../../db/client";
import { transaction } from "../../db/transaction";
import { cleanName } from "../../files/identify";
import type { Locale } from "../../i18n/locale";
import type { ImportPayload } from "../../jobs/imports";
import { ownedBy, runForOwner } from "../../jobs/owned";
import { dispatch, getJob, type JobView } from "../../jobs/queue";
import type { RunningJob } from "../../jobs/running";
import { currentCatalog } from "../../store/definitions";
import { importFile } from ".";
import type { ImportOptions } from "./options";
import { withSpooled } from "./spool";

/** An import as a job. Its file waits in the database, so that any instance can run it, and run it again after a crash. */

interface Payload extends ImportPayload {
  options: ImportOptions;
  locale: Locale;
}

const CHUNK_BYTES = 1024 * 1024;

export async function queueImport(
  actor: Actor,
  file: string,
  options: ImportOptions,
  locale: Locale,
  sentName?: string,
): Promise<JobView> {
  const modelId = (await currentCatalog(database())).models.find(({ key }) => key === options.model)?.id;
  const fileName = sentName ? cleanName(sentName) : undefined;
  const payload = JSON.parse(JSON.stringify({ options, locale, fileName, modelId } satisfies Payload));
  const id = await transaction(async (db) => {
    const job = await db.job.create({ data: { kind: "import", payload, ...ownedBy(actor) } });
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

export function runImport(job: RunningJob): Promise<void> {
  const { options, locale } = job.payload as Payload;
  return runForOwner(job, locale, (owner, hooks) =>
    withSpooled(chunksOf(job.id), (file) => importFile(owner, file, options, locale, hooks)),
  );
}
