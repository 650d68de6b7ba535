import type { Actor } from "../../access/actor";
import type { Locale } from "../../i18n/locale";
import { runForOwner } from "../../jobs/owned";
import type { JobView } from "../../jobs/queue";
import type { RunningJob } from "../../jobs/running";
import type { OwnedAction } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import type { Where } from "../../query/select";
import { rethrowTableError } from "../../records/adopted/errors";
import { setOffBy } from "../../records/automator";
import {
  type BulkHooks,
  type BulkPreview,
  type BulkRequest,
  type BulkResult,
  changeInBulk,
} from "../../records/bulk";
import { queueBulkJob, readBulkJob } from "../../records/bulk/job";
import { checkTargets, lockTargets, type Targets } from "../../records/bulk/targets";
import { reading, type WriteContext, writing } from "../../records/context";
import type { Values } from "../../records/record";
import { dryRun } from "../../records/write/savepoints";
import { withAutomations } from "../automations";
import { authorizeRun, grantedAction, requireReady } from "./access";
import { whereAvailable } from "./availability";
import { perform, reportStopped } from "./perform";

/** One action for many records, all or nothing. */

export interface BulkRun extends Targets {
  action: "run";
  key: string;
  input?: Values;
  /** Leaves out the records that it cannot run on now, which would otherwise stop it. */
  skipUnavailable?: boolean;
}

async function checkRun(
  context: Context,
  modelKey: string,
  request: BulkRun,
): Promise<{ model: Model; where: Where; owned: OwnedAction }> {
  const model = context.catalog.model(modelKey);
  const where = await checkTargets(context, model, request);
  return { model, where, owned: grantedAction(context, model, request.key) };
}

/** Locks the records, and does the work if the action can run on all of them. */
function withReadyRecords(
  actor: Actor,
  modelKey: string,
  request: BulkRun,
  work: (context: WriteContext, owned: OwnedAction, ids: string[]) => Promise<BulkResult>,
): Promise<BulkResult> {
  return writing(
    actor,
    async (context) => {
      const { model, where, owned } = await checkRun(context, modelKey, request);
      const ids = request.skipUnavailable
        ? await lockTargets(context, model, whereAvailable(where, owned), { ...request, ids: undefined })
        : await lockTargets(context, model, where, request);
      await authorizeRun(context, owned, ids);
      await requireReady(context, owned, ids);
      return work(context, owned, ids);
    },
    { model: modelKey, source: "action" },
  ).catch((error) => reportStopped(actor, error));
}

export function runInBulk(
  actor: Actor,
  modelKey: string,
  request: BulkRun,
  { onProgress, beforeCommit }: BulkHooks = {},
): Promise<BulkResult> {
  return withReadyRecords(actor, modelKey, request, async (context, owned, ids) => {
    const undo = await perform(context, owned, ids, { input: request.input, onProgress });
    const result = { count: ids.length, undo };
    await beforeCommit?.(context.db, result);
    return result;
  });
}

/** Runs the action and rolls it back, throwing any refusal. With no `input` for one that asks, its steps are not tried. */
export function previewRun(actor: Actor, modelKey: string, request: BulkRun): Promise<BulkPreview> {
  const { input } = request;
  return withReadyRecords(actor, modelKey, request, async (context, owned, ids) => {
    if (input || !owned.action.ask) {
      await dryRun(context, (trial) => perform(trial, owned, ids, { input, isDryRun: true }));
    }
    return { count: ids.length, undo: null, ...setOffBy(context) };
  });
}

/** A malformed request is refused at once, and makes no job. */
export async function queueRun(
  actor: Actor,
  model: string,
  request: BulkRun,
  locale: Locale,
  automations?: boolean,
): Promise<JobView> {
  await checkRun(await reading(actor), model, request).catch(rethrowTableError);
  return queueBulkJob(actor, { model, request, locale, automations });
}

/** Runs any job of the kind `bulk`. */
export function runBulkJob(job: RunningJob): Promise<void> {
  const { model, request, locale, automations } = readBulkJob<BulkRun | BulkRequest>(job);
  return runForOwner(job, locale, (owner, hooks) => {
    const actor = withAutomations(owner, automations);
    return request.action === "run"
      ? runInBulk(actor, model, request, hooks)
      : changeInBulk(actor, model, request, hooks);
  });
}
