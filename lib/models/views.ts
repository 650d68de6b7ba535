import type { Text } from "../i18n/text";
import type { Layout } from "./layouts";
import type { SavedFormula, SortKey } from "./saved-names";

export const chartTypes = ["bar", "line", "pivot", "number"] as const;
export const periods = ["day", "week", "month", "quarter", "year"] as const;
export const totalKinds = ["sum", "avg", "min", "max"] as const;
export const comparisons = ["year"] as const;

export type ChartType = (typeof chartTypes)[number];
export type Period = (typeof periods)[number];
export type TotalKind = (typeof totalKinds)[number];
export type Comparison = (typeof comparisons)[number];

export const DEFAULT_PERIOD: Period = "month";

export const periodLengths = {
  day: { days: 1 },
  week: { weeks: 1 },
  month: { months: 1 },
  quarter: { months: 3 },
  year: { years: 1 },
} satisfies Record<Period, object>;

/** Stands for a record's subtype, among columns and in a chart. */
export const SUBTYPE = "_model";

export type FieldOrSubtype = number | typeof SUBTYPE;

/** A chart as people write it. */
export interface Chart {
  type: ChartType;
  /** A field's key, or a path through references such as `product.category`. */
  by?: string;
  period?: Period;
  /** A second one, which gives the series, or a pivot table's columns. */
  split?: string;
  splitPeriod?: Period;
  /** Such as `sum:amount`. Without one, the records are counted. */
  total?: string;
  /** The bars of a split stand on each other, where they add up to a whole. */
  stacked?: boolean;
  compare?: Comparison;
}

/** A field's id or a system field's name, or several of them for a path through references. */
export type SavedPath = number | string | (number | string)[];

export interface SavedChart extends Omit<Chart, "by" | "split" | "total"> {
  by?: SavedPath;
  split?: SavedPath;
  total?: { kind: TotalKind; field: number };
}

/** What a list shows, as people write it. */
export interface Selection {
  filter?: string;
  search?: string;
  sort?: string;
  columns?: string[];
  layout?: Layout;
  chart?: Chart;
}

/** The same as it is stored: by ids, so that it outlives a change of key. */
export interface SavedSelection {
  filter?: SavedFormula;
  search?: string;
  sort?: SortKey[];
  columns?: FieldOrSubtype[];
  layout?: Layout<FieldOrSubtype>;
  chart?: SavedChart;
}

/** A shared view. It is a definition, as a field is. */
export interface View extends SavedSelection {
  id: number;
  key: string;
  label?: Text;
}

export function splitTotal(total: string): { kind: TotalKind; key: string } | undefined {
  const [name, key, ...rest] = total.split(":");
  const kind = totalKinds.find((known) => known === name);
  return kind && key && rest.length === 0 ? { kind, key } : undefined;
}

export function stepsOf(path: SavedPath | undefined): (number | string)[] {
  return [path ?? []].flat();
}

export function fieldsOfChart({ by, split, total }: SavedChart): number[] {
  return [...stepsOf(by), ...stepsOf(split), total?.field].filter((id) => typeof id === "number");
}
