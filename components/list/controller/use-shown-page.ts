import { useEffect, useState } from "react";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import type { PageState } from "./page-state";

export interface ShownPage {
  page?: RecordList;
  keptIds: string[];
  /** The user has come back to it, so it has missed what was saved meanwhile. */
  isRevisited: boolean;
  change(update: (state: PageState) => PageState): void;
  showSaved(record: RecordData): void;
}

/** Each fetched page as it was last seen, for going back to it. */
const lastSeen = new WeakMap<RecordList, PageState>();

/** The fetched page with the changes that have come in since. The next page that is fetched replaces them all. */
export function useShownPage(fetched: RecordList | undefined): ShownPage {
  const [latest, setLatest] = useState(() => {
    const state = fetched && lastSeen.get(fetched);
    return state && { fetched, state };
  });
  const [revisited] = useState(latest?.fetched);
  const state = latest && latest.fetched === fetched ? latest.state : undefined;
  useEffect(() => {
    if (fetched) lastSeen.set(fetched, { page: state?.page ?? fetched, keptIds: state?.keptIds ?? [] });
  }, [fetched, state]);
  const change: ShownPage["change"] = (update) =>
    setLatest((old) => {
      if (!fetched) return old;
      return {
        fetched,
        state: update(old?.fetched === fetched ? old.state : { page: fetched, keptIds: [] }),
      };
    });
  return {
    ...(state ?? { page: fetched, keptIds: [] }),
    isRevisited: revisited !== undefined && revisited === fetched,
    change,
    showSaved: (saved) =>
      change(({ page, keptIds }) => {
        const items = page.items.map((row) =>
          row.id === saved.id ? { ...saved, values: { ...row.values, ...saved.values } } : row,
        );
        return { page: { ...page, items }, keptIds };
      }),
  };
}
