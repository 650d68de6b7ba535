import { useRouter } from "next/navigation";
import { useMemo, useRef, useState } from "react";
import type { ModelView } from "@/lib/records/model-view";
import { useApi } from "../api";
import { refusalToast } from "../refusal-toast";
import { arrangeColumns, type ListColumn, toLayout, visibleKeys } from "./columns";
import type { ListData } from "./load-list";
import type { ListQueryState } from "./use-list-query";

const SAVE_PAUSE_MS = 200;

export interface Columns {
  all: ListColumn[];
  /** An empty list goes back to the columns that the list starts with. */
  arrange(columns: ListColumn[]): void;
}

/**
 * The arrangement of a list, which shows at once. The user's own is saved a moment later. One that was given, as by a
 * saved view, changes only in the address. Either way the page is fetched again, for the values of a column just shown.
 */
export function useColumns(
  model: ModelView,
  { layout: loaded, givenLayout }: Pick<ListData, "layout" | "givenLayout">,
  { query, update }: ListQueryState,
): Columns {
  const api = useApi();
  const router = useRouter();
  const [layout, setLayout] = useState(loaded);
  const timer = useRef<number>(undefined);
  const all = useMemo(() => arrangeColumns(model, layout), [model, layout]);

  // The address also changes by a link, and by going back.
  const shown = visibleKeys(arrangeColumns(model, loaded)).join();
  const [shownBefore, setShownBefore] = useState(shown);
  if (shown !== shownBefore) {
    setShownBefore(shown);
    if (givenLayout && shown !== visibleKeys(all).join()) setLayout(loaded);
  }

  const arrangeOwn = (columns: ListColumn[]): void => {
    const arranged = toLayout(columns);
    setLayout(arranged);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => {
      api("PUT", `models/${model.key}/columns`, arranged).then(() => router.refresh(), refusalToast);
    }, SAVE_PAUSE_MS);
  };
  if (!givenLayout) return { all, arrange: arrangeOwn };
  return {
    all,
    arrange(columns) {
      const given = arrangeColumns(model, givenLayout);
      const arranged = columns.length > 0 ? columns : given;
      setLayout(toLayout(arranged));
      const keys = visibleKeys(arranged).join();
      const inAddress = keys === visibleKeys(given).join() ? null : keys || "_title";
      if (inAddress !== query.columns) {
        update({ columns: inAddress, cursor: query.cursor }, { replace: true });
      }
    },
  };
}
