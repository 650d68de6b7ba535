import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createTranslator } from "next-intl";
import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { withReplica } from "../../db/replica";
import { allOf, sql } from "../../db/sql";
import type { Locale } from "../../i18n/locale";
import { messagesIn } from "../../i18n/messages";
import { pluralOf } from "../../i18n/text";
import { DEFAULT_PERIOD } from "../../models/views";
import { refusal } from "../../problems";
import { type Total, typeOfTotal } from "../../query/totals";
import { rethrowTableError } from "../../records/adopted/errors";
import { readingAsOf } from "../../records/context";
import type { Figures } from "../../records/summaries/figures";
import { type Compared, type Pivot, pivotIn, type PivotRequest } from "../../records/summaries/pivot";
import { type CheckedRequest, checkRequest } from "../../records/summaries/request";
import { FORMATS } from "./formats";
import type { ExportColumn, ExportRow, ExportTable } from "./table";

/** A pivot table as a file: a line for each row and currency, with the totals last. */

export interface PivotExportRequest extends PivotRequest {
  format?: "csv" | "xlsx";
  /** The locale in which a CSV file writes numbers. */
  locale?: string;
}

/** A spreadsheet keeps 15 digits, and an average may have 20 places. */
const MEAN_PLACES = 6;

function fieldFor(total: Total | undefined): ExportColumn["field"] {
  const kind = total ? typeOfTotal(total).kind : "integer";
  const isTyped =
    kind === "decimal" || kind === "duration" || kind === "date" || kind === "datetime" || kind === "time";
  return {
    type: isTyped ? kind : "integer",
    settings: { percent: total?.amount.type.source?.settings.percent },
  };
}

/** `currency` is undefined unless the total's varies. */
function figureOf(figures: Figures | undefined, total: Total | undefined, currency?: string | null): unknown {
  if (!figures?.count || !total) return figures?.count || null;
  const value =
    currency === undefined
      ? figures.totals[total.name]
      : figures.byCurrency?.[total.name]?.find((one) => one.currency === currency)?.value;
  const isMean = total.kind === "avg" && typeof value === "string";
  return isMean ? roundedTo(value, MEAN_PLACES) : value;
}

function roundedTo(digits: string, maximumFractionDigits: number): string {
  const format = new Intl.NumberFormat("en", { useGrouping: false, maximumFractionDigits });
  return format.format(digits as Intl.StringNumericLiteral);
}

function tableOf(
  pivot: Pivot,
  total: Total | undefined,
  locale: Locale,
): Pick<ExportTable, "columns" | "pages"> {
  const t = createTranslator({
    locale: locale.language,
    messages: messagesIn(locale.language),
    namespace: "charts",
  });
  const years = pivot.filterBefore === undefined ? [false] : [false, true];
  const figureColumns = [...pivot.columns.map(({ label }) => label), t("total")].flatMap((label) =>
    years.map((isBefore) => ({
      heading: isBefore ? `${label} · ${t("before")}` : label,
      field: fieldFor(total),
    })),
  );
  const columns = [
    { heading: pivot.by?.label ?? "" },
    ...(total?.currency ? [{ heading: t("currency") }] : []),
    ...figureColumns,
  ].map((column, index) => ({ key: String(index), ...column }));

  const cells = new Map(pivot.cells.map((cell) => [`${cell.row} ${cell.column}`, cell]));
  const linesOf = (label: string, parts: (Compared | undefined)[]): ExportRow[] => {
    const figures = parts.flatMap((part) => years.map((isBefore) => (isBefore ? part?.before : part)));
    const codes = figures
      .flatMap((one) => one?.byCurrency?.[total?.name ?? ""] ?? [])
      .map(({ currency }) => currency);
    return (codes.length > 0 ? [...new Set(codes)].sort() : [undefined]).map((currency) => {
      const code = currency ?? total?.amount.type.source?.settings.currency ?? null;
      return {
        id: "",
        title: label,
        currencies: Object.fromEntries(columns.map(({ key }) => [key, currency === null ? null : code])),
        values: [
          label,
          ...(total?.currency ? [currency] : []),
          ...figures.map((one) => figureOf(one, total, currency)),
        ],
      };
    });
  };
  const lines = [
    ...pivot.rows.flatMap((row, index) =>
      linesOf(row.label, [...pivot.columns.map((_, column) => cells.get(`${index} ${column}`)), row]),
    ),
    ...linesOf(t("total"), [...pivot.columns, pivot.total]),
  ];
  return { columns, pages: Readable.from([lines]) };
}

/** It needs the grant to export, and counts only the records that this covers. */
export async function exportPivot(
  actor: Actor,
  modelKey: string,
  request: PivotExportRequest,
  locale: Locale,
): Promise<{ name: string; type: string; contents: Buffer }> {
  const { format = "csv", totals = [] } = request;
  const context = await withReplica(await readingAsOf(actor, request.asOf));
  const checked = await checkRequest(context, modelKey, request, DEFAULT_PERIOD);
  const [rights, { model }] = [rightsOf(context), checked];
  rights.authorize("export", model);
  if (totals.length > 1) throw refusal(400, "too_many_totals", { max: 1 }, "totals");
  const exportable = (asked: CheckedRequest): CheckedRequest => ({
    ...asked,
    where: (select) => allOf([select.test(rights.rows("export", model)) ?? sql`true`, asked.where(select)]),
  });
  const pivot = await pivotIn(context, request, checked, locale, exportable).catch(rethrowTableError);
  const { type, write } = FORMATS[format];
  const table = { name: pluralOf(model, locale), locale, numberLocale: request.locale };
  const contents = await buffer(
    Readable.from(write({ ...table, ...tableOf(pivot, checked.totals[0], locale) })),
  );
  return { name: `${model.key}-pivot.${format}`, type, contents };
}
