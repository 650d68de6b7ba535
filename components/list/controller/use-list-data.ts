import { useRouter } from "next/navigation";
import { useEffect, useEffectEvent, useRef, useState, useTransition } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordList } from "@/lib/records/read";
import { type Api, useApi } from "../../api";
import { isFresh } from "../../live/freshness";
import { retryImport } from "../../ui/retry-import";
import { withTypes } from "../columns";
import type { Chips } from "../filters/read-chips";
import { drawsPage } from "../layouts/fitting";
import type { ListData } from "./load-list";
import { agreeOn, type ListQuery, pathOfRows, ROW_PARAMETERS, SCREEN_PARAMETERS } from "./parameters";
import { type ListQueryState, useListQuery } from "./use-list-query";
import type { AheadRef } from "./use-next-page";

/** A list's data, and the screen from the server that it builds on. */
interface Loaded {
  /** The `query` of that screen, which is a new object each time that the server sends one. */
  origin: ListQuery;
  data: ListData;
}

export interface ListDataState extends ListQueryState {
  data: ListData;
  /** Gives the chips of a filter that is about to be set, so that its rows need not wait for it to be read. */
  offerChips(chips: Chips): void;
}

/** Going back, Next shows the screen as the server last sent it. This has the rows that the user had gone on to. */
const lastShown = new WeakMap<ListQuery, ListData>();

function isFor({ query }: ListData, wanted: ListQuery): boolean {
  return agreeOn([...ROW_PARAMETERS, ...SCREEN_PARAMETERS], query, wanted);
}

async function chipsFor(api: Api, model: ModelView, shown: ListData, filter: string): Promise<Chips> {
  if (filter === shown.chips.filter) return shown.chips;
  if (!filter.trim()) return { filter, parts: [] };
  const { fetchChips } = await retryImport(() => import("../filters/fetch-chips"));
  return fetchChips(api, model.key, filter, shown.siteTimeZone);
}

/**
 * Follows a list's address. It starts with what the server has sent, and then fetches only rows and chips. For anything
 * else, and to learn why rows were refused, it asks the server for the screen again.
 */
export function useListData(model: ModelView, served: ListData, aheadRef: AheadRef): ListDataState {
  const api = useApi();
  const router = useRouter();
  const [isRefreshing, startRefresh] = useTransition();
  const origin = served.query;
  const servedPath = drawsPage(served.layout) && !served.page?.notice ? served.livePath : undefined;
  const list = useListQuery(servedPath !== undefined);
  const { query } = list;
  const path = servedPath && agreeOn(SCREEN_PARAMETERS, origin, query) && pathOfRows(servedPath, query);

  const [shown, setShown] = useState((): Loaded => {
    const known = [lastShown.get(origin), served].find((data) => data && isFor(data, query));
    return { origin, data: known ?? { ...served, page: undefined, problems: [] } };
  });
  // Each is taken only once: the server's rows are out of date by the time that the address comes back to them.
  const [taken, setTaken] = useState(origin);
  const [answer, setAnswer] = useState<Loaded>();
  const isWanted = (loaded: Loaded): boolean => loaded.origin === origin && isFor(loaded.data, query);
  if (taken !== origin) {
    setTaken(origin);
    if (!path || isFor(served, query)) setShown({ origin, data: served });
  } else if (answer && !isWanted(answer)) setAnswer(undefined);
  // Rows wait for their address, since writing that would cancel a click on one of them.
  else if (answer && !list.isLoading) {
    setShown(answer);
    setAnswer(undefined);
  }
  useEffect(() => void (shown.data.page && lastShown.set(shown.origin, shown.data)), [shown]);

  const [refused, setRefused] = useState<{ origin: ListQuery; path: string }>();
  const refresh = useEffectEvent(() => startRefresh(() => router.refresh()));
  const offered = useRef<Chips>(undefined);
  const fetchRows = useEffectEvent(async (livePath: string, signal: AbortSignal) => {
    // The server may have sent a new screen because the user or their grants have changed.
    const ahead = shown.origin === origin && isFresh() ? aheadRef.current : undefined;
    const filter = query.filter ?? "";
    const [page, chips] = await Promise.all([
      ahead?.path === livePath ? ahead.page : api<RecordList>("GET", livePath, undefined, signal),
      offered.current?.filter === filter ? offered.current : chipsFor(api, model, shown.data, filter),
    ]).catch(() => []);
    if (signal.aborted) return;
    if (!page || !chips || page.notice) return setRefused({ origin, path: livePath });
    const items = withTypes(model, page.items);
    setAnswer({ origin, data: { ...served, query, chips, livePath, page: { ...page, items } } });
  });
  const isBehind = !isWanted(shown) || (!shown.data.page && shown.data.problems.length === 0);
  const missing = isBehind && path;
  if (refused && (refused.path !== missing || refused.origin !== origin)) setRefused(undefined);
  // Not on a timer: after a click, the browser holds those back until it has drawn a frame.
  useEffect(() => {
    const asking = new AbortController();
    if (missing) void fetchRows(missing, asking.signal);
    return () => asking.abort();
  }, [missing, origin]);
  // A refresh loads the address, so it too waits until that is written.
  const needsScreen = isBehind && (!path || refused) && !list.isLoading && JSON.stringify(query);
  useEffect(() => void (needsScreen && refresh()), [needsScreen]);

  return {
    ...list,
    data: shown.data,
    isLoading: list.isLoading || isRefreshing || Boolean(missing),
    offerChips: (chips) => void (offered.current = chips),
  };
}
