import { type Actor, readingIn } from "../access/actor";
import type { UsedKey } from "../access/key-scopes";
import { database } from "../db/client";
import type { Locale } from "../i18n/locale";
import { wordProblem } from "../i18n/messages";
import { Refusal, refusal } from "../problems";
import { JobRefused, type RunningJob } from "./running";

interface Hooks {
  onProgress(fraction: number): Promise<void>;
  beforeCommit: RunningJob["finish"];
}

/** The columns that say for whom a new job runs. */
export function ownedBy({ userId, apiKey }: Actor): { userId: string | null; apiKey?: object } {
  return { userId, apiKey };
}

/** Runs a user's job with their current roles. A refusal becomes the job's result, in their language. */
export async function runForOwner(
  { id, userId, report, finish }: RunningJob,
  locale: Locale,
  work: (owner: Actor, hooks: Hooks) => Promise<unknown>,
): Promise<void> {
  try {
    const owner = await database().user.findUnique({ where: { id: userId ?? "" } });
    if (!owner?.active) throw refusal(401, "not_signed_in");
    const onProgress = (fraction: number): Promise<void> => report(Math.min(fraction, 0.99));
    const job = await database().job.findUnique({ where: { id }, select: { apiKey: true } });
    const apiKey = (job?.apiKey as UsedKey | null) ?? undefined;
    await work(readingIn({ userId, roles: owner.roles, apiKey }, locale), {
      onProgress,
      beforeCommit: finish,
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const errors = error.problems.map((problem) => wordProblem(problem, locale));
    throw new JobRefused({ status: error.status, errors });
  }
}
