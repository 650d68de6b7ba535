import { AsyncLocalStorage } from "node:async_hooks";
import { type Refusal, refusal } from "../problems";
import { settings } from "../settings";
import { sqlState } from "./errors";

/**
 * What a request may take of the database: each query has a time limit, and each user a share of the connections.
 * Jobs and commands are not requests, and have neither.
 */
export interface Allowance {
  /** Absent until the request is known to be a user's. */
  userId?: string;
  /** Overrides the site's time limit for a query. */
  queryMs?: number;
  /** For a brief request that stores nothing, such as a page. */
  cache?: RequestCache;
}

/** Read once, by the session query, and reused for the rest of the request. */
export interface RequestCache {
  /** The version of the definitions. */
  definitions?: number;
  /** Who is signed in, as lib/auth describes them. */
  viewer?: object;
}

// Next loads this module once for each bundle, and the pool that they share must see every request.
const shared = globalThis as { fieldhouseAllowance?: AsyncLocalStorage<Allowance | undefined> };
const storage = (shared.fieldhouseAllowance ??= new AsyncLocalStorage());

export function currentAllowance(): Allowance | undefined {
  return storage.getStore();
}

/** How long each query of the present request may take. */
export function queryLimitMs(): number {
  return currentAllowance()?.queryMs ?? settings().querySeconds * 1000;
}

export function withAllowance<Result>(work: () => Result, allowance: Allowance = {}): Result {
  return storage.run(allowance, work);
}

/** For an administrator's long work, such as a conversion. It must check the actor before it does anything slow. */
export function withoutAllowance<Result>(work: () => Result): Result {
  return storage.run(undefined, work);
}

/** For work whose answer is worth having only if it comes quickly. Each of its queries is stopped after `queryMs`. */
export function withQueryTimeout<Result>(queryMs: number, work: () => Result): Result {
  const shortest = Math.min(queryMs, settings().querySeconds * 1000);
  return storage.run({ ...currentAllowance(), queryMs: shortest }, work);
}

const HOUR_MS = 3_600_000;

/** For work as large as a job's, such as undoing a bulk change. The user's share of connections still applies. */
export function withLongQueryTimeout<Result>(work: () => Result): Result {
  return storage.run({ ...currentAllowance(), queryMs: HOUR_MS }, work);
}

/** From here on, the request's connections count towards that user's share. */
export function chargeTo(userId: string): void {
  const allowance = currentAllowance();
  if (allowance) allowance.userId = userId;
}

/** From here on, the request reads the user and the version of the definitions only once. */
export function enableRequestCache(): void {
  const allowance = currentAllowance();
  if (allowance) allowance.cache ??= {};
}

const QUERY_CANCELLED = "57014";

/** A made-up SQLSTATE. Errors are told apart by code, because each of Next's bundles has its own copy of a class. */
export const TOO_MANY_QUERIES = "FH001";

/** The refusal to send if the error means that the request exceeded its allowance. */
export function overrun(error: unknown): Refusal | undefined {
  const params = { seconds: settings().querySeconds };
  if (sqlState(error) === QUERY_CANCELLED) return refusal(413, "query_too_slow", params);
  return sqlState(error) === TOO_MANY_QUERIES ? refusal(429, "too_many_queries", params) : undefined;
}
