import { createContext, use } from "react";
import type { ListController } from "./use-list-controller";

export const ListContext = createContext<ListController | undefined>(undefined);

/** The controller of the list around this component. */
export function useList(): ListController {
  const list = use(ListContext);
  if (!list) throw new Error("useList needs a ListScreen around it");
  return list;
}
