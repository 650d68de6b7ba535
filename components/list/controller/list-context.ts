import { createContext, use } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordList } from "@/lib/records/read";
import type { Columns } from "../columns/use-columns";
import type { ListQueryState } from "./use-list-query";

export interface ShownList extends ListQueryState {
  model: ModelView;
  columns: Columns;
  /** A new object each time that the list is fetched, as after an edit. Absent if it could not be. */
  page?: RecordList;
  asOf?: string;
}

export const ListContext = createContext<ShownList | undefined>(undefined);

/** What the list around this component shows. */
export function useList(): ShownList {
  const list = use(ListContext);
  if (!list) throw new Error("useList needs a ListScreen around it");
  return list;
}
