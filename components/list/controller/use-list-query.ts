import { parseAsString, useQueryStates } from "nuqs";
import { createContext, use, useState, useTransition } from "react";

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

type Parameter = keyof typeof PARAMETERS;

export interface ListQuery extends Record<Exclude<Parameter, "columns" | "layout">, string | null> {
  /** Only for a list that was given its columns, once they have been changed. */
  columns?: string | null;
  layout?: string | null;
}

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

export function useListQuery(): ListQueryState {
  const defaults = use(ListDefaults);
  const [isFetching, startTransition] = useTransition();
  // A change shows in `query` at once, but waits in nuqs's queue before its fetch starts.
  const [queued, setQueued] = useState(0);
  const [given, setQuery] = useQueryStates(PARAMETERS, { shallow: false, startTransition });
  const inAddress = (value: string | null, name: Parameter): string | null =>
    (value ?? "") === (defaults[name] ?? "") ? null : (value ?? "");
  return {
    query: mapQuery(given, (value, name) => (value ?? defaults[name]) || null),
    isLoading: queued > 0 || isFetching,
    update(change, options) {
      setQueued((count) => count + 1);
      void setQuery(mapQuery({ cursor: null, ...change }, inAddress), {
        history: options?.replace ? "replace" : "push",
      }).finally(() => setQueued((count) => count - 1));
    },
  };
}
