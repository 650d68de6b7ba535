import { useEffect, useState } from "react";
import type { RecordData } from "@/lib/records/record";
import { queryOf, useApi } from "../../api";

const PAUSE_MS = 120;

/** The users whom a mention may mean. They come from the list of users, so nobody is offered whom the writer may not read. */
export function useCandidates(search: string | undefined): { users: RecordData[]; isFresh: boolean } {
  const api = useApi();
  const [found, setFound] = useState<{ search?: string; users: RecordData[] }>({ users: [] });
  useEffect(() => {
    if (search === undefined) return;
    const asking = new AbortController();
    const path = `models/user/records?${queryOf({ search, limit: "6", excerpt: "100", mostLinks: "1" })}`;
    const timer = setTimeout(async () => {
      const list = await api<{ items: RecordData[] }>("GET", path, undefined, asking.signal).catch(
        () => undefined,
      );
      if (!asking.signal.aborted) setFound({ search, users: list?.items ?? [] });
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [api, search]);
  if (search === undefined) return { users: [], isFresh: true };
  return { users: found.users, isFresh: found.search === search };
}
