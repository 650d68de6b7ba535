import { useEffect, useEffectEvent, useState } from "react";
import type { History, HistoryEntry } from "@/lib/records/history";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import type { Changes } from "@/lib/records/history/version-diffs";
import { recordPath } from "../addresses";
import { useApi } from "../api";
import { type Action, useAction } from "../use-action";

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
  /** Starts again from the newest entry. */
  reload(): Promise<void>;
}

function modelsIn(changes: Changes): string[] {
  return Object.entries(changes).flatMap(([key, change]) => {
    if (key === "_model" && "old" in change) return String(change.old);
    const rows = "changed" in change ? [...change.added, ...change.changed, ...change.removed] : [];
    return rows.flatMap((row) => [row.model, ...modelsIn(row.changes)]);
  });
}

export function useHistory(model: ModelView, record: RecordData): HistoryState {
  const api = useApi();
  const { busy, problems, run } = useAction();
  const start: Loaded = { entries: [], models: [model], version: record.version, next: "" };
  const [state, setState] = useState(start);
  const path = recordPath(record);

  const loadAfter = async ({ entries, models, version, next: cursor }: Loaded): Promise<void> => {
    // Another program's write to a table gives the row a version that no entry has.
    const row = model.table && !cursor ? await api<RecordData>("GET", `${path}?mostLinks=1`) : undefined;
    const { items, next } = await api<History>("GET", `${path}/history${cursor ? `?cursor=${cursor}` : ""}`);
    const mentioned = new Set(items.flatMap(({ changes }) => modelsIn(changes)));
    for (const { key } of models) mentioned.delete(key);
    // A former subtype may be one that the reader cannot see, and the rest is shown without it.
    const views = await Promise.allSettled(
      [...mentioned].map((key) => api<ModelView>("GET", `models/${key}`)),
    );
    setState({
      entries: [...entries, ...items],
      models: [...models, ...views.flatMap((view) => (view.status === "fulfilled" ? view.value : []))],
      version: cursor ? version : ((row ?? items[0])?.version ?? version),
      next,
    });
  };
  const loadMore = (): Promise<void> => run(() => loadAfter(state));
  const loadFirst = useEffectEvent(loadMore);
  useEffect(() => void loadFirst(), []);
  return {
    ...state,
    busy,
    problems,
    loadMore: state.next === null ? undefined : loadMore,
    reload: () => loadAfter({ ...start, models: state.models }),
  };
}
