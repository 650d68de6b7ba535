import { useRouter } from "next/navigation";
import { useMemo, useRef, useState } from "react";
import type { ColumnLayout } from "@/lib/records/column-layout";
import type { ModelView } from "@/lib/records/model-view";
import { problemsOf, useApi } from "../api";
import { errorToast } from "../ui/toast";
import { arrangeColumns, type ListColumn, toLayout } from "./columns";

const SAVE_PAUSE_MS = 200;

export interface Columns {
  all: ListColumn[];
  /** An empty list goes back to the model's own columns. */
  arrange(columns: ListColumn[]): void;
}

/** The user's arrangement of a list, which shows at once and is saved a moment later. */
export function useColumns(model: ModelView, saved: ColumnLayout): Columns {
  const api = useApi();
  const router = useRouter();
  const [layout, setLayout] = useState(saved);
  const timer = useRef<number>(undefined);
  const all = useMemo(() => arrangeColumns(model, layout), [model, layout]);
  return {
    all,
    arrange(columns) {
      const arranged = toLayout(columns);
      setLayout(arranged);
      clearTimeout(timer.current);
      timer.current = window.setTimeout(() => {
        // A column that has just been shown has no values until the page is fetched again.
        api("PUT", `models/${model.key}/columns`, arranged).then(
          () => router.refresh(),
          (error) => errorToast(problemsOf(error)[0]?.message ?? ""),
        );
      }, SAVE_PAUSE_MS);
    },
  };
}
