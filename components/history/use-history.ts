import { useEffect, useEffectEvent, useRef, useState } from "react";
import { sameJson } from "@/lib/json";
import type { History, HistoryEntry } from "@/lib/records/history";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import type { Changes } from "@/lib/records/history/version-diffs";
import { recordPath } from "../addresses";
import { useApi } from "../api";
import { useLive } from "../live/use-live";
import { type Action, useAction } from "../use-action";
import { keyOf } from "./entries";

interface Loaded {
  entries: HistoryEntry[];
  /** The record's model, its former subtypes, and the models of its rows. */
  models: ModelView[];
  /** The record's version when its history was loaded. */
  version: number;
  next: string | null;
}

export interface HistoryState extends Omit<Loaded, "next">, Pick<Action, "busy" | "problems"> {
  /** Absent when all has been loaded. */
  loadMore?(): void;
  /** Fetches the newest entries, and gives the record's version. */
  reload(): Promise<number>;
}

function modelsIn(changes: Changes): string[] {
  return Object.entries(changes).flatMap(([key, change]) => {
    if (key === "_model" && "old" in change) return String(change.old);
    const rows = "changed" in change ? [...change.added, ...change.changed, ...change.removed] : [];
    return rows.flatMap((row) => [row.model, ...modelsIn(row.changes)]);
  });
}

/** The older entries that are shown stay, unless so much has happened that there would be a gap before them. */
function withNewest(old: Loaded, { items, next }: History): Pick<Loaded, "entries" | "next"> {
  const last = items.at(-1);
  const end = last && next ? old.entries.findIndex((entry) => keyOf(entry) === keyOf(last)) : -1;
  return end < 0
    ? { entries: items, next }
    : { entries: [...items, ...old.entries.slice(end + 1)], next: old.next };
}

export function useHistory(model: ModelView, record: RecordData): HistoryState {
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [state, setState] = useState<Loaded>({
    entries: [],
    models: [model],
    version: record.version,
    next: "",
  });
  const path = recordPath(record);

  const fetchPage = async (cursor?: string): Promise<History> => {
    const page = await api<History>("GET", `${path}/history${cursor ? `?cursor=${cursor}` : ""}`);
    const mentioned = new Set(page.items.flatMap(({ changes }) => modelsIn(changes)));
    for (const { key } of state.models) mentioned.delete(key);
    // A former subtype may be one that the reader cannot see, and the rest is shown without it.
    const views = await Promise.allSettled(
      [...mentioned].map((key) => api<ModelView>("GET", `models/${key}`)),
    );
    const found = views.flatMap((view) => (view.status === "fulfilled" ? view.value : []));
    setState((old) => ({ ...old, models: [...old.models, ...found] }));
    return page;
  };
  const reloads = useRef(0);
  const reload = async (): Promise<number> => {
    const number = (reloads.current += 1);
    // Another program's write to a table gives the row a version that no entry has.
    const row = model.table && (await api<RecordData>("GET", `${path}?mostLinks=1`));
    const page = await fetchPage();
    const { version } = row ?? page.items[0] ?? record;
    if (number === reloads.current) setState((old) => ({ ...old, ...withNewest(old, page), version }));
    return version;
  };
  const loadOlder = async (cursor: string): Promise<void> => {
    const { items, next } = await fetchPage(cursor);
    setState((old) => (old.next === cursor ? { ...old, entries: [...old.entries, ...items], next } : old));
  };

  const refresh = useEffectEvent(() => run(reload));
  useEffect(() => void refresh(), [record.version]);
  useLive<History>(`${path}/history?limit=1`, ({ status, body }) => {
    if (status === 200 && !sameJson(body.items[0], state.entries[0])) void run(reload);
  });
  const { next } = state;
  return {
    ...state,
    ...{ busy, problems, reload },
    loadMore: next === null ? undefined : () => run(() => (next ? loadOlder(next) : reload())),
  };
}
