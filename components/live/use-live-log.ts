import { useState } from "react";
import { withParameters } from "../addresses";
import { useApi } from "../api";
import { type Action, useAction } from "../use-action";
import { useLive } from "./use-live";

interface Page {
  items: { id: string }[];
  next: string | null;
}

export interface LiveLog<Body> extends Pick<Action, "busy" | "problems" | "run"> {
  /** The first page, with the older items that have been loaded. */
  log?: Body;
  /** Shows the result of a write at once, and has the first page read again. */
  change(edit: (log: Body) => Body): void;
  /** Without a first page, it fetches that. */
  loadMore(): void;
}

/** The older items stay, unless so many new ones have come that there would be a gap before them. */
function withNewest<Body extends Page>(old: Body | undefined, first: Body): Body {
  const end = first.next ? (old?.items.findIndex(({ id }) => id === first.next) ?? -1) : -1;
  return old && end >= 0 && end < old.items.length - 1
    ? { ...first, items: [...first.items, ...old.items.slice(end + 1)], next: old.next }
    : first;
}

/** A list that grows at its top, and whose cursor is the id of its last item. */
export function useLiveLog<Body extends Page>(path: string, given?: Body): LiveLog<Body> {
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [log, setLog] = useState(given);
  const [writes, setWrites] = useState(0);
  useLive<Body>(path, ({ status, body }) => status === 200 && setLog((old) => withNewest(old, body)), {
    fetched: writes,
    isUrgent: writes > 0,
  });
  return {
    ...{ log, busy, problems, run },
    change(edit) {
      setLog((old) => old && edit(old));
      setWrites((count) => count + 1);
    },
    loadMore: () =>
      run(async () => {
        const cursor = log?.next;
        const page = await api<Body>("GET", cursor ? withParameters(path, { cursor }) : path);
        setLog((old) => {
          if (!old || !cursor) return old ?? page;
          return old.next === cursor
            ? { ...old, items: [...old.items, ...page.items], next: page.next }
            : old;
        });
      }),
  };
}
