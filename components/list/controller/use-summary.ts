import { useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Summary } from "@/lib/records/summaries";
import { problemsOf, queryOf, useApi } from "../../api";
import { askAfter } from "../../ask-after";
import { useLive } from "../../live/use-live";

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

/**
 * Asks again when the question changes, or when a new `source` says that the records may have. With a `source`, it
 * also follows what others save.
 */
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
  useLive<Summary>(
    source && !parameters.asOf ? path : undefined,
    ({ status, body }) => status === 200 && setAnswer({ path, summary: body }),
    { fetched: source },
  );
  return { summary: answer?.summary, problems: answer?.problems ?? [], isLoading: answer?.path !== path };
}
