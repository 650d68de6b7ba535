import { useEffect, useState } from "react";
import type { JobView } from "@/lib/jobs/queue";
import type { WordedProblem } from "@/lib/problems";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";

const PAUSE_MS = 1_000;

export interface Jobs {
  jobs: JobView[];
  /** Why the last poll failed. The jobs are then those from the poll before. */
  problems: WordedProblem[];
}

export function isUnfinished({ state }: JobView): boolean {
  return state === "queued" || state === "running";
}

/** Polls the latest jobs for as long as `shouldPoll` returns true. */
export function useJobs(initial: JobView[], shouldPoll: (jobs: JobView[]) => boolean): Jobs {
  const api = useApi();
  const [seen, setSeen] = useState<Jobs>({ jobs: initial, problems: [] });
  const isWatching = shouldPoll(seen.jobs);
  useEffect(() => {
    if (!isWatching) return;
    return askAfter(PAUSE_MS, (signal) =>
      api<{ items: JobView[] }>("GET", "jobs", undefined, signal).then(
        ({ items }) => setSeen({ jobs: items, problems: [] }),
        (error) => void (signal.aborted || setSeen({ ...seen, problems: problemsOf(error) })),
      ),
    );
  }, [api, isWatching, seen]);
  return seen;
}
