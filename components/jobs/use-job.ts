import { useEffect, useState } from "react";
import type { JobView } from "@/lib/jobs/queue";
import type { WordedProblem } from "@/lib/problems";
import { problemsOf, useApi } from "../api";
import { isUnfinished } from "./use-jobs";

const PAUSE_MS = 400;

export interface WatchedJob {
  job: JobView;
  /** Why the last look failed. */
  problems: WordedProblem[];
}

/** One job, looked at again and again until it is over. */
export function useJob(initial: JobView): WatchedJob {
  const api = useApi();
  const [seen, setSeen] = useState<WatchedJob>({ job: initial, problems: [] });
  useEffect(() => {
    if (!isUnfinished(seen.job)) return;
    const asking = new AbortController();
    const ask = (): Promise<void> =>
      api<JobView>("GET", `jobs/${seen.job.id}`, undefined, asking.signal).then(
        (job) => setSeen({ job, problems: [] }),
        (error) => void (asking.signal.aborted || setSeen({ ...seen, problems: problemsOf(error) })),
      );
    const timer = setTimeout(ask, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [api, seen]);
  return seen;
}
