import { withParameters } from "../../addresses";

/** The parameters of a list's address that only choose its rows. */
export const ROW_PARAMETERS = ["filter", "search", "sort", "cursor", "count"] as const;
/** Those that change more of its screen. */
export const SCREEN_PARAMETERS = ["asOf", "limit", "columns", "layout"] as const;

export type Parameter = (typeof ROW_PARAMETERS | typeof SCREEN_PARAMETERS)[number];

export interface ListQuery extends Record<Exclude<Parameter, "columns" | "layout">, string | null> {
  /** Only for a list that was given its columns, once they have been changed. */
  columns?: string | null;
  layout?: string | null;
}

export function readQuery(param: (name: string) => string | undefined): ListQuery {
  const names = [...ROW_PARAMETERS, ...SCREEN_PARAMETERS];
  return Object.fromEntries(names.map((name) => [name, param(name) ?? null])) as Required<ListQuery>;
}

export function agreeOn(names: readonly Parameter[], one: ListQuery, other: ListQuery): boolean {
  return names.every((name) => one[name] === other[name]);
}

/** A path of the API with the rows that a query chooses. The same rows always have the same path. */
export function pathOfRows(path: string, { filter, search, sort, cursor, count }: ListQuery): string {
  const bare = withParameters(path, Object.fromEntries(ROW_PARAMETERS.map((name) => [name, null])));
  return withParameters(bare, { filter, search, sort, cursor, count: count === "exact" ? count : "fast" });
}
