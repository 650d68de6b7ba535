import type { Actor } from "../../access/actor";
import { readableModel } from "../../access/rights";
import { withReplica } from "../../db/replica";
import { type Expression, modelsOf } from "../../formula/expression";
import { numberFrom } from "../../json";
import { limits } from "../../limits";
import type { Period } from "../../models/views";
import { type Problem, type Reference, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { readGroups } from "../../query/groups";
import { recordLinksById } from "../../query/sample";
import { withUserValues } from "../../query/user-values";
import { readingAsOf } from "../context";
import { refuseUnknownPast } from "../read/past";
import { DEFAULT_PAGE_SIZE } from "../read";
import { checkLimit, checkSelection, type Selection } from "../read/selection";
import { type CurrencyTotal, onlyFigure, totalsByCurrency, varyingCurrency } from "./currencies";
import { groupFilter, Terms } from "./terms";
import { rethrowTableError } from "../adopted/errors";

/** Counts and totals of a list, whole or in groups: what facets, footers and charts show. */

export interface SummaryRequest extends Selection {
  asOf?: string;
  /** Each is `sum`, `avg`, `min` or `max`, a colon, and a field's key. */
  totals?: string[];
  by?: string;
  /** Needed to group by a date, or by a date and time. */
  period?: Period;
  limit?: number;
}

export interface Group {
  /** As it stands in a record, or the first day of a period. Null for the records that have none. */
  value: unknown;
  /** The formula that picks the group's records out of the list. */
  filter: string;
  count: number;
  /** Null for a total of amounts in several currencies. */
  totals: Record<string, unknown>;
  /** For each total of a field whose currency can differ from record to record: a figure for each currency. */
  byCurrency?: Record<string, CurrencyTotal[]>;
}

export interface Summary {
  /** Periods in order of time, and other groups largest first. */
  groups: Group[];
  /** Smaller groups, or earlier periods, were left out. */
  more: boolean;
}

async function valueReader(
  context: Context,
  { type }: Expression,
  keys: string[],
): Promise<(key: string) => unknown> {
  if (type.kind === "boolean") return (key) => key === "true";
  if (type.kind === "integer") return numberFrom;
  const targets = modelsOf(type);
  if (targets.length === 0) return String;
  const links = new Map<string, Reference>();
  for (const target of targets) {
    for (const [id, link] of await recordLinksById(context, target, keys)) links.set(id, link);
  }
  return (id) => links.get(id) ?? { id, model: targets[0]?.key, title: null };
}

async function checkRequest(context: Context, modelKey: string, request: SummaryRequest) {
  const model = readableModel(context, modelKey);
  const { period, totals: names = [], limit = DEFAULT_PAGE_SIZE } = request;
  const problems: Problem[] = [];
  const terms = new Terms(context, model, problems);
  const { filter, where } = await checkSelection(context, model, request, problems);
  const by = request.by === undefined ? undefined : terms.grouping(request.by, period);
  const totals = names.slice(0, limits.totals).flatMap((name) => terms.total(name) ?? []);
  if (names.length > limits.totals) {
    problems.push({ path: "totals", code: "too_many_totals", params: { max: limits.totals } });
  }
  if (period && request.by === undefined) {
    problems.push({ path: "by", code: "bad_parameter", params: { name: "by" } });
  }
  checkLimit(limit, problems);
  refuseIfAny(400, problems);
  for (const read of [filter, by, ...totals]) {
    refuseUnknownPast(context, model, { filter: read, reads: () => false });
  }
  return { model, filter, where, by, period, totals, limit };
}

async function summarizeIn(context: Context, modelKey: string, request: SummaryRequest): Promise<Summary> {
  const checked = await checkRequest(context, modelKey, request);
  const { by, period, limit } = checked;
  const informed = await withUserValues(context, checked.model, checked.filter);
  const asked = checked.totals.map((total, index) => ({
    name: request.totals?.[index] ?? "",
    total,
    currency: varyingCurrency(context, total),
  }));
  const plain = asked.filter(({ currency }) => !currency);
  const found = await readGroups(informed, {
    ...checked,
    totals: plain.map(({ total }) => total),
    limit: limit + 1,
  });
  const rows = period ? found.slice(0, limit).reverse() : found.slice(0, limit);
  const keys = rows.flatMap(({ key }) => key ?? []);
  const valueFor = by && (await valueReader(context, by, keys));
  const groups = rows.map(({ key, count, totals }): Group => ({
    value: key === null ? null : valueFor?.(key),
    filter: by ? groupFilter(String(request.by), by.type.kind, key, period) : "true",
    count,
    totals: Object.fromEntries(plain.map(({ name }, index) => [name, totals[index]])),
  }));
  for (const { name, total, currency } of asked) {
    if (!currency) continue;
    const byKey = await totalsByCurrency(informed, checked, {
      total,
      currency,
      keys: rows.map(({ key }) => key),
    });
    for (const [index, group] of groups.entries()) {
      const figures = byKey.get(rows[index]?.key ?? null) ?? [];
      group.totals[name] = onlyFigure(name, total, figures);
      group.byCurrency = { ...group.byCurrency, [name]: figures };
    }
  }
  return { groups, more: found.length > limit };
}

export async function summarize(
  actor: Actor,
  modelKey: string,
  request: SummaryRequest = {},
): Promise<Summary> {
  const context = await withReplica(await readingAsOf(actor, request.asOf));
  return summarizeIn(context, modelKey, request).catch(rethrowTableError);
}
