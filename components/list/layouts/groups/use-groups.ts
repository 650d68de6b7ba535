import { useState } from "react";
import { digitsOf } from "@/lib/json";
import type { Reference, WordedProblem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordGroup } from "@/lib/records/groups";
import type { RecordList } from "@/lib/records/read";
import { type RecordData, valueOf } from "@/lib/records/record";
import type { Group } from "@/lib/records/summaries";
import type { Setter } from "@/lib/workflows/actions/setters";
import { type Chain, useLiveChains, useLivePages } from "../../../live/use-live-pages";
import { withTypes } from "../../columns";
import { useList } from "../../controller/list-context";
import { type Moves, withMoved } from "../shared/use-moves";
import { distinct, subsetPath } from "../shared/use-subset";
import type { GroupsPage } from "./load-groups";
import { useFigures } from "./use-figures";

/** What can be read further: a group's records, or the groups themselves. */
export interface Continued {
  hasMore: boolean;
  isLoading: boolean;
  problems: WordedProblem[];
  /** Adds a page, or asks again for one that could not be read. */
  loadMore(): void;
}

export interface ShownGroup extends Continued {
  filter: string;
  /** Undefined for the group of the records that belong to no other. */
  value: unknown;
  records: RecordData[];
  /** Absent until the records have been counted, unless they are all here. */
  count?: number;
  /** It is too large to be counted unless the user asks, and has more records than this. */
  moreThan?: number;
  figures?: Group;
}

export interface Groups extends Continued {
  groups: ShownGroup[];
  setters: Setter[];
  /** False while those of another filter or sort are still shown. */
  isLoaded: boolean;
  /** Why there are no counts or totals. */
  figureProblems: WordedProblem[];
}

const FURTHER_RECORDS = 50;

/** What tells one value of a field from another. */
export function keyOf(value: unknown): string | null {
  if (value === null || value === undefined || value === "") return null;
  return digitsOf(value) ?? (typeof value === "object" ? (value as Reference).id : String(value));
}

/** The screen is fetched again after the user's own write, as in the panel or by a bulk change, and so are the groups. */
function useRereading(moves: Moves): void {
  const { fetched, query, panel } = useList();
  const address = JSON.stringify([query, panel.openId]);
  const [before, setBefore] = useState({ fetched, address });
  if (before.fetched === fetched) return;
  setBefore({ fetched, address });
  if (before.address === address) moves.noteWrite();
}

/** The list in groups by a field. A page of groups comes with their first records, and counts follow it. */
export function useGroups(field: FieldView, totals: string[], moves: Moves): Groups {
  const list = useList();
  const { model, asOf, groups: given } = list;
  useRereading(moves);
  const reading = { writes: moves.writes, isLive: asOf === undefined };
  const path = given?.path;
  const period = new URLSearchParams(path?.split("?")[1]).get("period") ?? undefined;
  const fields = [field.key];

  const atFirst = { path, pages: 1, byGroup: new Map<string, number>() };
  const [wanted, setWanted] = useState(atFirst);
  if (wanted.path !== path) setWanted(atFirst);
  const first = useLivePages<GroupsPage>(path, { wanted: wanted.pages, given, ...reading });
  // While the list is loading, its address is ahead of these groups.
  const isLoaded = first.read?.path === path && !list.isLoading;
  const found = [
    ...new Map(first.pages.flatMap(({ groups }) => groups).map((one) => [one.filter, one])).values(),
  ];
  const hasMore = Boolean(first.pages.at(-1)?.next);
  const rest = hasMore ? undefined : first.pages[0]?.rest;

  const chains = new Map<string, Chain>();
  const chain = (filter: string, pages: number, cursor?: string): unknown =>
    isLoaded &&
    pages > 0 &&
    chains.set(filter, {
      path: subsetPath(list, filter, { fields, limit: FURTHER_RECORDS }),
      wanted: pages,
      cursor,
    });
  for (const { filter, next } of found) if (next) chain(filter, wanted.byGroup.get(filter) ?? 0, next);
  if (rest) chain(rest, wanted.byGroup.get(rest) ?? 1);
  const furtherOf = useLiveChains<RecordList>(chains, reading);

  const strays = rest === undefined ? undefined : furtherOf(rest);
  const hasStrays = strays && (strays.problems.length > 0 || Boolean(strays.pages[0]?.items.length));
  const { figuresOf, problems: figureProblems } = useFigures(
    isLoaded ? first.pages : [],
    { by: field.key, period, totals, rest: hasStrays ? rest : undefined },
    reading,
  );

  const others: RecordGroup[] =
    rest && hasStrays ? [{ filter: rest, value: undefined, items: [], next: null }] : [];
  const groups = [...found, ...others].map(({ filter, value, items, next, moreThan }): ShownGroup => {
    const { pages, read, isLoading, problems, retry } = furtherOf(filter);
    const readAt = Math.min(first.read?.writes ?? 0, read?.writes ?? Infinity);
    const records = withMoved(
      withTypes(model, distinct([...items, ...pages.flatMap((page) => page.items)])),
      moves.since(readAt),
      ({ values }) => value !== undefined && keyOf(valueOf(values, field.key)) === keyOf(value),
    );
    const goesOn = Boolean((pages.at(-1) ?? { next }).next);
    const figures = figuresOf(filter);
    const readNext = (): void =>
      setWanted((old) => ({ ...old, byGroup: new Map(old.byGroup).set(filter, pages.length + 1) }));
    return {
      ...{ filter, value, records, figures, isLoading, problems },
      count: goesOn ? figures?.count : records.length,
      moreThan: goesOn ? moreThan : undefined,
      hasMore: goesOn,
      loadMore: problems.length > 0 ? retry : readNext,
    };
  });

  return {
    ...{ groups, hasMore, isLoaded, figureProblems },
    setters: first.pages[0]?.setters ?? [],
    isLoading: first.isLoading,
    problems: first.problems,
    loadMore: () =>
      first.problems.length > 0
        ? first.retry()
        : setWanted((old) => ({ ...old, pages: first.pages.length + 1 })),
  };
}
