import { setTimeout } from "node:timers/promises";
import { commitWithOutcome } from "../../db/commit-with-outcome";
import type { Work } from "../../db/request-transaction";
import { separateTransaction } from "../../db/transaction";
import { limits } from "../../limits";
import { refusal } from "../../problems";
import { prefersJob } from "../jobs";
import { flagSchema } from "../query";
import { fingerprinted } from "./fingerprint";
import { type Answer, claimKey, decryptAnswer, findAnswer, type Key, storeAnswer } from "./stored-answers";

/** `Idempotency-Key`: a write is stored in one transaction with its key and its answer, which a repeat then gets. */

const LONGEST_PAUSE_MS = 1_000;

/** It stops a request whose twin got there first. */
class KeyTaken extends Error {}

function isDryRun(request: Request): boolean {
  const query = new URL(request.url).searchParams;
  const isSet = (name: string): boolean => flagSchema.safeParse(query.get(name)).data === true;
  // A dry run that is asked for as a job does store that job.
  return isSet("preview") || (isSet("dryRun") && !prefersJob(request));
}

function keyOf(request: Request, userId: string): Key | undefined {
  const value = request.headers.get("idempotency-key");
  if (value === null || !["POST", "PATCH"].includes(request.method) || isDryRun(request)) return undefined;
  if (!value || value.length > limits.idempotencyKey) {
    throw refusal(400, "bad_idempotency_key", { max: limits.idempotencyKey });
  }
  return { userId, value };
}

/** While a twin is under way this holds no connection, since the twin may need all of the user's share. */
async function runWithKey(key: Key, work: Work<void>): Promise<void> {
  for (let pauseMs = 20; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
    const hasRun = await separateTransaction(async (db) => {
      if (!(await claimKey(db, key))) return false;
      await work(db);
      return true;
    });
    if (hasRun) return;
    if (await findAnswer(key)) throw new KeyTaken();
    await setTimeout(pauseMs);
  }
}

async function answerOf(response: Response): Promise<Answer> {
  return { status: response.status, headers: [...response.headers], body: await response.text() };
}

function responseOf({ status, headers, body }: Answer): Response {
  return new Response(body || null, { status, headers });
}

/** Handles a request, unless it repeats one that was stored. A refusal stores nothing, and so leaves its key free. */
export async function handleOnce(
  original: Request,
  userId: string,
  handle: (request: Request) => Promise<Response>,
): Promise<Response> {
  const key = keyOf(original, userId);
  if (!key) return handle(original);
  const { request, fingerprint } = fingerprinted(original);

  const replay = async (): Promise<Answer | undefined> => {
    const stored = await findAnswer(key);
    if (!stored) return undefined;
    const answer = decryptAnswer(stored, key, await fingerprint());
    if (!answer) throw refusal(422, "idempotency_key_reused");
    return { ...answer, headers: [...answer.headers, ["idempotent-replayed", "true"]] };
  };
  const run = (): Promise<Answer> =>
    commitWithOutcome(async () => answerOf(await handle(request)), {
      // The body is read to its end first, so that a slow sender holds no locks.
      begin: (work) => fingerprint().then(() => runWithKey(key, work)),
      record: async (db, answer) => storeAnswer(db, key, await fingerprint(), answer),
    });
  // What a twin has just stored may also be why this one is refused: its name is taken, say.
  const replayOrThrow = async (error: unknown): Promise<Answer> => (await replay()) ?? Promise.reject(error);

  return responseOf((await replay()) ?? (await run().catch(replayOrThrow)));
}
