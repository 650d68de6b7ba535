import { type Actor, requireAdministrator } from "../access/actor";
import { withoutAllowance } from "../db/allowance";
import type { LongWork } from "../db/locks/long-work";
import type { ChangePayload } from "../jobs/changes";
import { createJob, replacePayload, type RunningJob, whileClaimed } from "../jobs/running";
import { parseJson, stringifyJson } from "../json";
import { Catalog } from "../models/catalog";
import type { Model } from "../models/definitions";
import { refusal, refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { reading } from "../records/context";
import { settings } from "../settings";
import { definitionsAt } from "../store/definitions";
import { readTables } from "./adopt/choose";
import { PlanExecutor, type ExecuteOptions, StalePlan, retryIfStale } from "./execute";
import { loadAndCompile } from "./check/compile";
import { refuseClashes } from "./check/clashes";
import { findBlocker } from "./locks";
import { tablesToRead } from "./merge/table";
import { type Plan, planChange } from "./plan";
import { shippedUser, withBuiltIns } from "./promotion/built-in";
import { checkRecordIds } from "./record-ids";
import { planUndo } from "./undo/plan";
import type { Step } from "./plan/steps";

/** The entry points for changing definitions. The designer, the API and the command line all call these. */

export interface Applied {
  /** The number of the change in the log. Null after a dry run, and when there was nothing to change. */
  change: string | null;
  steps: Step[];
}

export interface ApplyOptions extends ExecuteOptions {
  /** The last change that a blueprint's author knew of. It is refused if a later one gets in its way. */
  basedOn?: number;
  /** Makes the site equal to the blueprint: what that leaves out is removed or cleared. */
  exact?: boolean;
  /** Called with each plan that has no problems. The last is the one that was carried out. */
  onPlan?(plan: Plan): void;
  /** Called with the progress of a long conversion, from 0 to 1. */
  onProgress?(progress: number): void;
  /** Called again and again while an import or a bulk change is in the way. */
  onWait?(kind: LongWork["kind"], model?: Model): void;
}

interface BlueprintRequest {
  blueprint: unknown;
  exact?: boolean;
}

type Request = BlueprintRequest | { undoes: number };

/** All that is needed to go on after a crash. The request is text, since jsonb would round its numbers. */
interface Resumable extends ChangePayload {
  request: string;
  actor: Actor;
  allowLoss?: boolean;
  locale?: string;
  version: number;
  slots: Record<number, number>;
}

// A conversion of fewer rows is over before anyone could look at its progress.
const JOB_ROWS = 2_000;

export async function getCatalog(actor: Actor): Promise<Catalog> {
  requireAdministrator(actor);
  return (await reading(actor)).catalog;
}

export async function planBlueprint(
  context: Context,
  request: BlueprintRequest,
  basedOn?: number,
): Promise<Plan> {
  const { db, catalog } = context;
  const { exact } = request;
  const blueprint = exact
    ? withBuiltIns(request.blueprint, await shippedUser(db), catalog)
    : request.blueprint;
  const { language } = settings();
  const tables = await readTables(context, tablesToRead(catalog, blueprint));
  const plan = (before: Catalog): Plan => planChange(before, blueprint, language, tables, { exact });
  if (basedOn !== undefined && basedOn !== catalog.version) {
    if (basedOn > catalog.version) throw refusal(404, "no_such_change", {}, "basedOn");
    const seen = new Catalog(await definitionsAt(db, basedOn), basedOn, catalog.timeZone);
    refuseClashes(seen, catalog, plan, language);
  }
  const planned = plan(catalog);
  if (planned.problems.length > 0) return planned;
  return { ...planned, problems: await checkRecordIds(context, planned.after, blueprint) };
}

async function prepare(
  context: Context,
  request: Request,
  { basedOn, dryRun, allowLoss, locale, reader, onPlan }: ApplyOptions,
): Promise<PlanExecutor | undefined> {
  const options = { dryRun, allowLoss, locale, reader };
  const plan =
    "undoes" in request
      ? { ...(await planUndo(context, request.undoes)), ...request }
      : await planBlueprint(context, request, basedOn);
  refuseIfAny(422, plan.problems);
  loadAndCompile(context, plan.after);
  onPlan?.(plan);
  return plan.steps.length > 0 ? new PlanExecutor(context.actor, context.catalog, plan, options) : undefined;
}

async function convertAndCommit(
  executor: PlanExecutor,
  rows: number,
  job?: RunningJob,
  { onProgress, onWait }: ApplyOptions = {},
): Promise<Step[]> {
  let [done, progress] = [0, 0];
  for await (const size of executor.convert()) {
    progress = Math.min((done += size) / rows, 0.99);
    await job?.report(progress);
    if (job) onProgress?.(progress);
  }
  return executor.commit({
    alongside: job?.finish,
    async onWait({ kind, model }) {
      // A report is also where a job learns that its server is stopping.
      await job?.report(progress);
      onWait?.(
        kind,
        executor.affected.find(({ id }) => id === model),
      );
    },
  });
}

/** `job` is that of an earlier attempt, whose plan has gone stale. */
async function attempt(
  context: Context,
  request: Request,
  options: ApplyOptions,
  job?: RunningJob,
): Promise<Applied> {
  const { dryRun, allowLoss, locale } = options;
  const { db, actor, catalog } = context;
  const executor = await prepare(context, request, options);
  if (!executor) return { change: null, steps: [] };
  const rows = await executor.survey();
  const slots = await executor.takeSlots(db);
  if (dryRun) return { change: null, steps: await executor.dryRun(context, { isLarge: rows >= JOB_ROWS }) };
  const number = String(catalog.version + 1);
  const commit = async (running?: RunningJob): Promise<Applied> => ({
    change: number,
    steps: await convertAndCommit(executor, rows, running, options),
  });
  const { userId, roles } = actor;
  const payload: Resumable = {
    request: stringifyJson(request),
    actor: { userId, roles },
    allowLoss,
    locale,
    version: catalog.version,
    slots,
    affected: executor.affected.map(({ id }) => id),
  };
  if (job) {
    await replacePayload(db, job.id, payload);
    return commit(job);
  }
  // A change that has to wait is a job too, so that it can say what it waits for.
  const kind = rows >= JOB_ROWS ? "conversion" : (await findBlocker(catalog, executor.affected)) && "change";
  if (!kind) return commit();

  const applied = await whileClaimed(
    () => createJob(db, kind, payload, "running"),
    (claimed) =>
      commit(claimed).catch((error: unknown) => {
        if (!(error instanceof StalePlan)) throw error;
        // Another change got in first. This one has not failed, so it is planned again within its job.
        return retryIfStale(async () => attempt(await reading(actor), request, options, claimed));
      }),
  );
  if (!applied) throw new StalePlan();
  return applied;
}

async function execute(actor: Actor, request: Request, options: ApplyOptions): Promise<Applied> {
  requireAdministrator(actor);
  return withoutAllowance(() => retryIfStale(async () => attempt(await reading(actor), request, options)));
}

/** Changes the definitions as a blueprint asks, all or nothing. */
export function applyBlueprint(
  actor: Actor,
  blueprint: unknown,
  options: ApplyOptions = {},
): Promise<Applied> {
  return execute(actor, { blueprint, exact: options.exact }, options);
}

/** Undoes a change. The undo is a new change, which can itself be undone. */
export function undoChange(actor: Actor, change: string, options: ApplyOptions = {}): Promise<Applied> {
  return execute(actor, { undoes: /^\d{1,9}$/.test(change) ? Number(change) : 0 }, options);
}

/** Finishes a change whose process was stopped. It fails if the definitions have changed since. */
export async function resumeConversion(job: RunningJob): Promise<void> {
  const { request, actor, allowLoss, locale, version, slots } = job.payload as Resumable;
  const context = await reading(actor);
  const executor =
    context.catalog.version === version &&
    (await prepare(context, parseJson(request) as Request, { allowLoss, locale }));
  if (!executor) throw new StalePlan("The definitions changed while the change was stopped.");
  const rows = await executor.survey();
  await executor.takeSlots(context.db, slots);
  await convertAndCommit(executor, rows, job);
}
