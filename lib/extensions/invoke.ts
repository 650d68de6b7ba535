import type { User } from "../../sdk/types";
import { isAdministrator, withFullRights } from "../access/actor";
import { rightsOf } from "../access/rights";
import { wordProblem } from "../i18n/messages";
import { limits } from "../limits";
import { log } from "../log";
import { type Problem, Refusal, refusal } from "../problems";
import { asSeen } from "../query/context";
import type { WriteContext } from "../records/context";
import { asKnownTo } from "../records/grants/known-problems";
import { settings } from "../settings";
import { reasonOf, type SiteFunction } from "../site-code";
import type { Operation } from "../store/operation";
import type { Reach } from "./records";
import { RecordsRefused, RecordsSession } from "./session";

/** Runs a hook or a step inside a write, and turns whatever goes wrong in it into a refusal. */

interface OperationState {
  user?: Promise<User | null>;
  /** Once some code has hung, the rest of an import's rows do not each wait for it. */
  timeout?: Refusal;
}

const states = new WeakMap<Operation, OperationState>();

async function userOf({ db, actor }: WriteContext): Promise<User | null> {
  const { userId: id, roles } = actor.onBehalfOf ?? actor;
  const account = id && (await db.user.findUnique({ where: { id }, select: { name: true, email: true } }));
  return account ? { id, ...account, roles } : null;
}

/** An error's own words may hold anything, so only administrators read them. */
function codeFailure(context: WriteContext, name: string, error: unknown): Refusal {
  log.error({ err: error, code: name }, "A hook or a step failed");
  const reason = isAdministrator(asSeen(context).actor) ? reasonOf(error) : "_";
  return refusal(422, "code_failed", { name, reason });
}

function explain(context: WriteContext, name: string, error: unknown): Refusal {
  const cause = RecordsRefused.causeOf(error);
  if (!cause) return codeFailure(context, name, error);
  const problems = cause.refusal.problems.map((found): Problem => {
    const known = asKnownTo(rightsOf(asSeen(context)), cause.model, found);
    return {
      path: "",
      code: "code_stopped",
      params: { name, cause: (locale) => wordProblem(known, locale).message },
    };
  });
  return new Refusal(cause.refusal.status === 409 ? 409 : 422, problems);
}

function checkDepth(chain: string[]): void {
  if (chain.length <= limits.hookDepth) return;
  throw refusal(422, "hook_loop", { max: limits.hookDepth, names: [...new Set(chain)].join(" → ") });
}

/** Gives what the code gave. A problem that comes from `refuse` has the field's key as its path. */
export async function invoke(
  name: string,
  { context, ...reach }: Reach,
  code: SiteFunction,
  given: object,
): Promise<unknown> {
  const state = states.get(context.operation.origin) ?? {};
  states.set(context.operation.origin, state);
  if (state.timeout) throw state.timeout;
  const callers = [...(context.callers ?? []), name];
  checkDepth(callers);
  const user = await (state.user ??= userOf(context));
  // Its writes are ordinary saves, whatever kind of write it is part of.
  const writer = {
    ...context,
    actor: withFullRights(context.actor),
    postponed: undefined,
    trading: undefined,
  };
  const session = new RecordsSession({ ...reach, context: { ...writer, callers } });
  const outcome = await code(
    { ...given, user },
    { seconds: settings().hookSeconds, records: (method, args) => session.call(method, args) },
  );
  if ("timeout" in outcome) {
    log.error({ code: name }, "A hook or a step ran out of time");
    state.timeout ??= refusal(422, "code_timeout", { name, seconds: outcome.timeout });
  }
  await session.close();

  const stop = session.fatal ?? state.timeout;
  if (stop) throw stop;
  if ("error" in outcome) throw explain(context, name, outcome.error);
  if ("refused" in outcome) {
    throw refusal(422, "code_refused", { message: outcome.refused.message }, outcome.refused.path);
  }
  return "result" in outcome ? outcome.result : undefined;
}
