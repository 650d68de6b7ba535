import { periods } from "../../models/views";
import type { Caller, Endpoint } from "../endpoint";
import { SELECTION } from "../parameters";
import {
  among,
  anything,
  boolean,
  bytes,
  integer,
  listOf,
  mapOf,
  named,
  nullable,
  object,
  string,
} from "../schema";
import { anyValues } from "../shapes";
import { modelsOpenTo } from "./any-model";

const figures = {
  count: integer,
  totals: anyValues,
  "byCurrency?": mapOf(listOf(object({ currency: nullable(string), value: anything }))),
};

const group = named("Group", () =>
  object({ value: anything, "split?": anything, filter: string, ...figures }),
);

const compared = { ...figures, "before?": object(figures) };
const picked = { value: anything, filter: nullable(string), ...figures };

const heading = named("PivotHeading", () =>
  object({ ...picked, label: string, "color?": string, "other?": boolean, "before?": object(picked) }),
);

const dimension = named("PivotDimension", () =>
  object({ label: string, "period?": among(periods), overlaps: boolean }),
);

const pivot = named("Pivot", () =>
  object({
    "by?": dimension,
    "split?": dimension,
    rows: listOf(heading),
    columns: listOf(heading),
    cells: listOf(object({ row: integer, column: integer, ...compared })),
    total: object(compared),
    "filterBefore?": string,
  }),
);

const SUMMARY = [
  ...SELECTION,
  "totals",
  "by",
  "period",
  "limit",
  "split",
  "splitPeriod",
  "splitLimit",
] as const;

export function reportEndpoints(caller: Caller): Endpoint[] {
  const choices = modelsOpenTo(caller, "read");
  const other = object({ filter: nullable(string), ...figures });
  const media = {
    "text/csv": string,
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": bytes,
  };
  return [
    {
      id: "summarize",
      route: "GET /models/{model}/summary",
      choices,
      parameters: [...SUMMARY],
      answers: { 200: object({ groups: listOf(group), more: boolean, "other?": other }) },
    },
    {
      id: "getPivot",
      route: "GET /models/{model}/pivot",
      choices,
      parameters: [...SUMMARY, "compare"],
      answers: { 200: pivot },
    },
    {
      id: "exportPivot",
      route: "GET /models/{model}/pivot/export",
      choices: modelsOpenTo(caller, "export"),
      parameters: [...SUMMARY, "compare", "pivotFormat", "locale"],
      answers: { 200: { media } },
    },
  ];
}
