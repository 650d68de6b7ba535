import { createHash } from "node:crypto";
import { isIPv6 } from "node:net";
import type pg from "pg";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import { pool } from "../../db/client";
import { log } from "../../log";
import { type ProblemCode, refusal } from "../../problems";

/** How many of each are allowed, and within how many seconds. */
const RATES = {
  account: { points: 10, duration: 300 },
  address: { points: 100, duration: 300 },
  linksForAccount: { points: 3, duration: 3_600 },
  linksFromAddress: { points: 20, duration: 3_600 },
};

type Counter = keyof typeof RATES;

function createLimiter(keyPrefix: Counter): RateLimiterPostgres {
  return new RateLimiterPostgres({
    // The library names its statements, and behind a pooler the next session would not know them.
    storeClient: { query: ({ text, values }: pg.QueryConfig) => pool().query(text, values) },
    storeType: "pool",
    schemaName: "fieldhouse",
    tableName: "rate_limit",
    tableCreated: true,
    keyPrefix,
    ...RATES[keyPrefix],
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

const made: Partial<Record<Counter, RateLimiterPostgres>> = {};

const limiter = (counter: Counter): RateLimiterPostgres => (made[counter] ??= createLimiter(counter));

async function consume(counter: Counter, key: string, code: ProblemCode): Promise<void> {
  await limiter(counter)
    .consume(key)
    .catch((error: unknown) => {
      if (!(error instanceof RateLimiterRes)) throw error;
      const seconds = Math.ceil(error.msBeforeNext / 1000);
      throw refusal(429, code, { seconds, minutes: Math.ceil(seconds / 60) });
    });
}

function accountKey(email: string): string {
  return createHash("sha256").update(email.toLowerCase()).digest("hex");
}

export async function forgetAttempts(email: string): Promise<void> {
  await limiter("account").delete(accountKey(email));
}

/** Requests for a link by mail. They are counted whether or not the account exists, and apart from sign-ins. */
export async function limitLinkRequests(email: string, address: string): Promise<void> {
  await consume("linksFromAddress", networkOf(address), "too_many_links");
  await consume("linksForAccount", accountKey(email), "too_many_links");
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
  const account = accountKey(email);
  const network = networkOf(address);
  // In this order, an address that is cut off cannot go on locking people out.
  if (countsAddress) await consume("address", network, "too_many_attempts");
  await consume("account", account, "too_many_attempts");
  let response: Response | undefined;
  try {
    return (response = await attempt());
  } finally {
    if (response?.ok) {
      await Promise.all([
        limiter("account").delete(account),
        countsAddress && limiter("address").reward(network),
      ]);
    } else log.warn({ address }, "A sign-in failed");
  }
}
