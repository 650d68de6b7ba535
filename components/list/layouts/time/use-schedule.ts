import { useMemo } from "react";
import { kindOf } from "@/lib/fields/traits";
import { settingOf } from "@/lib/models/layouts";
import type { WordedProblem } from "@/lib/problems";
import type { Calendar } from "@/lib/records/calendar";
import type { RowValue } from "@/lib/records/calendar/rows";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData } from "@/lib/records/record";
import { queryOf } from "../../../api";
import { takesInput } from "../../../form/state/allowed";
import { useLivePages } from "../../../live/use-live-pages";
import { useViewerLocale } from "../../../locale";
import { withTypes } from "../../columns";
import { useList } from "../../controller/list-context";
import { type Moves, useMoves, withMoved } from "../shared/use-moves";
import { listParameters } from "../shared/use-subset";
import { type Dating, type Kinds, type Span, spanOf, valuesAt } from "./spans";
import { DAY, dayAt } from "./wall-clock";

/** A record, and the time that it takes. */
export interface Entry {
  record: RecordData;
  span: Span;
}

export interface ScheduleRequest {
  shown: Span;
  perDay: number;
  /** For a layout with `by`. Nothing is read until they are known. */
  rows?: RowValue[];
}

/** The records of the days that a calendar or a timeline shows. */
export interface Schedule {
  shown: Span;
  fields: { start?: FieldView; end?: FieldView; by?: FieldView };
  dating: Dating & Kinds;
  /** Whether it can be placed by the hour. */
  hasTimes: boolean;
  /** With the user's moves. While others are on their way, these are still the last ones. */
  entries: Entry[];
  /** As they were read, and so as `counts` has them. */
  fetched: Entry[];
  moved: RecordData[];
  /** Absent while they are those of another period or filter. */
  counts?: Calendar;
  undated?: Calendar["undated"];
  moves: Moves;
  isLoading: boolean;
  problems: WordedProblem[];
  retry(): void;
  /** The form for a new record on a day, if the user may add one there. */
  addressToAdd(day: number, time?: number, row?: RowValue): string | undefined;
}

const hasTime = (field?: FieldView): boolean => field !== undefined && kindOf(field.valueType) === "datetime";

export function useSchedule({ shown, perDay, rows }: ScheduleRequest): Schedule {
  const list = useList();
  const { model, layout, asOf } = list;
  const { timeZone } = useViewerLocale();
  const moves = useMoves();
  const [start, end, by] = (["start", "end", "by"] as const).map((name) =>
    model.fields.find(({ key }) => key === settingOf(layout, name)),
  );
  const query = queryOf({
    ...listParameters(list, {}),
    ...{ sort: undefined, start: start?.key, end: end?.key, by: by?.key, rows: by && JSON.stringify(rows) },
    ...{ from: dayAt(shown.from), days: String((shown.to - shown.from) / DAY), perDay: String(perDay) },
  });
  const path = by && !rows?.length ? undefined : `models/${model.key}/calendar?${query}`;
  const { pages, read, isLoading, problems, retry } = useLivePages<Calendar>(path, {
    wanted: 1,
    writes: moves.writes,
    isLive: asOf === undefined,
  });
  const [calendar] = pages;
  const { inclusiveEnd = false, openEnded = false } = calendar ?? {};
  const dating = useMemo(
    () => ({
      ...{ start: start?.key ?? "", end: end?.key, timeZone, inclusiveEnd, openEnded },
      ...{ startHasTime: hasTime(start), endHasTime: hasTime(end) },
    }),
    [start, end, timeZone, inclusiveEnd, openEnded],
  );
  const fetched = useMemo(
    () => entriesOf(withTypes(model, calendar?.items ?? []), dating),
    [model, calendar, dating],
  );
  const moved = moves.since(read?.writes ?? 0);
  const records = withMoved(
    fetched.map(({ record }) => record),
    moved,
    () => true,
  );
  const creatable = model.family.find(({ abstract, actions }) => !abstract && actions.includes("create"));
  return {
    ...{ shown, dating, fetched, moved, moves, isLoading, problems, retry },
    fields: { start, end, by },
    hasTimes: dating.startHasTime && (!end || dating.endHasTime),
    entries: moved.length > 0 ? entriesOf(records, dating) : fetched,
    counts: read?.path === path ? calendar : undefined,
    undated: calendar?.undated,
    addressToAdd(day, time, row) {
      // Until the first answer, it is not known how an end is meant.
      if (!calendar || asOf || !creatable || !start || !takesInput(start, undefined)) return undefined;
      const values = { ...valuesAt(day, time, dating), ...(by && { [by.key]: row?.toString() }) };
      return `/m/${creatable.key}/new?${queryOf(values)}`;
    },
  };
}

export function entriesOf(records: RecordData[], dating: Dating): Entry[] {
  return records.flatMap((record) => {
    const span = spanOf(record.values, dating);
    return span ? { record, span } : [];
  });
}
