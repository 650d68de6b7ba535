import { canGroup, canTotal, hasDate } from "../../fields/traits";
import { FormulaError } from "../../formula/error";
import type { Formulas } from "../../formula/formulas";
import { writeFormula } from "../../formula/saved";
import { parseSort, writeSort } from "../../formula/sort-text";
import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import type { Field } from "../../models/definitions";
import { mapLayout } from "../../models/layouts";
import { unknownName } from "../../models/nearest";
import {
  type FieldOrSubtype,
  type SavedChart,
  type SavedSelection,
  type Selection,
  splitTotal,
  SUBTYPE,
  totalKinds,
} from "../../models/views";
import type { Problem } from "../../problems";
import { withoutUndefined } from "../blueprint";
import { assign } from "../draft";
import { expects, type Given, readProperties } from "./properties";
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

const CHART = { type: expects.chartType, by: expects.string, period: expects.period, total: expects.string };

function findField(key: string, fields: Field[], path: string, problems: Problem[]): number | undefined {
  const field = fields.find((candidate) => candidate.key === key);
  const keys = fields.map((other) => other.key);
  if (!field) problems.push({ path, code: "unknown_field", params: unknownName(key, keys) });
  return field?.id;
}

function readChart(
  input: Record<string, unknown>,
  fields: Field[],
  problems: Problem[],
): SavedChart | undefined {
  const found = problems.length;
  const { type, by, period, total } = readProperties(input, CHART, "chart", problems);
  const parts = total ? splitTotal(total) : undefined;
  if (total && !parts) {
    problems.push({
      path: "chart.total",
      code: "chart_total_form",
      params: { values: totalKinds.join(", ") },
    });
  }
  const field = parts && findField(parts.key, fields, "chart.total", problems);
  const chart = withoutUndefined({
    type: type ?? (by ? "bar" : "number"),
    by: by === SUBTYPE ? SUBTYPE : by ? findField(by, fields, "chart.by", problems) : undefined,
    period: period ?? undefined,
    total: parts && field ? { kind: parts.kind, field } : undefined,
  } satisfies SavedChart);
  return problems.length === found ? chart : undefined;
}

/** Sets all but the filter, whose names are found when it is checked. The problems' paths start at the selection. */
export function mergeSelection(
  saved: SavedSelection,
  { search, sort, columns, layout, chart }: Given<typeof SELECTION>,
  fields: Field[],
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
  assign(saved, "chart", chart && readChart(chart, fields, problems));
  return problems;
}

/** Whether a chart's fields are of types that it can draw. One that no longer exists is passed over. */
export function checkChart(formulas: Formulas, { type, by, period, total }: SavedChart): Problem[] {
  const typed = (id: FieldOrSubtype | undefined): Field | undefined => {
    const field = typeof id === "number" ? formulas.catalog.findField(id)?.field : undefined;
    return field && formulas.asTyped(field);
  };
  const [grouped, totalled] = [typed(by), typed(total?.field)];
  const isOverTime = grouped !== undefined && hasDate(grouped.type);
  const problems: Problem[] = [];
  if ((type === "number") !== (by === undefined)) problems.push({ path: "chart.by", code: "chart_needs_by" });
  else if (grouped && !canGroup(grouped.type)) {
    problems.push({ path: "chart.by", code: "chart_cannot_group", params: { field: named(grouped) } });
  } else if (!isOverTime && (type === "line" || period)) {
    problems.push({ path: "chart.by", code: "chart_needs_date" });
  }
  if (totalled && !canTotal(totalled.type)) {
    problems.push({ path: "chart.total", code: "chart_cannot_total", params: { field: named(totalled) } });
  }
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
    chart:
      chart &&
      withoutUndefined({
        type: chart.type,
        by: chart.by === undefined ? undefined : keyOf(chart.by),
        period: chart.period,
        total: chart.total && `${chart.total.kind}:${keyOf(chart.total.field)}`,
      }),
  });
}
