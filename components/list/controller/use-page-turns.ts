import { useEffect, useEffectEvent, useRef } from "react";
import type { RecordList } from "@/lib/records/read";
import type { ListQueryState } from "./use-list-query";

export type Turn = "firstPage" | "previousPage" | "nextPage" | "lastPage";

/**
 * Turns a list's pages. A cursor is right only for the page that it came with, so a turn that is asked for while
 * another page is on its way waits for that one.
 */
export function usePageTurns(
  page: RecordList,
  { query, isLoading, update }: ListQueryState,
): (turn: Turn) => void {
  const waiting = useRef<{ turn: Turn; listed: string }[]>([]);
  const lastTurn = useRef<Turn>(undefined);
  const listed = JSON.stringify([query.filter, query.search, query.sort, query.asOf]);
  const go = (turn: Turn): void => {
    const cursor = { firstPage: null, previousPage: page.previous, nextPage: page.next, lastPage: page.last }[
      turn
    ];
    lastTurn.current = turn;
    if (cursor || turn === "firstPage") update({ cursor });
    else waiting.current = [];
  };
  const goOn = useEffectEvent(() => {
    const isBackAtStart = lastTurn.current === "previousPage" && query.cursor && !page.previous;
    lastTurn.current = undefined;
    // With a cursor, the first page would leave out the records that others add at its top.
    if (isBackAtStart) return update({}, { replace: true });
    // A later filter or sort cancels a turn. That is decided only now, since `query` can flicker while pages load.
    const [next, ...rest] = waiting.current.filter((asked) => asked.listed === listed);
    waiting.current = rest;
    if (next) go(next.turn);
  });
  useEffect(() => void (isLoading || goOn()), [isLoading]);
  return (turn) => (isLoading ? void waiting.current.push({ turn, listed }) : go(turn));
}
