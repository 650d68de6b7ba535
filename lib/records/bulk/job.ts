import type { Actor } from "../../access/actor";
import { transaction } from "../../db/transaction";
import type { Locale } from "../../i18n/locale";
import { ownedBy } from "../../jobs/owned";
import { dispatch, getJob, type JobView } from "../../jobs/queue";
import type { RunningJob } from "../../jobs/running";
import { parseJson, stringifyJson } from "../../json";
import { limits } from "../../limits";
import { reading } from "../context";
import { rethrowTableError } from "../adopted/errors";
import { type BulkRequest, checkBulk } from ".";

interface Payload<Request> {
  model: string;
  request: Request;
  locale: Locale;
  /** False if it is to fire none. */
  automations?: boolean;
}

/** A malformed request is refused at once, and makes no job. */
export async function queueBulk(
  actor: Actor,
  model: string,
  request: BulkRequest,
  locale: Locale,
  automations?: boolean,
): Promise<JobView> {
  await checkBulk(await reading(actor), model, request).catch(rethrowTableError);
  return queueBulkJob(actor, { model, request, locale, automations });
}

export async function queueBulkJob(actor: Actor, work: Payload<object>): Promise<JobView> {
  // As text, because the driver would round the long numbers among its values.
  const payload = stringifyJson(work);
  const id = await transaction(async (db) => {
    const job = await db.job.create({ data: { kind: "bulk", payload, ...ownedBy(actor) } });
    await dispatch(db, job.id);
    return job.id;
  });
  return getJob(actor, String(id));
}

export function readBulkJob<Request = BulkRequest>(job: RunningJob): Payload<Request> {
  return parseJson(String(job.payload), 2 * limits.jsonDepth + 1) as Payload<Request>;
}
