import { createHash } from "node:crypto";
import { isIPv6 } from "node:net";
import type pg from "pg";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import { pool } from "../db/client";
import { log } from "../log";
import { refusal } from "../problems";

const WINDOW_SECONDS = 300;
const FAILURES = { account: 10, address: 100 };

function createLimiter(keyPrefix: keyof typeof FAILURES): RateLimiterPostgres {
  return new RateLimiterPostgres({
    // The library names its statements, and behind a pooler the next session would not know them.
    storeClient: { query: ({ text, values }: pg.QueryConfig) => pool().query(text, values) },
    storeType: "pool",
    schemaName: "fieldhouse",
    tableName: "rate_limit",
    tableCreated: true,
    keyPrefix,
    points: FAILURES[keyPrefix],
    duration: WINDOW_SECONDS,
  });
}

/** One subscriber has a whole /64 of IPv6 addresses to choose from. */
function networkOf(address: string): string {
  if (!isIPv6(address)) return address;
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(":");
}

let made: Record<keyof typeof FAILURES, RateLimiterPostgres> | undefined;

function currentLimiters(): NonNullable<typeof made> {
  return (made ??= { account: createLimiter("account"), address: createLimiter("address") });
}

function accountKey(email: string): string {
  return createHash("sha256").update(email.toLowerCase()).digest("hex");
}

export async function forgetAttempts(email: string): Promise<void> {
  await currentLimiters().account.delete(accountKey(email));
}

/**
 * Runs an attempt to prove a password, unless too many have failed for that account or from that address.
 * It is counted beforehand, so that guesses sent all at once are limited too.
 */
export async function limitAttempts(
  email: string,
  address: string,
  attempt: () => Promise<Response>,
  { countsAddress = true } = {},
): Promise<Response> {
  const limiters = currentLimiters();
  const account = accountKey(email);
  const network = networkOf(address);
  try {
    // In this order, an address that is cut off cannot go on locking people out.
    if (countsAddress) await limiters.address.consume(network);
    await limiters.account.consume(account);
  } catch (error) {
    if (!(error instanceof RateLimiterRes)) throw error;
    const seconds = Math.ceil(error.msBeforeNext / 1000);
    throw refusal(429, "too_many_attempts", { seconds, minutes: Math.ceil(seconds / 60) });
  }
  let response: Response | undefined;
  try {
    return (response = await attempt());
  } finally {
    if (response?.ok) {
      await Promise.all([
        limiters.account.delete(account),
        countsAddress && limiters.address.reward(network),
      ]);
    } else log.warn({ address }, "A sign-in failed");
  }
}
