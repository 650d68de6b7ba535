import { useMemo, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Count, CountMode } from "@/lib/query/count";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { queryOf } from "../../../api";
import { useLivePages } from "../../../live/use-live-pages";
import { CELL_SHAPE, TYPE_KEY, visibleKeys, withTypes } from "../../columns";
import { useList } from "../../controller/list-context";
import type { ListController } from "../../controller/use-list-controller";
import { type Moves, withMoved } from "./use-moves";

export interface SubsetOptions {
  /** The keys of the fields to fetch beside the list's visible columns. */
  fields?: string[];
  /** In place of the list's. */
  sort?: string;
  /** The size of a page. */
  limit?: number;
  count?: CountMode;
  /** Leaves out the list's own filter and search. */
  isUnfiltered?: boolean;
  /** Its moves show at once, and the records are read again after each. */
  moves?: Moves;
  /** Whether a moved record belongs here, by its new values. Without it, each stays in the subset that it was in. */
  holds?(record: RecordData): boolean;
}

export interface Subset {
  /** While others are on their way, these are still the last ones. */
  records: RecordData[];
  /** Only if it was asked for. */
  count?: Count;
  hasMore: boolean;
  /** Adds a page, or asks again for one that could not be read. */
  loadMore(): void;
  /** A read is on its way, as after each move. */
  isLoading: boolean;
  /** The records are those of this condition and of the list as it is now. */
  isLoaded: boolean;
  problems: WordedProblem[];
}

/** A filter that is wrong by itself, such as `a) or (b`, never gets here: the list shows its problems instead. */
export function bothOf(filter: string | null, condition: string): string {
  return filter?.trim() ? `(${filter}) and (${condition})` : condition;
}

/** The parameters by which the API gives a list's records. */
export function listParameters(
  { query, columns, asOf }: ListController,
  { fields = [], sort, limit, isUnfiltered }: SubsetOptions,
): Record<string, string | null | undefined> {
  const keys = new Set([...visibleKeys(columns.all), ...fields].filter((key) => key !== TYPE_KEY));
  return {
    ...(!isUnfiltered && { filter: query.filter, search: query.search }),
    asOf,
    sort: sort ?? query.sort,
    // An empty parameter is left out, which would fetch every field.
    fields: [...keys].sort().join() || ",",
    limit: limit?.toString(),
    excerpt: String(CELL_SHAPE.excerpt),
    mostLinks: String(CELL_SHAPE.mostLinks),
  };
}

/** The path of the list's records that also match a condition. */
export function subsetPath(list: ListController, condition: string, options: SubsetOptions): string {
  const { filter = null, ...rest } = listParameters(list, options);
  const query = queryOf({ ...rest, filter: bothOf(filter, condition), count: options.count });
  return `models/${list.model.key}/records?${query}`;
}

/**
 * The records of the list that also match a condition, a page at a time, and kept up to date. With no condition, it
 * reads nothing.
 */
export function useSubset(condition: string | undefined, options: SubsetOptions = {}): Subset {
  const list = useList();
  const { model, asOf } = list;
  const { moves, holds } = options;
  const path = condition === undefined ? undefined : subsetPath(list, condition, options);
  const [asked, setAsked] = useState({ path, wanted: 1 });
  if (asked.path !== path) setAsked({ path, wanted: 1 });
  const { pages, read, isLoading, problems, retry } = useLivePages<RecordList>(path, {
    wanted: asked.wanted,
    writes: moves?.writes,
    isLive: asOf === undefined,
  });
  const records = useMemo(
    () => withTypes(model, distinct(pages.flatMap(({ items }) => items))),
    [model, pages],
  );
  return {
    records: moves && read ? withMoved(records, moves.since(read.writes), holds) : records,
    count: pages[0]?.count,
    hasMore: Boolean(pages.at(-1)?.next),
    loadMore: () => (problems.length > 0 ? retry() : setAsked({ path, wanted: pages.length + 1 })),
    isLoaded: path !== undefined && read?.path === path,
    ...{ isLoading, problems },
  };
}

/** Pages are brought up to date one by one, so for a moment two may have the same record. */
export function distinct(records: RecordData[]): RecordData[] {
  return [...new Map(records.map((record) => [record.id, record])).values()];
}
