import { useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Pivot } from "@/lib/records/summaries/pivot";
import { problemsOf, queryOf, useApi } from "../api";
import { useLive } from "../live/use-live";
import { MAX_PERIODS } from "./periods";
import { MAX_SERIES } from "./drawing/series-style";
import { type ChartSource, questionOf } from "./source";

export interface Answer {
  /** The request that was answered. The current chart stays until the next one's figures arrive. */
  source: ChartSource;
  pivot?: Pivot;
  problems: WordedProblem[];
}

export interface AnswerState {
  answer?: Answer;
  isLoading: boolean;
  retry(): void;
}

const MAX_COLUMNS = 50;

/** Asks again whenever `source` is a new object, and follows what others save. */
export function useAnswer(source: ChartSource, mostGroups: number): AnswerState {
  const api = useApi();
  const [answer, setAnswer] = useState<Answer>();
  const [attempt, setAttempt] = useState(0);
  // A stored path may leave out its period, and then only the answer shows that it ends in a date.
  const [datedPath, setDatedPath] = useState<string>();
  if (answer?.pivot?.by?.period && answer.source.by !== datedPath) setDatedPath(answer.source.by);

  const { model, type, by, period, split, asOf } = source;
  const limit = String(period || (by && by === datedPath) ? MAX_PERIODS : mostGroups);
  const splitLimit = split && String(type === "pivot" ? MAX_COLUMNS : MAX_SERIES);
  const path = `models/${model}/pivot?${queryOf({ ...questionOf(source), limit, splitLimit })}`;

  useEffect(() => {
    const asking = new AbortController();
    api<Pivot>("GET", path, undefined, asking.signal).then(
      (pivot) => asking.signal.aborted || setAnswer({ source, pivot, problems: [] }),
      (error) => asking.signal.aborted || setAnswer({ source, problems: problemsOf(error) }),
    );
    return () => asking.abort();
  }, [api, source, path, attempt]);

  useLive<Pivot>(
    asOf ? undefined : path,
    ({ status, body }) => status === 200 && setAnswer({ source, pivot: body, problems: [] }),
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
