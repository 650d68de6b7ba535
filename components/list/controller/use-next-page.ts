import { type RefObject, useEffect } from "react";
import type { RecordList } from "@/lib/records/read";
import { useLive } from "../../live/use-live";
import { drawsPage } from "../layouts/fitting";
import type { ListData } from "./load-list";
import { pathOfRows } from "./parameters";

/** A page that has been fetched before the user asks for it. */
export type AheadRef = RefObject<{ path: string; page: RecordList } | undefined>;

/** Fetches the page at the cursor `next` by watching it, so that it is as current as the page on screen. */
export function useNextPage(
  aheadRef: AheadRef,
  { livePath, query, layout, page: fetched }: ListData,
  next: string | null | undefined,
): void {
  const path =
    livePath && next && drawsPage(layout) ? pathOfRows(livePath, { ...query, cursor: next }) : undefined;
  useLive<RecordList>(
    path,
    ({ status, body }) => {
      aheadRef.current = path && status === 200 ? { path, page: body } : undefined;
    },
    // One who has turned a page will soon turn another. The same poll reads the page that was just turned to again.
    { fetched, isUrgent: query.cursor !== null },
  );
  useEffect(() => () => void (aheadRef.current = undefined), [aheadRef, path, fetched]);
}
