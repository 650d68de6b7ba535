import { useEffect, useState } from "react";
import type { Found } from "@/lib/records/read/find";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";

const TYPING_PAUSE_MS = 150;

const NOTHING: Found = { items: [], skipped: [] };

interface Answer extends Found {
  search: string;
  error?: string;
}

/** The records that match, or with no search those last opened. The matches stay until the next have arrived. */
export function useFound(search: string): Found & { isLoading: boolean; error?: string } {
  const api = useApi();
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    return askAfter(search ? TYPING_PAUSE_MS : 0, async (signal) => {
      const path = search ? `search?${new URLSearchParams({ search })}` : "recent";
      const found = await api<Partial<Found>>("GET", path, undefined, signal).catch((error) => ({
        error: problemsOf(error)[0]?.message,
      }));
      if (!signal.aborted) setAnswer({ ...NOTHING, ...found, search });
    });
  }, [api, search]);

  if (answer?.search === search) return { ...answer, isLoading: false };
  return { ...NOTHING, items: (search && answer?.search && answer.items) || [], isLoading: true };
}
