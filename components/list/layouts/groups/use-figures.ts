import { limits } from "@/lib/limits";
import type { WordedProblem } from "@/lib/problems";
import type { GroupList, RecordGroup } from "@/lib/records/groups";
import type { Group, Summary } from "@/lib/records/summaries";
import { queryOf } from "../../../api";
import { type Chain, useLiveChains } from "../../../live/use-live-pages";
import type { ListColumn } from "../../columns";
import { totalName, withUsualTotals } from "../../columns/totals";
import { useList } from "../../controller/list-context";
import { bothOf } from "../shared/use-subset";

interface Question {
  by: string;
  period?: string;
  totals: string[];
  /** The filter of one more group, which is counted whole. */
  rest?: string;
}

const REST = "rest";

/** The columns that have a total in each group: those that the user has given one, or else the amounts. */
export function totalledColumns(columns: ListColumn[]): ListColumn[] {
  const chosen = columns.filter(totalName);
  return chosen.length > 0 ? chosen : withUsualTotals(columns).filter(({ total }) => total === "sum");
}

/** A summary has only the largest groups, so where there are many it is narrowed to those of one page. */
function narrowing(groups: RecordGroup[], isOnlyPage: boolean): string {
  const filter = groups.map((group) => group.filter).join(" or ");
  return isOnlyPage || filter.length > limits.formulaLength / 2 ? "true" : filter;
}

/** The counts and totals of some pages of groups, by each group's filter. Groups that are marked as large have none. */
export function useFigures(
  pages: GroupList[],
  { by, period, totals, rest }: Question,
  reading: { writes: number; isLive: boolean },
): { figuresOf(filter: string): Group | undefined; problems: WordedProblem[] } {
  const { model, query, asOf } = useList();
  const summary = (condition: string, grouping?: Record<string, string | undefined>): Chain => {
    const [filter, { search }] = [bothOf(query.filter, condition), query];
    const parameters = queryOf({ filter, search, asOf, totals: totals.join(), ...grouping });
    return { path: `models/${model.key}/summary?${parameters}`, wanted: 1 };
  };
  const chains = new Map<string, Chain>();
  for (const [index, page] of pages.entries()) {
    const hasLarge = page.groups.some(({ moreThan }) => moreThan);
    const counted = page.groups.filter(
      ({ moreThan, items, next }) => !moreThan && (!hasLarge || next || items.length > 0),
    );
    if (counted.length === 0) continue;
    const isOnlyPage = pages.length === 1 && !page.next && !page.rest && !hasLarge;
    chains.set(
      String(index),
      summary(narrowing(counted, isOnlyPage), { by, period, limit: String(limits.pageSize) }),
    );
  }
  if (rest) chains.set(REST, summary(rest));
  const answerOf = useLiveChains<Summary>(chains, reading);
  const answers = [...chains.keys()].map(answerOf);
  const byFilter = new Map(
    answers.flatMap((answer) => answer.pages[0]?.groups ?? []).map((one) => [one.filter, one]),
  );
  return {
    figuresOf: (filter) => (filter === rest ? answerOf(REST).pages[0]?.groups[0] : byFilter.get(filter)),
    problems: answers.flatMap(({ problems }) => problems),
  };
}
