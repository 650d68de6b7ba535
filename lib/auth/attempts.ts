import { createHash } from "node:crypto";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import { pool } from "../db/client";
import { refusal } from "../problems";

const WINDOW_SECONDS = 300;
const FAILURES = { account: 10, address: 100 };

function createLimiter(keyPrefix: keyof typeof FAILURES): RateLimiterPostgres {
  return new RateLimiterPostgres({
    storeClient: pool(),
    storeType: "pool",
    schemaName: "fieldhouse",
    tableName: "rate_limit",
    tableCreated: true,
    keyPrefix,
    points: FAILURES[keyPrefix],
    duration: WINDOW_SECONDS,
  });
}

let limiters: Record<keyof typeof FAILURES, RateLimiterPostgres> | undefined;

/**
 * Runs an attempt to prove a password, unless too many have failed for that account or from that address.
 * It is counted beforehand, so that guesses sent all at once are limited too.
 */
export async function limitAttempts(
  email: string,
  address: string,
  attempt: () => Promise<Response>,
): Promise<Response> {
  limiters ??= { account: createLimiter("account"), address: createLimiter("address") };
  const account = createHash("sha256").update(email.toLowerCase()).digest("hex");
  try {
    await limiters.account.consume(account);
    await limiters.address.consume(address);
  } catch (error) {
    if (!(error instanceof RateLimiterRes)) throw error;
    const seconds = Math.ceil(error.msBeforeNext / 1000);
    throw refusal(429, "too_many_attempts", { seconds, minutes: Math.ceil(seconds / 60) });
  }
  const response = await attempt();
  if (response.ok) await Promise.all([limiters.account.delete(account), limiters.address.reward(address)]);
  return response;
}
