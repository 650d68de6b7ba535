import { useState } from "react";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import type { ListQuery } from "./use-list-query";

export interface Selection {
  /** The ticked rows of this page. */
  records: RecordData[];
  /** It goes on beyond the page, to every record that matches. */
  isAll: boolean;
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
  ids: ReadonlySet<string>;
  isAll?: boolean;
  lastIndex?: number;
}

const NONE: Ticks = { ids: new Set() };

/** Ticks are dropped with the page or the query that they were made on, so that none is ever out of sight. */
export function useSelection(page: RecordList | undefined, query: ListQuery): Selection {
  const [ticks, setTicks] = useState(NONE);
  const place = JSON.stringify([query.filter, query.search, query.asOf, query.cursor, query.sort]);
  const [placeBefore, setPlaceBefore] = useState(place);
  if (place !== placeBefore) {
    setPlaceBefore(place);
    setTicks(NONE);
  }

  const rows = page?.items ?? [];
  const { ids, isAll = false } = ticks;
  const has = ({ id }: RecordData): boolean => isAll || ids.has(id);
  const records = rows.filter(has);
  const isWholePage = records.length > 0 && records.length === rows.length;
  const hasOtherPages = Boolean(page?.next || page?.previous);
  const set = (changed: RecordData[], isTicked: boolean, lastIndex?: number): void => {
    const kept = isTicked
      ? [...records, ...changed]
      : records.filter((record) => !changed.some(({ id }) => id === record.id));
    setTicks({ ids: new Set(kept.map(({ id }) => id)), lastIndex });
  };
  return {
    ...{ records, isAll, isWholePage, hasOtherPages, has },
    toggle(index, asRange) {
      const [row, from] = [rows[index], asRange ? (ticks.lastIndex ?? index) : index];
      if (row) set(rows.slice(Math.min(from, index), Math.max(from, index) + 1), !has(row), index);
    },
    tick: (...indexes) =>
      set(
        indexes.flatMap((index) => rows[index] ?? []),
        true,
        indexes.at(-1),
      ),
    widen: () => (isWholePage && hasOtherPages ? setTicks({ ids, isAll: true }) : set(rows, true)),
    clear: () => setTicks(NONE),
  };
}
