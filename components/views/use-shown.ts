import { isPlainTable, writeLayout } from "@/lib/models/layouts";
import type { Selection } from "@/lib/models/views";
import type { SavedView } from "@/lib/views";
import { writeChart } from "../charts/chart-text";
import { visibleKeys } from "../list/columns";
import { useList } from "../list/controller/list-context";
import { useChart } from "./use-chart";

/** Every part is mentioned, so that saving it clears what the list no longer has. */
export type WholeSelection = { [Part in keyof Selection]-?: Selection[Part] | null };

export function wholeSelection({ filter, search, sort, columns, layout, chart }: Selection): WholeSelection {
  return {
    filter: filter ?? null,
    search: search ?? null,
    sort: sort ?? null,
    columns: columns ?? null,
    layout: layout ?? null,
    chart: chart ?? null,
  };
}

/** What the list shows now, and whether that is something other than its view. */
export function useShown(view?: SavedView): { selection: WholeSelection; isChanged: boolean } {
  const { query, columns, layout } = useList();
  const [chart] = useChart(view);
  const { filter, search, sort } = query;
  const parts = [
    [filter, view?.filter],
    [search, view?.search],
    [sort, view?.sort],
    [writeLayout(layout), writeLayout(view?.layout)],
    [writeChart(chart), writeChart(view?.chart)],
    view?.columns && query.columns ? [query.columns, view.columns.join()] : [],
  ];
  return {
    selection: {
      filter,
      search,
      sort,
      columns: visibleKeys(columns.all),
      layout: isPlainTable(layout) ? null : layout,
      chart: chart ?? null,
    },
    isChanged: parts.some(([shown, saved]) => (shown ?? "").trim() !== (saved ?? "").trim()),
  };
}
