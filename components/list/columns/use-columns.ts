import { useRouter } from "next/navigation";
import { useMemo, useRef, useState } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import { useApi } from "../../api";
import { refusalToast } from "../../refusal-toast";
import {
  arrangeColumns,
  haveSameMeasures,
  layoutShowing,
  type ListColumn,
  toLayout,
  visibleKeys,
  withMeasures,
} from ".";
import type { ListData } from "../controller/load-list";
import type { ListQueryState } from "../controller/use-list-query";

const SAVE_PAUSE_MS = 200;

export interface Columns {
  all: ListColumn[];
  /** An empty list goes back to the columns that the list starts with. */
  arrange(columns: ListColumn[]): void;
}

/**
 * The arrangement of a list, which shows at once. The user's own is saved a moment later. Columns that were given, as by
 * a saved view, change only in the address, but their widths and totals are the user's own. Either way the page is
 * fetched again, for the values of a column just shown.
 */
export function useColumns(
  model: ModelView,
  { columnLayout: loaded, given }: Pick<ListData, "columnLayout" | "given">,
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
    if (given && shown !== visibleKeys(all).join()) setLayout(loaded);
  }

  const saveOwn = (columns: ListColumn[]): void => {
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => {
      api("PUT", `models/${model.key}/columns`, toLayout(columns)).then(() => router.refresh(), refusalToast);
    }, SAVE_PAUSE_MS);
  };
  return {
    all,
    arrange(columns) {
      if (!given) {
        setLayout(toLayout(columns));
        return saveOwn(columns);
      }
      const atFirst = arrangeColumns(model, layoutShowing(model, given.keys, toLayout(all)));
      const arranged = columns.length > 0 ? columns : atFirst;
      setLayout(toLayout(arranged));
      const keys = visibleKeys(arranged).join();
      const inAddress = keys === visibleKeys(atFirst).join() ? null : keys || "_title";
      if (inAddress !== query.columns) {
        update({ columns: inAddress, cursor: query.cursor }, { replace: true });
      }
      if (!haveSameMeasures(all, arranged)) saveOwn(withMeasures(arrangeColumns(model, given.own), arranged));
    },
  };
}
