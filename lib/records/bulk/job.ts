import type { Actor } from "../../access/actor";
import { transaction } from "../../db/transaction";
import type { Locale } from "../../i18n/locale";
import { runForOwner } from "../../jobs/owned";
import { dispatch, getJob, type JobView } from "../../jobs/queue";
import type { RunningJob } from "../../jobs/running";
import { parseJson, stringifyJson } from "../../json";
import { limits } from "../../limits";
import { reading } from "../context";
import { rethrowTableError } from "../adopted/errors";
import { type BulkRequest, changeInBulk, checkBulk } from ".";

interface Payload<Request> {
  model: string;
  request: Request;
  locale: Locale;
}

/** A malformed request is refused at once, and makes no job. */
export async function queueBulk(
  actor: Actor,
  model: string,
  request: BulkRequest,
  locale: Locale,
): Promise<JobView> {
  await checkBulk(await reading(actor), model, request).catch(rethrowTableError);
  return queueBulkJob(actor, { model, request, locale });
}

export async function queueBulkJob(actor: Actor, work: Payload<object>): Promise<JobView> {
  // As text, because the driver would round the long numbers among its values.
  const payload = stringifyJson(work);
  const id = await transaction(async (db) => {
    const job = await db.job.create({ data: { kind: "bulk", payload, userId: actor.userId } });
    await dispatch(db, job.id);
    return job.id;
  });
  return getJob(actor, String(id));
}

export function readBulkJob<Request = BulkRequest>(job: RunningJob): Payload<Request> {
  return parseJson(String(job.payload), 2 * limits.jsonDepth + 1) as Payload<Request>;
}

export function runBulk(job: RunningJob): Promise<void> {
  const { model, request, locale } = readBulkJob(job);
  return runForOwner(job, locale, (owner, hooks) => changeInBulk(owner, model, request, hooks));
}
