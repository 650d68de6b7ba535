import { parseAsString, useQueryStates } from "nuqs";
import { createContext, startTransition, use, useOptimistic, useState, useTransition } from "react";
import { withParameters } from "../../addresses";
import { type ListQuery, type Parameter, SCREEN_PARAMETERS } from "./parameters";

const PARAMETERS = {
  filter: parseAsString,
  search: parseAsString,
  sort: parseAsString,
  cursor: parseAsString,
  asOf: parseAsString,
  count: parseAsString,
  limit: parseAsString,
  columns: parseAsString,
  layout: parseAsString,
};

export type { ListQuery };

export interface ListQueryState {
  query: ListQuery;
  isLoading: boolean;
  /** Changes the address, and goes back to the first page unless told where to go. */
  update(change: Partial<ListQuery>, options?: { replace: boolean }): void;
}

/** What a parameter stands for when the address lacks it, as in a saved view. An empty parameter then clears it. */
export const ListDefaults = createContext<Partial<ListQuery>>({});

function mapQuery<Query extends Partial<ListQuery>>(
  query: Query,
  change: (value: string | null, name: Parameter) => string | null,
): Query {
  const entries = Object.entries(query) as [Parameter, string | null][];
  return Object.fromEntries(entries.map(([name, value]) => [name, change(value, name)])) as Query;
}

/** For a list that `fetchesRows` itself, a change of only its rows does not ask the server for the screen. */
export function useListQuery(fetchesRows: boolean): ListQueryState {
  const defaults = use(ListDefaults);
  const [isFetching, startFetching] = useTransition();
  // A change shows in `query` at once, but waits in nuqs's queue before its fetch starts.
  const [queued, setQueued] = useState(0);
  const [given, setQuery] = useQueryStates(PARAMETERS, { startTransition: startFetching });
  const isLoading = queued > 0 || isFetching;
  // nuqs writes the address only after the next frame, which is too late for rows that have been fetched ahead.
  const [turned, setTurned] = useOptimistic<{ cursor: string } | undefined>(undefined);
  const turnTo = (cursor: string): void =>
    startTransition(() => {
      setTurned({ cursor });
      history.pushState(null, "", withParameters(location.pathname + location.search, { cursor }));
    });
  const inAddress = (value: string | null, name: Parameter): string | null =>
    (value ?? "") === (defaults[name] ?? "") ? null : (value ?? "");
  return {
    query: mapQuery({ ...given, ...turned }, (value, name) => (value ?? defaults[name]) || null),
    isLoading,
    update(change, options) {
      const isOnlyTurn = fetchesRows && !isLoading && !options && Object.keys(change).length === 1;
      if (isOnlyTurn && change.cursor) return turnTo(change.cursor);
      setQueued((count) => count + 1);
      void setQuery(mapQuery({ cursor: null, ...change }, inAddress), {
        history: options?.replace ? "replace" : "push",
        shallow: fetchesRows && !SCREEN_PARAMETERS.some((name) => name in change),
      }).finally(() => setQueued((count) => count - 1));
    },
  };
}
