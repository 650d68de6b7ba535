import { DELIVERY_KINDS } from "../events/outbox";
import { DELIVERY_STATES } from "../messages/deliveries";
import { comparisons, periods } from "../models/views";
import { RUN_STATES } from "../workflows/automations/runs";
import type { Parameter } from "./document";
import { limits } from "../limits";
import type { Messages } from "../i18n/messages";
import { among, boolean, type Schema, string } from "./schema";

export type Words = Messages["openapi"];

const upTo = (maximum?: number): Schema => ({ type: "integer", minimum: 1, maximum });
const like = (example: string): Schema => ({ ...string, examples: [example] });

type Declared = Partial<Pick<Parameter, "name" | "in" | "required">> & { schema: Schema };

const PARAMETERS = {
  filter: { schema: string },
  search: { schema: string },
  words: { name: "search", required: true, schema: like("ada") },
  sort: { schema: string },
  fields: { schema: string },
  limit: { schema: upTo(limits.pageSize) },
  cursor: { schema: string },
  count: { schema: among(["fast", "exact"]) },
  excerpt: { schema: upTo(limits.textLength) },
  mostLinks: { schema: upTo() },
  asOf: { schema: string },
  match: { schema: string },
  runsOn: { name: "id", schema: string },
  dryRun: { schema: boolean },
  allowLoss: { schema: boolean },
  exact: { schema: boolean },
  basedOn: { schema: upTo() },
  totals: { schema: string },
  by: { schema: string },
  groupBy: { name: "by", required: true, schema: like("status") },
  groups: { schema: upTo(limits.groupsPerPage) },
  emptyGroups: { name: "empty", schema: boolean },
  markLarge: { schema: boolean },
  period: { schema: among(periods) },
  split: { schema: string },
  splitPeriod: { schema: among(periods) },
  splitLimit: { schema: upTo(limits.pageSize) },
  compare: { schema: among(comparisons) },
  pivotFormat: { name: "format", schema: among(["csv", "xlsx"]) },
  spanStart: { name: "start", required: true, schema: like("_created_at") },
  spanEnd: { name: "end", schema: string },
  firstDay: { name: "from", required: true, schema: like("2026-03-01") },
  days: { required: true, schema: { ...upTo(limits.calendarDays), examples: [31] } },
  perDay: { schema: upTo(limits.pageSize) },
  rowsBy: { name: "by", schema: string },
  rows: { schema: like('["12", null]') },
  alikeBy: { name: "by", schema: string },
  similar: { schema: boolean },
  format: { schema: among(["csv", "xlsx", "jsonl"]) },
  pictureSize: { name: "size", schema: among(["small", "large"]) },
  documentFormat: { name: "format", schema: among(["pdf", "html"]) },
  language: { schema: string },
  locale: { schema: string },
  timeZone: { schema: string },
  sheet: { schema: string },
  encoding: { schema: string },
  header: { schema: like("1-2") },
  keepRows: { schema: like("4,9-12") },
  skipRows: { schema: like("4,9-12") },
  unclearRows: { schema: among(["keep", "skip"]) },
  columns: { schema: string },
  automations: { schema: boolean },
  automation: { schema: string },
  runState: { name: "state", schema: among(RUN_STATES) },
  keepNumbers: { schema: boolean },
  fileName: { schema: string },
  preview: { schema: boolean },
  newModel: { name: "model", required: true, schema: like("contact") },
  label: { schema: string },
  model: { schema: string },
  link: { schema: string },
  role: { schema: string },
  user: { schema: string },
  next: { schema: string },
  connect: { schema: boolean },
  deliveryKind: { name: "kind", schema: among(DELIVERY_KINDS) },
  deliveryState: { name: "state", schema: among(DELIVERY_STATES) },
  endpoint: { schema: string },
  unread: { schema: boolean },
  skipWaiting: { schema: boolean },
  watch: { required: true, schema: like('[{"path":"models/user/records"}]') },
  prefer: { name: "Prefer", in: "header", schema: among(["respond-async"]) },
  idempotencyKey: {
    name: "Idempotency-Key",
    in: "header",
    schema: { ...string, maxLength: limits.idempotencyKey },
  },
} satisfies Record<keyof Words["parameters"], Declared>;

export type ParameterName = keyof typeof PARAMETERS;

export const PAGE: ParameterName[] = ["limit", "cursor"];
export const SELECTION: ParameterName[] = ["filter", "search", "asOf"];
export const LIST: ParameterName[] = [
  ...SELECTION,
  "sort",
  "fields",
  ...PAGE,
  "count",
  "excerpt",
  "mostLinks",
];

export function parameterNamed(name: ParameterName, description: string): Parameter {
  const declared: Declared = PARAMETERS[name];
  return { name, in: "query", description, ...declared };
}
