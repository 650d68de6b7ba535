import { parseAsString, useQueryStates } from "nuqs";
import { useTransition } from "react";

const PARAMETERS = {
  filter: parseAsString,
  search: parseAsString,
  sort: parseAsString,
  cursor: parseAsString,
  asOf: parseAsString,
  count: parseAsString,
  limit: parseAsString,
};

export type ListQuery = Record<keyof typeof PARAMETERS, string | null>;

export interface ListQueryState {
  query: ListQuery;
  isLoading: boolean;
  /** Changes the address, and goes back to the first page unless told where to go. */
  update(change: Partial<ListQuery>, options?: { replace: boolean }): void;
}

export function useListQuery(): ListQueryState {
  const [isLoading, startTransition] = useTransition();
  const [query, setQuery] = useQueryStates(PARAMETERS, { shallow: false, startTransition });
  return {
    query,
    isLoading,
    update: (change, options) =>
      setQuery({ cursor: null, ...change }, { history: options?.replace ? "replace" : "push" }),
  };
}
