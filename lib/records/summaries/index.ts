import type { Actor } from "../../access/actor";
import { withReplica } from "../../db/replica";
import type { Context } from "../../query/context";
import { ALL, REST } from "../../query/groups";
import { rethrowTableError } from "../adopted/errors";
import { readingAsOf } from "../context";
import { type Figures, figuresIn } from "./figures";
import { anyFilter } from "./filters";
import { checkRequest, type SummaryRequest } from "./request";
import { type Table, tabulate } from "./tabulate";

/** Counts and totals of a list, whole or in groups: what facets, footers and lanes show. */

export type { SummaryRequest };

export interface Group extends Figures {
  /** As it stands in a record, or the first day of a period. Null for the records that have none. */
  value: unknown;
  /** The same for `split`, if one was asked for. */
  split?: unknown;
  /** The formula that picks the group's records out of the list. */
  filter: string;
}

export interface Summary {
  /** Periods in order of time, and other groups largest first. */
  groups: Group[];
  /** There are smaller groups, or earlier periods. */
  more: boolean;
  /** Those together, with each record once. */
  other?: Figures & { filter: string | null };
}

function groupsIn({ sides: [down, across], at }: Table): Group[] {
  return (down?.members ?? []).flatMap(({ place, value, filter }) =>
    (across?.members ?? [undefined]).flatMap((part) => {
      const figures = at(place, part?.place ?? ALL);
      const split = part && { split: part.value, filter: `${filter} and ${part.filter}` };
      return figures ? { value, filter, ...split, ...figures } : [];
    }),
  );
}

async function summarizeIn(context: Context, modelKey: string, request: SummaryRequest): Promise<Summary> {
  const checked = await checkRequest(context, modelKey, request);
  const table = await tabulate(context, checked);
  if (checked.axes.length === 0) {
    const figures = table.at(ALL, ALL) ?? figuresIn([], checked.totals);
    return { groups: [{ value: null, filter: "true", ...figures }], more: false };
  }
  const rest = table.at(REST, REST);
  const filter = anyFilter(table.sides.flatMap(({ other }) => (other ? [other.filter] : [])));
  return { groups: groupsIn(table), more: rest !== undefined, ...(rest && { other: { filter, ...rest } }) };
}

export async function summarize(
  actor: Actor,
  modelKey: string,
  request: SummaryRequest = {},
): Promise<Summary> {
  const context = await withReplica(await readingAsOf(actor, request.asOf));
  return summarizeIn(context, modelKey, request).catch(rethrowTableError);
}
