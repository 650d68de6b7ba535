import { overrun } from "../db/allowance";
import { sqlState } from "../db/errors";
import { isOutage } from "../db/outages";
import { StorageError } from "../files/storage";
import type { Locale } from "../i18n/locale";
import { word, wordProblem } from "../i18n/messages";
import { stringifyJson } from "../json";
import { log } from "../log";
import { Refusal, refusal } from "../problems";
import { currentRequestId } from "../request-id";

const MAX_PROBLEMS = 1_000;

/** How long a client is asked to wait after a 503. */
export const RETRY_SECONDS = "5";

export function json(body: unknown, status = 200, headers: Record<string, string> = {}): Response {
  return new Response(stringifyJson(body), {
    status,
    headers: { "content-type": "application/json", "cache-control": "no-store", ...headers },
  });
}

export function noContent(headers: Record<string, string> = {}): Response {
  return new Response(null, { status: 204, headers });
}

/** How Node ends the body of a request whose sender has gone, and how Next aborts its signal. */
function isHangUp(error: unknown): boolean {
  const { name, message, code, cause } = (error ?? {}) as NodeJS.ErrnoException;
  if (name === "AbortError") return isHangUp(cause);
  return name === "ResponseAborted" || (code === "ECONNRESET" && message === "aborted");
}

/** Any error as something that a caller may see. What is not their doing goes to the log instead. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  // The listener logs it.
  if (isHangUp(error)) return refusal(400, "body_incomplete");
  const pastAllowance = overrun(error);
  if (pastAllowance) return pastAllowance;
  if (error instanceof StorageError) {
    log.error({ reason: error.message }, "A request found the storage for files away");
    return refusal(503, "storage_away");
  }
  if (isOutage(error)) {
    log.warn({ reason: (error as Error).message }, "A request found the database away");
    return refusal(503, "database_away");
  }
  log.error({ err: error }, "A request failed");
  return sqlState(error).startsWith("54") ? refusal(413, "query_too_complex") : refusal(500, "internal");
}

/** RFC 9457 problem details. */
export function problemResponse(error: unknown, locale: Locale): Response {
  const { status, problems } = asRefusal(error);
  const errors = problems.slice(0, MAX_PROBLEMS).map((problem) => wordProblem(problem, locale));
  const wait = problems[0]?.params?.seconds;
  return json(
    {
      type: "about:blank",
      title: word(locale, "statuses", `${status}`),
      status,
      detail: errors[0]?.message,
      errors,
      requestId: status >= 500 ? currentRequestId() : undefined,
    },
    status,
    {
      "content-type": "application/problem+json",
      "content-language": locale.language,
      ...(status === 401 && { "www-authenticate": 'Bearer realm="Fieldhouse"' }),
      ...(status === 429 && { "retry-after": String(wait) }),
      ...(status === 503 && { "retry-after": RETRY_SECONDS }),
    },
  );
}

export function wrongMethod(method: string, allowed: string[], locale: Locale): Response {
  const allow = allowed.join(", ");
  const response = problemResponse(refusal(405, "wrong_method", { method, allow }), locale);
  response.headers.set("allow", allow);
  return response;
}
