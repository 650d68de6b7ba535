import { useEffect, useState } from "react";
import { sameJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
import { withParameters } from "../addresses";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";
import { useLiveAll } from "./use-live";

/** The first pages of a `GET` under `/api/v1`, each of which starts at the `next` of the one before. */
export interface Chain {
  path: string;
  /** How many pages to read, if there are as many. */
  wanted: number;
  /** Where the first of them starts. */
  cursor?: string | null;
}

interface ReadOptions<Page> {
  /** A first page that the server has sent with the screen. */
  given?: { path: string; page: Page };
  /** Counts the user's own writes. After each, the pages are read again at once. */
  writes?: number;
  /** The past does not change. */
  isLive?: boolean;
}

interface Shown<Page> {
  /** While others are on their way, these are still the last ones. */
  pages: Page[];
  /** The path and the `writes` with which they were read. Absent until some have been. */
  read?: { path: string; writes: number };
}

export interface LivePages<Page> extends Shown<Page> {
  isLoading: boolean;
  problems: WordedProblem[];
  /** Asks again for a page that could not be read. */
  retry(): void;
}

type Answers<Page> = ReadonlyMap<string, { page?: Page; problems?: WordedProblem[] }>;

/** The paths of a chain's pages, as far as they have been answered. */
function follow({ path, wanted, cursor = null }: Chain, answers: Answers<object>): string[] {
  const paths: string[] = [];
  for (let from = cursor; paths.length < wanted;) {
    const paged = withParameters(path, { cursor: from, ...(from && { count: null }) });
    paths.push(paged);
    from = (answers.get(paged)?.page as { next?: string | null } | undefined)?.next ?? null;
    if (!from) break;
  }
  return paths;
}

/** Fetches the paths that the answers so far lead to, one after another, and watches them. */
function useAnswers<Page>(
  pathsFor: (answers: Answers<Page>) => string[],
  { given, writes = 0, isLive = true }: ReadOptions<Page>,
): { answers: Answers<Page>; retry(): void } {
  const api = useApi();
  const [held, setHeld] = useState<{ writes: number; answers: Answers<Page> }>({
    writes,
    answers: new Map(),
  });
  const answers = new Map(held.writes === writes ? held.answers : []);
  // It is taken only once, since the same path sent again may be older than what has been read since.
  const [taken, setTaken] = useState<string>();
  const isNew = given !== undefined && given.path !== taken;
  if (isNew) {
    setTaken(given.path);
    answers.set(given.path, { page: given.page });
  }
  const paths = pathsFor(answers);
  // An answer that is no longer watched would be out of date when it is next wanted.
  if (isNew || [...held.answers.keys()].some((old) => !answers.has(old) || !paths.includes(old))) {
    setHeld({ writes, answers: new Map([...answers].filter(([old]) => paths.includes(old))) });
  }

  const missing = paths.find((path) => !answers.has(path));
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
    isLive ? paths.filter((path) => answers.has(path)) : [],
    (path, { status, body }) => {
      if (status !== 200) return;
      setHeld((old) =>
        sameJson(old.answers.get(path)?.page, body)
          ? old
          : { ...old, answers: new Map(old.answers).set(path, { page: body }) },
      );
    },
    { fetched: writes },
  );
  return {
    answers,
    retry: () =>
      setHeld((old) => ({ ...old, answers: new Map([...old.answers].filter(([, { page }]) => page)) })),
  };
}

const NOTHING: Shown<never> = { pages: [] };

/**
 * Reads some named chains, and keeps each page up to date. When a page comes to end elsewhere, those after it are read
 * again from there, so that nothing falls between two pages.
 */
export function useLiveChains<Page extends object>(
  chains: ReadonlyMap<string, Chain>,
  options: ReadOptions<Page>,
): (name: string) => LivePages<Page> {
  const { writes = 0 } = options;
  const { answers, retry } = useAnswers<Page>(
    (known) => [...chains.values()].flatMap((chain) => follow(chain, known)),
    options,
  );
  const [shown, setShown] = useState<ReadonlyMap<string, Shown<Page>>>(new Map());
  const latest = new Map(
    [...chains].map(([name, chain]): [string, Shown<Page>] => {
      const [paths, old] = [follow(chain, answers), shown.get(name) ?? NOTHING];
      if (!paths.every((path) => answers.has(path))) return [name, old];
      const pages = paths.flatMap((path) => answers.get(path)?.page ?? []);
      // A read that fails, as without a connection, takes nothing off the screen.
      if (pages.length < paths.length && old.read?.path === chain.path) return [name, old];
      const read = { path: chain.path, writes };
      const isSame = pages.length === old.pages.length && pages.every((page, at) => page === old.pages[at]);
      return [name, isSame && sameJson(old.read, read) ? old : { pages: isSame ? old.pages : pages, read }];
    }),
  );
  if (latest.size !== shown.size || [...latest].some(([name, one]) => one !== shown.get(name))) {
    setShown(latest);
  }

  return (name) => {
    const chain = chains.get(name);
    const paths = chain ? follow(chain, answers) : [];
    return {
      ...(latest.get(name) ?? NOTHING),
      isLoading: paths.some((path) => !answers.has(path)),
      problems: paths.flatMap((path) => answers.get(path)?.problems ?? []),
      retry,
    };
  };
}

/** One chain, or none if there is no path. */
export function useLivePages<Page extends object>(
  path: string | undefined,
  { wanted, cursor, ...options }: Omit<Chain, "path"> & ReadOptions<Page>,
): LivePages<Page> {
  return useLiveChains<Page>(
    new Map(path === undefined ? [] : [["", { path, wanted, cursor }]]),
    options,
  )("");
}
