import { useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Summary } from "@/lib/records/summaries";
import { problemsOf, queryOf, useApi } from "../../api";
import { askAfter } from "../../ask-after";

/** The records that a list shows, on all its pages. */
export interface ListScope {
  modelKey: string;
  filter: string | null;
  search: string | null;
  asOf?: string;
}

export interface SummaryQuestion extends ListScope {
  by?: string;
  totals?: string;
  limit?: string;
}

export interface SummaryState {
  /** While the next answer is on its way, this is still the last one. */
  summary?: Summary;
  problems: WordedProblem[];
  isLoading: boolean;
}

/** Asks again when the question changes, or when a new `source` says that the records may have. */
export function useSummary(
  { modelKey, ...parameters }: SummaryQuestion,
  { pauseMs = 0, source }: { pauseMs?: number; source?: unknown } = {},
): SummaryState {
  const api = useApi();
  const path = `models/${modelKey}/summary?${queryOf(parameters)}`;
  const [answer, setAnswer] = useState<{ path: string; summary?: Summary; problems?: WordedProblem[] }>();
  useEffect(() => {
    return askAfter(pauseMs, (signal) =>
      api<Summary>("GET", path, undefined, signal).then(
        (summary) => setAnswer({ path, summary }),
        (error) => void (signal.aborted || setAnswer({ path, problems: problemsOf(error) })),
      ),
    );
  }, [api, path, pauseMs, source]);
  return { summary: answer?.summary, problems: answer?.problems ?? [], isLoading: answer?.path !== path };
}
