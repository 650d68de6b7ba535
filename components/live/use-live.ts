import { useEffect, useEffectEvent, useRef } from "react";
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

/** Watches several reads as `useLive` does one. A read that stays among them is not begun again. */
export function useLiveAll<Body>(
  paths: string[],
  onAnswer: (path: string, answer: WatchedAnswer<Body>, isFirst: boolean) => void,
  { fetched, isUrgent }: LiveOptions = {},
): void {
  const languages = useViewerLocale().fallbacks.join();
  const receive = useEffectEvent((path: string, answer: WatchedAnswer, isFirst: boolean) =>
    onAnswer(path, answer as WatchedAnswer<Body>, isFirst),
  );
  const watched = useRef(new Map<string, AbortController>());
  const listed = JSON.stringify(paths);
  useEffect(() => {
    const all = watched.current;
    return () => {
      for (const watching of all.values()) watching.abort();
      all.clear();
    };
  }, [languages, fetched, isUrgent]);
  useEffect(() => {
    const [all, wanted] = [watched.current, new Set<string>(JSON.parse(listed))];
    for (const [path, watching] of all) {
      if (wanted.delete(path)) continue;
      watching.abort();
      all.delete(path);
    }
    for (const path of wanted) {
      const watching = new AbortController();
      all.set(path, watching);
      const onAnswer = (answer: WatchedAnswer, isFirst: boolean): void => receive(path, answer, isFirst);
      void (poller ??= loadPoller()).then(({ startWatching }) =>
        startWatching({ path, languages, isUrgent, onAnswer }, watching.signal),
      );
    }
  }, [listed, languages, fetched, isUrgent]);
}

/** Watches a `GET` under `/api/v1`. `onAnswer` gets its present answer, and then each that differs from the last. */
export function useLive<Body>(
  path: string | undefined,
  onAnswer: (answer: WatchedAnswer<Body>, isFirst: boolean) => void,
  options?: LiveOptions,
): void {
  useLiveAll<Body>(path ? [path] : [], (_, answer, isFirst) => onAnswer(answer, isFirst), options);
}
