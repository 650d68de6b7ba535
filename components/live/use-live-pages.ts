import { useEffect, useState } from "react";
import { sameJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
import { withParameters } from "../addresses";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";
import { useLiveAll } from "./use-live";

interface Paged {
  next: string | null;
}

interface PagesOptions {
  /** How many pages to read, if there are as many. */
  wanted: number;
  /** Where the first of them starts. */
  cursor?: string | null;
  /** Counts the user's own writes. After each, the pages are read again at once. */
  writes?: number;
  /** The past does not change. */
  isLive?: boolean;
}

export interface LivePages<Page> {
  /** While others are on their way, these are still the last ones. */
  pages: Page[];
  /** The path and the `writes` with which they were read. Absent until some have been. */
  read?: { path: string; writes: number };
  isLoading: boolean;
  problems: WordedProblem[];
  /** Asks again for a page that could not be read. */
  retry(): void;
}

type Answer<Page> = { page: Page; problems?: undefined } | { page?: undefined; problems: WordedProblem[] };

/** The paths of the pages, each from the `next` of the one before, as far as they have been answered. */
function follow<Page extends Paged>(
  path: string,
  { wanted, cursor = null }: PagesOptions,
  answers: ReadonlyMap<string, Answer<Page>>,
): string[] {
  const paths: string[] = [];
  for (let from = cursor; paths.length < wanted;) {
    const paged = withParameters(path, { cursor: from, ...(from && { count: null }) });
    paths.push(paged);
    from = answers.get(paged)?.page?.next ?? null;
    if (!from) break;
  }
  return paths;
}

/**
 * Reads the first pages of a `GET` under `/api/v1`, and keeps each up to date. When a page comes to end elsewhere, those
 * after it are read again from there, so that nothing falls between two pages or is on both.
 */
export function useLivePages<Page extends Paged>(
  path: string | undefined,
  options: PagesOptions,
): LivePages<Page> {
  const { writes = 0, isLive = true } = options;
  const api = useApi();
  const [held, setHeld] = useState({ writes, answers: new Map<string, Answer<Page>>() });
  const answers = held.writes === writes ? held.answers : new Map<string, Answer<Page>>();
  const paths = path === undefined ? [] : follow(path, options, answers);
  // An answer that is no longer watched would be out of date when it is next wanted.
  if ([...held.answers.keys()].some((old) => !answers.has(old) || !paths.includes(old))) {
    setHeld({ writes, answers: new Map([...answers].filter(([old]) => paths.includes(old))) });
  }

  const missing = paths.find((paged) => !answers.has(paged));
  useEffect(() => {
    if (missing === undefined) return;
    return askAfter(0, async (signal) => {
      const answer = await api<Page>("GET", missing, undefined, signal).then(
        (page) => ({ page }),
        (error) => ({ problems: problemsOf(error) }),
      );
      if (signal.aborted) return;
      setHeld((old) => ({
        writes,
        answers: new Map(old.writes === writes ? old.answers : []).set(missing, answer),
      }));
    });
  }, [api, missing, writes]);

  useLiveAll<Page>(
    isLive ? paths.filter((paged) => answers.has(paged)) : [],
    (paged, { status, body }) => {
      if (status !== 200) return;
      setHeld((old) =>
        sameJson(old.answers.get(paged)?.page, body)
          ? old
          : { ...old, answers: new Map(old.answers).set(paged, { page: body }) },
      );
    },
    { fetched: writes },
  );

  const pages = paths.flatMap((paged) => answers.get(paged)?.page ?? []);
  const [shown, setShown] = useState<Pick<LivePages<Page>, "pages" | "read">>({ pages: [] });
  const isShown =
    shown.read?.path === path &&
    (path === undefined || shown.read?.writes === writes) &&
    pages.length === shown.pages.length &&
    pages.every((page, index) => page === shown.pages[index]);
  if (missing === undefined && !isShown) {
    setShown({ pages, read: path === undefined ? undefined : { path, writes } });
  }
  return {
    ...shown,
    isLoading: missing !== undefined,
    problems: paths.flatMap((paged) => answers.get(paged)?.problems ?? []),
    retry: () =>
      setHeld((old) => ({ ...old, answers: new Map([...old.answers].filter(([, { page }]) => page)) })),
  };
}
