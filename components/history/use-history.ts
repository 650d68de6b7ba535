import { useEffect, useEffectEvent, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import type { History, HistoryEntry, ValueChange } from "@/lib/records/history";
import type { ModelView } from "@/lib/records/model-view";
import { recordPath } from "../addresses";
import { useApi } from "../api";
import { type Action, useAction } from "../use-action";

export interface HistoryState extends Pick<Action, "busy" | "problems"> {
  entries: HistoryEntry[];
  /** The record's model, and then those that it has been of, whose fields its past may mention. */
  models: ModelView[];
  /** Absent when all has been loaded. */
  loadMore?(): void;
}

export function useHistory(model: ModelView, record: RecordLink): HistoryState {
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [state, setState] = useState({
    entries: [] as HistoryEntry[],
    models: [model],
    next: "" as string | null,
  });
  const loadMore = (): Promise<void> =>
    run(async () => {
      const { items, next } = await api<History>(
        "GET",
        `${recordPath(record)}/history${state.next ? `?cursor=${state.next}` : ""}`,
      );
      const former = new Set(items.map(({ changes }) => (changes._model as ValueChange | undefined)?.old));
      const unknown = model.alternatives.filter(
        ({ key }) => former.has(key) && !state.models.some((known) => known.key === key),
      );
      const views = await Promise.all(unknown.map(({ key }) => api<ModelView>("GET", `models/${key}`)));
      setState({ entries: [...state.entries, ...items], models: [...state.models, ...views], next });
    });
  const loadFirst = useEffectEvent(loadMore);
  useEffect(() => void loadFirst(), []);
  return { ...state, busy, problems, loadMore: state.next === null ? undefined : loadMore };
}
