import { useEffect, useEffectEvent } from "react";
import type { WatchedAnswer } from "@/lib/http/live/protocol";
import { useViewerLocale } from "../locale";

const LOAD_DELAY_MS = 1_000;

type Poller = typeof import("./poller");
let poller: Promise<Poller> | undefined;

/** A page that has just been drawn is up to date, so the poller waits, and stays out of the way of its first paint. */
function loadPoller(): Promise<Poller> {
  return new Promise((resolve) => setTimeout(resolve, LOAD_DELAY_MS))
    .then(() => import("./poller"))
    .catch(loadPoller);
}

interface LiveOptions {
  /** What the screen has fetched by other means. When that changes, an answer on its way may be older, and is dropped. */
  fetched?: unknown;
  /** The first answer is wanted at once. */
  isUrgent?: boolean;
}

/** Watches a `GET` under `/api/v1`. `onAnswer` gets its present answer, and then each that differs from the last. */
export function useLive<Body>(
  path: string | undefined,
  onAnswer: (answer: WatchedAnswer<Body>, isFirst: boolean) => void,
  { fetched, isUrgent }: LiveOptions = {},
): void {
  const languages = useViewerLocale().fallbacks.join();
  const receive = useEffectEvent((answer: WatchedAnswer, isFirst: boolean) =>
    onAnswer(answer as WatchedAnswer<Body>, isFirst),
  );
  useEffect(() => {
    if (!path) return;
    const watching = new AbortController();
    const watcher = { path, languages, isUrgent, onAnswer: receive };
    void (poller ??= loadPoller()).then(({ startWatching }) => startWatching(watcher, watching.signal));
    return () => watching.abort();
  }, [path, languages, fetched, isUrgent]);
}
