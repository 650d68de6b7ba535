import { useRef } from "react";
import type { Layout } from "@/lib/models/layouts";
import type { WordedProblem } from "@/lib/problems";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { type Columns, useColumns } from "../columns/use-columns";
import { drawsPage } from "../layouts/fitting";
import type { ListData } from "./load-list";
import { type CellTools, useCellTools } from "./use-cell-tools";
import { type ListDataState, useListData } from "./use-list-data";
import { useLivePage } from "./use-live-page";
import { type AheadRef, useNextPage } from "./use-next-page";
import { type RecordPanel, useRecordPanel, useTrail } from "./use-record-panel";
import { type Selection, useSelection } from "./use-selection";
import { useShownPage } from "./use-shown-page";
import { useTickedRows } from "./use-ticked-rows";

/** A list's state and all that can be done to it. It knows nothing of how a layout draws the records. */
export interface ListController extends Omit<ListDataState, "data"> {
  model: ModelView;
  layout: Layout;
  chips: ListData["chips"];
  columns: Columns;
  selection: Selection;
  panel: RecordPanel;
  cells: CellTools;
  /** With what has been saved since it was fetched, by anyone. Absent until it is, or if it could not be. */
  page?: RecordList;
  /** Why there is no page. */
  problems: WordedProblem[];
  /** The page's records. There are none for a layout that fetches its own. */
  records: RecordData[];
  /** The page as it was fetched: a new object each time, as after the user's own edit. */
  fetched?: RecordList;
  groups?: ListData["groups"];
  asOf?: string;
  /** Shows a saved record at once, until the list has been fetched again. */
  showSaved(record: RecordData): void;
  /** Says which record the user is on. Others' saves will not push it off the page. */
  noteCurrent(record: RecordData): void;
  currentId(): string | undefined;
}

const NO_RECORDS: RecordData[] = [];

export function useListController(model: ModelView, served: ListData): ListController {
  const aheadRef: AheadRef = useRef(undefined);
  const { data, ...list } = useListData(model, served, aheadRef);
  const columns = useColumns(model, data, list);
  const shown = useShownPage(data.page);
  const { page, showSaved } = shown;
  const selection = useSelection(page, list.query);
  useTickedRows(model, data, shown, selection);
  const currentId = useRef<string>(undefined);
  const panel = useRecordPanel();
  const cells = useCellTools();
  useTrail(model, page, data.livePath, panel.openId);
  useNextPage(aheadRef, data, page?.next);
  useLivePage(
    model,
    data,
    shown,
    (id) => id === currentId.current || Boolean(selection.ticked.ids?.includes(id)),
  );
  return {
    ...list,
    ...{ model, columns, selection, panel, cells, page, showSaved },
    problems: data.problems,
    layout: data.layout,
    chips: data.chips,
    records: (drawsPage(data.layout) && page?.items) || NO_RECORDS,
    fetched: data.page,
    groups: data.groups,
    asOf: data.asOf,
    currentId: () => currentId.current,
    noteCurrent: ({ id }) => void (currentId.current = id),
  };
}
