import { useEffect, useState } from "react";
import type { JobView } from "@/lib/jobs/queue";
import type { WordedProblem } from "@/lib/problems";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";
import { isUnfinished } from "./use-jobs";

const PAUSE_MS = 400;

export interface WatchedJob {
  job: JobView;
  /** Why the last look failed. */
  problems: WordedProblem[];
}

/** Polls one job until it has finished. */
export function useJob(initial: JobView): WatchedJob {
  const api = useApi();
  const [seen, setSeen] = useState<WatchedJob>({ job: initial, problems: [] });
  useEffect(() => {
    if (!isUnfinished(seen.job)) return;
    return askAfter(PAUSE_MS, (signal) =>
      api<JobView>("GET", `jobs/${seen.job.id}`, undefined, signal).then(
        (job) => setSeen({ job, problems: [] }),
        (error) => void (signal.aborted || setSeen({ ...seen, problems: problemsOf(error) })),
      ),
    );
  }, [api, seen]);
  return seen;
}
