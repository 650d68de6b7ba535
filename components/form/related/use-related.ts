import { useEffect, useRef, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { type Api, problemsOf, useApi } from "../../api";
import { CELL_SHAPE } from "../../list/columns";
import type { ListQuery, ListQueryState } from "../../list/controller/use-list-query";
import { useLive } from "../../live/use-live";

const PAGE_SIZE = 10;

export interface Related {
  list: ListQueryState;
  loaded?: { model: ModelView; page: RecordList };
  problems: WordedProblem[];
  reload(): void;
}

/** One page at a time of the records related to another. Its state is the tab's own, and not in the address. */
export function useRelated(record: RecordData, { key, target }: RelationView): Related {
  const api = useApi();
  const [query, setQuery] = useState<ListQuery>({
    filter: null,
    search: null,
    sort: null,
    asOf: null,
    cursor: null,
    count: null,
    limit: null,
  });
  const [answer, setAnswer] = useState<Pick<Related, "loaded" | "problems"> & { query?: ListQuery }>({
    problems: [],
  });
  // A new `api` may use another language, so the labels are fetched again.
  const described = useRef<{ api: Api; model: ModelView }>(undefined);
  const given = Object.entries({ ...query, ...CELL_SHAPE, limit: PAGE_SIZE, count: query.count ?? "fast" });
  const parameters = new URLSearchParams(
    given.flatMap(([name, value]) => (value ? [[name, String(value)]] : [])),
  );
  const path = `${recordPath(record)}/related/${key}?${parameters}`;

  useEffect(() => {
    const asking = new AbortController();
    const { signal } = asking;
    const known = described.current?.api === api ? described.current.model : undefined;
    Promise.all([
      known?.key === target.key ? known : api<ModelView>("GET", `models/${target.key}`, undefined, signal),
      api<RecordList>("GET", path, undefined, signal),
    ]).then(
      ([model, page]) => {
        described.current = { api, model };
        if (!signal.aborted) setAnswer({ query, loaded: { model, page }, problems: [] });
      },
      (error) => signal.aborted || setAnswer({ query, problems: problemsOf(error) }),
    );
    return () => asking.abort();
    // Each save gives a new `record`, and may have changed what is related to it.
  }, [api, path, query, record, target.key]);

  const { loaded } = answer;
  useLive<RecordList>(
    answer.query === query && loaded ? path : undefined,
    ({ status, body }) =>
      status === 200 && loaded && setAnswer({ ...answer, loaded: { ...loaded, page: body } }),
    { fetched: record },
  );

  return {
    ...answer,
    list: {
      query,
      isLoading: answer.query !== query,
      update: (change) => setQuery({ ...query, cursor: null, ...change }),
    },
    reload: () => setQuery({ ...query }),
  };
}
