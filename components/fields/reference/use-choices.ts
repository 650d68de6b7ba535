import { useEffect, useEffectEvent, useState } from "react";
import { limits } from "@/lib/limits";
import type { RecordLink } from "@/lib/problems";
import { problemsOf } from "../../api";
import { askAfter } from "../../ask-after";
import type { Picker } from "../field-ui";

const TYPING_PAUSE_MS = 150;

interface Loaded {
  search: string;
  cursor?: string;
  items: RecordLink[];
  next: string | null;
  error?: string;
}

export interface Choices {
  items: RecordLink[];
  isLoading: boolean;
  hasMore: boolean;
  error?: string;
  loadMore(): void;
}

/** Pasted text may be too long for a search, or contain characters that PostgreSQL cannot store. */
function searchFor(typed: string): string {
  return typed.slice(0, limits.searchLength).replace(/[\p{Cc}\p{Cs}]/gu, " ");
}

/** Loads choices while a picker is open: at once, again as one types, and page by page on request. A new `source` means that they have changed. */
export function useChoices(
  picker: Picker | undefined,
  isOpen: boolean,
  search: string,
  source?: unknown,
): Choices {
  const [loaded, setLoaded] = useState<Loaded>();
  const [more, setMore] = useState<{ search: string; cursor: string; source: unknown }>();
  // The form may change before the picker opens again, and its choices with it.
  if (!isOpen && loaded) setLoaded(undefined);
  if (more && (!isOpen || more.search !== search || more.source !== source)) setMore(undefined);
  const cursor = more?.search === search ? more.cursor : undefined;

  const load = useEffectEvent(async (signal: AbortSignal) => {
    const page = await picker
      ?.load(searchFor(search), cursor, signal)
      .catch((error) => ({ items: [], next: null, error: problemsOf(error)[0]?.message }));
    if (!page || signal.aborted) return;
    setLoaded((before) => ({
      ...page,
      search,
      cursor,
      items: [...((cursor && before?.items) || []), ...page.items],
    }));
  });
  useEffect(() => {
    if (!isOpen) return;
    return askAfter(search && !cursor ? TYPING_PAUSE_MS : 0, load);
  }, [isOpen, search, cursor, source]);

  const isLoading = loaded?.search !== search || loaded.cursor !== cursor;
  return {
    items: loaded?.items ?? [],
    isLoading,
    hasMore: Boolean(loaded?.next),
    error: loaded?.error,
    loadMore: () => !isLoading && loaded.next && setMore({ search, cursor: loaded.next, source }),
  };
}
