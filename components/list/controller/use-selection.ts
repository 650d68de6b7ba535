import { useState } from "react";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import type { ListQuery } from "./use-list-query";

/** Either the ticked records, or the unticked ones among all that match. */
export type Ticked = { ids: string[]; except?: undefined } | { ids?: undefined; except: string[] };

export interface Selection {
  ticked: Ticked;
  /** Undefined if it takes in all that match, and the list has not counted them. */
  count?: number;
  /** The ticked rows of this page. */
  records: RecordData[];
  isWholePage: boolean;
  hasOtherPages: boolean;
  has(record: RecordData): boolean;
  /** With `asRange`, does the same to all the rows back to the one that was ticked last. */
  toggle(index: number, asRange?: boolean): void;
  tick(...indexes: number[]): void;
  /** Ticks the page, or if that is ticked already, everything that matches. */
  widen(): void;
  clear(): void;
}

interface Ticks {
  /** Whether a row starts out ticked, on every page. */
  isAll: boolean;
  /** The ids of the rows that are otherwise. */
  toggled: ReadonlySet<string>;
  /** The row that was ticked last, where a range starts. Its index may change with others' saves. */
  lastId?: string;
}

const NONE: Ticks = { isAll: false, toggled: new Set() };
const ALL: Ticks = { isAll: true, toggled: new Set() };

/** Single ticks are dropped with their page, so that none is out of sight. "All" lasts until other records match. */
export function useSelection(page: RecordList | undefined, query: ListQuery): Selection {
  const [ticks, setTicks] = useState(NONE);
  const { isAll, toggled } = ticks;
  const matching = JSON.stringify([query.filter, query.search, query.asOf]);
  const paging = JSON.stringify([query.cursor, query.sort]);
  const [before, setBefore] = useState({ matching, paging });
  if (matching !== before.matching || paging !== before.paging) {
    setBefore({ matching, paging });
    setTicks(isAll && matching === before.matching ? { isAll, toggled } : NONE);
  }

  const rows = page?.items ?? [];
  const has = ({ id }: RecordData): boolean => isAll !== toggled.has(id);
  const records = rows.filter(has);
  // A view may hold the same row twice.
  const ids = [...new Set(records.map(({ id }) => id))];
  const total = page?.count?.exact ? page.count.value : undefined;
  const isWholePage = records.length > 0 && records.length === rows.length;
  const hasOtherPages = Boolean(page?.next || page?.previous);
  const set = (changed: RecordData[], isTicked: boolean, lastIndex = -1): void => {
    const next = new Set(isAll ? toggled : ids);
    for (const { id } of changed) {
      if (isTicked === isAll) next.delete(id);
      else next.add(id);
    }
    setTicks(isAll && next.size === total ? NONE : { isAll, toggled: next, lastId: rows[lastIndex]?.id });
  };
  return {
    ...{ records, isWholePage, hasOtherPages, has },
    ticked: isAll ? { except: [...toggled] } : { ids },
    count: isAll ? total && total - toggled.size : ids.length,
    toggle(index, asRange) {
      const last = rows.findIndex(({ id }) => id === ticks.lastId);
      const [row, from] = [rows[index], asRange && last >= 0 ? last : index];
      if (row) set(rows.slice(Math.min(from, index), Math.max(from, index) + 1), !has(row), index);
    },
    tick: (...indexes) =>
      set(
        indexes.flatMap((index) => rows[index] ?? []),
        true,
        indexes.at(-1),
      ),
    widen: () => (isWholePage && hasOtherPages ? setTicks(ALL) : set(rows, true)),
    clear: () => setTicks(NONE),
  };
}
