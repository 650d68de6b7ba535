import { parseAsArrayOf, parseAsBoolean, parseAsString, useQueryStates, type Values } from "nuqs";
import { useEffect, useEffectEvent, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { Duplicates } from "@/lib/records/merge/duplicates";
import type { RecordData } from "@/lib/records/record";
import { problemsOf, queryOf, useApi } from "../api";
import { askAfter } from "../ask-after";

const PARAMETERS = {
  by: parseAsArrayOf(parseAsString).withDefault([]),
  similar: parseAsBoolean.withDefault(false),
  filter: parseAsString,
  search: parseAsString,
  cursor: parseAsString,
};

const GROUPS_PER_PAGE = 20;
const SHOWN_FIELDS = 5;
const PAUSE_MS = 200;

type Query = Values<typeof PARAMETERS>;

export interface Group {
  /** There may be more than `records`. */
  count: number;
  records: RecordData[];
}

interface Page extends Omit<Duplicates, "items"> {
  groups: Group[];
  fields: FieldView[];
}

export interface DuplicateSearch {
  query: Query;
  page?: Page;
  problems: WordedProblem[];
  isLoading: boolean;
  update(change: Partial<Query>): void;
  reload(): void;
  /** Shows a merge without searching again, which takes a while in a large model. */
  noteMerge(kept: RecordData, from: string[]): void;
}

/** The compared fields come first, and then the list's own columns. */
function shownFields({ fields, list }: ModelView, by: string[]): FieldView[] {
  const keys = [...new Set([...by, ...list.columns])].slice(0, Math.max(by.length, SHOWN_FIELDS));
  return keys.flatMap((key) => fields.find((field) => field.key === key) ?? []);
}

export function useDuplicates(model: ModelView): DuplicateSearch {
  const api = useApi();
  const [query, setQuery] = useQueryStates(PARAMETERS);
  const [round, setRound] = useState(0);
  const [answer, setAnswer] = useState<{ to: string; page?: Page; problems: WordedProblem[] }>();
  const { by, similar, ...rest } = query;
  const parameters = queryOf({
    ...rest,
    by: by.join(),
    similar: String(similar),
    limit: String(GROUPS_PER_PAGE),
  });
  const asked = `${round} ${parameters}`;

  const readPage = async (signal: AbortSignal): Promise<Page> => {
    const get = <Answer>(path: string): Promise<Answer> =>
      api("GET", `models/${model.key}/${path}`, undefined, signal);
    const { items, ...found } = await get<Duplicates>(`duplicates?${parameters}`);
    const [ids, fields] = [
      items.flatMap(({ records }) => records.map(({ id }) => id)),
      shownFields(model, by),
    ];
    const list = queryOf({
      filter: `_id in ${JSON.stringify(ids)}`,
      fields: fields.map(({ key }) => key).join(),
      ...{ limit: String(ids.length), excerpt: "200", mostLinks: "5" },
    });
    const rows = ids.length > 0 ? (await get<{ items: RecordData[] }>(`records?${list}`)).items : [];
    const groups = items.map(({ count, records }) => ({
      count,
      records: records.flatMap(({ id }) => rows.find((row) => row.id === id) ?? []),
    }));
    return { ...found, fields, groups: groups.filter(({ records }) => records.length > 1) };
  };
  const load = useEffectEvent(async (signal: AbortSignal) => {
    const outcome = await readPage(signal).then(
      (page) => ({ page, problems: [] }),
      (error: unknown) => ({ problems: problemsOf(error) }),
    );
    if (!signal.aborted) setAnswer({ to: asked, ...outcome });
  });
  useEffect(() => askAfter(PAUSE_MS, (signal) => load(signal)), [asked]);

  const reload = (): void => setRound((last) => last + 1);
  const update = (change: Partial<Query>): void => void setQuery({ cursor: null, ...change });
  return {
    ...{ query, update, reload },
    page: answer?.page,
    problems: answer?.problems ?? [],
    isLoading: answer?.to !== asked,
    noteMerge(kept, from) {
      if (!answer?.page) return;
      const { page } = answer;
      const merged = page.groups.map(({ count, records }) => {
        const left = records.flatMap((one) => (from.includes(one.id) ? [] : one.id === kept.id ? kept : one));
        return { count: count - records.length + left.length, records: left };
      });
      const groups = merged.filter(({ records }) => records.length > 1);
      const total = page.total - merged.filter(({ count }) => count < 2).length;
      setAnswer({ ...answer, page: { ...page, groups, total } });
      if (groups.length === 0 && !page.next) update({});
      // A group may have more records than it showed, and the next page may move up.
      if (
        total > 0 &&
        (groups.length === 0 || merged.some((group) => group.count > 1 && !groups.includes(group)))
      ) {
        reload();
      }
    },
  };
}
