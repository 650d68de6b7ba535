import { useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Summary } from "@/lib/records/summaries";
import { problemsOf, queryOf, useApi } from "../api";
import { useLive } from "../live/use-live";
import { MAX_PERIODS } from "./periods";
import type { ChartSource } from "./source";

export interface Answer {
  /** The request that was answered. The current chart stays until the next one's figures arrive. */
  source: ChartSource;
  summary?: Summary;
  problems: WordedProblem[];
}

export interface AnswerState {
  answer?: Answer;
  isLoading: boolean;
  retry(): void;
}

/** Asks again whenever `source` is a new object, and follows what others save. */
export function useAnswer(source: ChartSource, mostGroups: number): AnswerState {
  const api = useApi();
  const [answer, setAnswer] = useState<Answer>();
  const [attempt, setAttempt] = useState(0);

  const { model, filter, search, asOf, by, period, total } = source;
  const limit = String(period ? MAX_PERIODS : mostGroups);
  const path = `models/${model}/summary?${queryOf({ filter, search, asOf, by, period, totals: total, limit })}`;

  useEffect(() => {
    const asking = new AbortController();
    api<Summary>("GET", path, undefined, asking.signal).then(
      (summary) => asking.signal.aborted || setAnswer({ source, summary, problems: [] }),
      (error) => asking.signal.aborted || setAnswer({ source, problems: problemsOf(error) }),
    );
    return () => asking.abort();
  }, [api, source, path, attempt]);

  useLive<Summary>(
    asOf ? undefined : path,
    ({ status, body }) => status === 200 && setAnswer({ source, summary: body, problems: [] }),
    { fetched: source },
  );

  return {
    answer,
    isLoading: answer?.source !== source,
    retry() {
      setAnswer(undefined);
      setAttempt(attempt + 1);
    },
  };
}
