import { FormulaError } from "../../formula/error";
import { writeFormula } from "../../formula/saved";
import { parseSort, writeSort } from "../../formula/sort-text";
import type { Catalog } from "../../models/catalog";
import type { Field } from "../../models/definitions";
import { mapLayout } from "../../models/layouts";
import { unknownName } from "../../models/nearest";
import { type FieldOrSubtype, type SavedSelection, type Selection, SUBTYPE } from "../../models/views";
import type { Problem } from "../../problems";
import { withoutUndefined } from "../blueprint";
import { assign } from "../draft";
import { expects, type Given } from "./properties";
import { type FieldsAfter, readChart, writeChart } from "./view-chart";
import { readViewLayout } from "./view-layout";

/** Converts a selection between its written and stored forms, for shared views, personal views and pinned charts. */

export const SELECTION = {
  filter: expects.string,
  search: expects.search,
  sort: expects.sort,
  columns: expects.keys,
  layout: expects.object,
  chart: expects.object,
};

function findField(key: string, fields: Field[], path: string, problems: Problem[]): number | undefined {
  const field = fields.find((candidate) => candidate.key === key);
  const keys = fields.map((other) => other.key);
  if (!field) problems.push({ path, code: "unknown_field", params: unknownName(key, keys) });
  return field?.id;
}

/** Sets all but the filter, whose names are found when it is checked. The problems' paths start at the selection. */
export function mergeSelection(
  saved: SavedSelection,
  { search, sort, columns, layout, chart }: Given<typeof SELECTION>,
  fields: Field[],
  after: FieldsAfter,
): Problem[] {
  const problems: Problem[] = [];
  if (search !== undefined) assign(saved, "search", search?.trim() || null);
  try {
    if (sort !== undefined) assign(saved, "sort", sort?.trim() ? parseSort(sort, fields) : null);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    problems.push(error.at("sort"));
  }
  if (columns !== undefined) {
    const ids = [...new Set(columns)].flatMap<FieldOrSubtype>((key) =>
      key === SUBTYPE ? key : (findField(key, fields, "columns", problems) ?? []),
    );
    assign(saved, "columns", ids.length > 0 ? ids : null);
  }
  assign(saved, "layout", layout && readViewLayout(layout, fields, problems));
  assign(saved, "chart", chart && readChart(chart, fields, after, problems));
  return problems;
}

/** The sort and the columns without what is not among `fields`. */
export function keptLayout(
  { sort, columns }: SavedSelection,
  fields: Field[],
): Pick<SavedSelection, "sort" | "columns"> {
  const isKept = (id: number | string): boolean =>
    typeof id === "string" || fields.some((field) => field.id === id);
  const [keptSort, keptColumns] = [sort?.filter(({ by }) => isKept(by)), columns?.filter(isKept)];
  return {
    sort: keptSort?.length ? keptSort : undefined,
    columns: keptColumns?.length ? keptColumns : undefined,
  };
}

export function writeSelection(
  { filter, search, sort, columns, layout, chart }: SavedSelection,
  catalog: Catalog,
): Selection {
  const keyOf = (id: FieldOrSubtype): string =>
    id === SUBTYPE ? id : (catalog.findField(id)?.field.key ?? "?");
  const sorted =
    sort?.flatMap(({ by }) => (typeof by === "number" && catalog.findField(by)?.field) || []) ?? [];
  return withoutUndefined({
    filter: filter && writeFormula(filter, catalog),
    search,
    sort: sort && writeSort(sort, sorted),
    columns: columns?.map(keyOf),
    layout: layout && mapLayout(layout, keyOf),
    chart: chart && writeChart(chart, keyOf),
  });
}
