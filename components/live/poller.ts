import { MAX_WATCHES, type Watch, type WatchedAnswer, type WatchResult } from "@/lib/http/live/protocol";
import { parseJson } from "@/lib/json";
import { notePoll } from "./freshness";

/**
 * Asks once a second whether anything that this tab shows has changed. A hidden tab does not ask. Each request is
 * short, because a browser has six connections to a host, and ten tabs that each held one open would block the site.
 */

const PAUSE_MS = 1_000;
const SIGNED_OUT_PAUSE_MS = 5_000;
const TIMEOUT_MS = 60_000;

export interface Watcher extends Watch {
  /** For `Accept-Language`. */
  languages: string;
  /** It does not wait for the next poll. */
  isUrgent?: boolean;
  onAnswer(answer: WatchedAnswer, isFirst: boolean): void;
}

const watchers = new Set<Watcher>();
let timer: ReturnType<typeof setTimeout> | undefined;
let isPolling = false;
let nextPollAt = 0;

/** Gives the response's status. It is not sent through `useApi`, which would ask the user to sign in again. */
async function ask(batch: Watcher[]): Promise<number> {
  const watch = JSON.stringify(batch.map(({ path, cursor }) => ({ path, cursor })));
  const response = await fetch(`/api/v1/live?${new URLSearchParams({ watch })}`, {
    headers: { "accept-language": batch[0]?.languages ?? "" },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const text = await response.text();
  const { items } = response.ok ? (parseJson(text) as { items: WatchResult[] }) : { items: [] };
  for (const [index, { cursor, answer }] of items.entries()) {
    const watcher = batch[index];
    if (!watcher || !watchers.has(watcher)) continue;
    if (answer) watcher.onAnswer(answer, watcher.cursor === undefined);
    watcher.cursor = cursor;
  }
  return response.status;
}

async function poll(): Promise<void> {
  isPolling = true;
  const startedAt = performance.now();
  const waiting = [...watchers];
  for (const watcher of waiting) watcher.isUrgent = false;
  let status = 200;
  while (status === 200 && waiting.length > 0) {
    status = await ask(waiting.splice(0, MAX_WATCHES)).catch(() => 0);
  }
  notePoll(startedAt, status === 200);
  const now = performance.now();
  // A slow read of a busy model must not run all the time.
  nextPollAt = now + Math.max(status === 401 ? SIGNED_OUT_PAUSE_MS : PAUSE_MS, now - startedAt);
  isPolling = false;
  schedule();
}

function schedule(): void {
  clearTimeout(timer);
  if (isPolling || watchers.size === 0 || document.hidden) return;
  const isUrgent = [...watchers].some((watcher) => watcher.isUrgent);
  timer = setTimeout(poll, isUrgent ? 0 : nextPollAt - performance.now());
}

document.addEventListener("visibilitychange", schedule);

export function startWatching(watcher: Watcher, until: AbortSignal): void {
  if (until.aborted) return;
  watchers.add(watcher);
  until.addEventListener("abort", () => {
    watchers.delete(watcher);
    schedule();
  });
  schedule();
}
