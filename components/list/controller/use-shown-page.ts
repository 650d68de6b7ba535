import { useState } from "react";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import type { PageState } from "./page-state";

export interface ShownPage {
  page?: RecordList;
  keptIds: string[];
  change(update: (state: PageState) => PageState): void;
  showSaved(record: RecordData): void;
}

/** The fetched page with the changes that have come in since. The next page that is fetched replaces them all. */
export function useShownPage(fetched: RecordList | undefined): ShownPage {
  const [latest, setLatest] = useState<{ fetched: RecordList; state: PageState }>();
  const change: ShownPage["change"] = (update) =>
    setLatest((old) => {
      if (!fetched) return old;
      return {
        fetched,
        state: update(old?.fetched === fetched ? old.state : { page: fetched, keptIds: [] }),
      };
    });
  return {
    ...(latest && latest.fetched === fetched ? latest.state : { page: fetched, keptIds: [] }),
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
