import { useEffect, useState } from "react";
import type { DeliveryList } from "@/lib/messages/deliveries";
import type { WordedProblem } from "@/lib/problems";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";

const PAUSE_MS = 2_000;

interface Deliveries {
  list: DeliveryList;
  /** Why the last poll failed. The list is then that of the poll before. */
  problems: WordedProblem[];
  refresh(): void;
}

/** Polls one page of deliveries while its tab is visible. `given` is what the server drew for `query`. */
export function useDeliveries(given: DeliveryList, query: string): Deliveries {
  const api = useApi();
  const fresh = { given, list: given, problems: [] as WordedProblem[], pauseMs: PAUSE_MS };
  const [seen, setSeen] = useState(fresh);
  if (seen.given !== given) setSeen(fresh);
  useEffect(
    () =>
      askAfter(seen.pauseMs, async (signal) => {
        const next = { ...seen, pauseMs: PAUSE_MS };
        if (document.hidden) return setSeen(next);
        await api<DeliveryList>("GET", `deliveries?${query}`, undefined, signal).then(
          (list) => setSeen({ ...next, list, problems: [] }),
          (error) => void (signal.aborted || setSeen({ ...next, problems: problemsOf(error) })),
        );
      }),
    [api, query, seen],
  );
  return { ...seen, refresh: () => setSeen((last) => ({ ...last, pauseMs: 0 })) };
}
