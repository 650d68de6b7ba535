import { readableModel } from "../../access/rights";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import type { Period } from "../../models/views";
import { type Problem, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import type { Axis } from "../../query/groups";
import type { Total } from "../../query/totals";
import { DEFAULT_PAGE_SIZE } from "../read";
import { refuseUnknownPast } from "../read/past";
import { type CheckedSelection, checkLimit, checkSelection, type Selection } from "../read/selection";
import { isMoment, Terms } from "./terms";

export interface SummaryRequest extends Selection {
  asOf?: string;
  /** Each is `sum`, `avg`, `min` or `max`, a colon, and a field's key. */
  totals?: string[];
  /** A field's key, or a path through references such as `product.category`. */
  by?: string;
  /** A second one, by which each group is divided. */
  split?: string;
  /** Needed to group by a date, or by a date and time. */
  period?: Period;
  /** For a date in `split`, if it differs from `period`. */
  splitPeriod?: Period;
  /** How many values of `by` get groups of their own. */
  limit?: number;
  /** The same for `split`. */
  splitLimit?: number;
}

export interface Dimension extends Axis {
  /** As the request wrote it, which is also how a formula does. */
  path: string;
}

export interface CheckedRequest extends CheckedSelection {
  model: Model;
  /** `by` and then `split`, as far as they were given. */
  axes: Dimension[];
  totals: Total[];
}

function checkAxes(terms: Terms, request: SummaryRequest, problems: Problem[], usual?: Period): Dimension[] {
  const {
    by,
    split,
    period,
    splitPeriod,
    limit = DEFAULT_PAGE_SIZE,
    splitLimit = DEFAULT_PAGE_SIZE,
  } = request;
  const read = (parameter: string, path: string | undefined, most: number, wanted = usual) => {
    const value = path === undefined ? undefined : terms.grouping(path, parameter);
    if (path === undefined || !value) return undefined;
    if (isMoment(value) && !wanted) {
      problems.push({ path: "period", code: "period_wanted", params: { name: path } });
    }
    return { path, value, limit: most, period: isMoment(value) ? wanted : undefined };
  };
  const down = read("by", by, limit, period);
  const across = read("split", split, splitLimit, splitPeriod ?? period);
  if (period && down && !down.period && (split === undefined || (across && !across.period))) {
    problems.push({ path: "period", code: "period_unwanted", params: { name: down.path } });
  }
  if (splitPeriod && across && !across.period) {
    problems.push({ path: "splitPeriod", code: "period_unwanted", params: { name: across.path } });
  }
  if (by === undefined && (period || split !== undefined)) {
    problems.push({ path: "by", code: "bad_parameter", params: { name: "by" } });
  }
  if (split === undefined && splitPeriod) {
    problems.push({ path: "split", code: "bad_parameter", params: { name: "split" } });
  }
  return [down, across].filter((axis) => axis !== undefined);
}

function checkLimits(request: SummaryRequest, problems: Problem[]): void {
  const { limit = DEFAULT_PAGE_SIZE, splitLimit = DEFAULT_PAGE_SIZE, totals = [] } = request;
  if (totals.length > limits.totals) {
    problems.push({ path: "totals", code: "too_many_totals", params: { max: limits.totals } });
  }
  checkLimit(limit, problems);
  const max = Math.min(limits.pageSize, Math.floor(limits.summaryCells / limit));
  const isSplitLimit = Number.isInteger(splitLimit) && splitLimit >= 1 && splitLimit <= max;
  if (!isSplitLimit && !problems.some(({ path }) => path === "limit")) {
    problems.push({
      path: "splitLimit",
      code: "bad_split_limit",
      params: { max, cells: limits.summaryCells },
    });
  }
}

/** Refuses with every problem in the request. With a `usualPeriod`, a date needs no `period`. */
export async function checkRequest(
  context: Context,
  modelKey: string,
  request: SummaryRequest,
  usualPeriod?: Period,
): Promise<CheckedRequest> {
  const model = readableModel(context, modelKey);
  const problems: Problem[] = [];
  const terms = new Terms(context, model, problems);
  const { filter, where } = await checkSelection(context, model, request, problems);
  const axes = checkAxes(terms, request, problems, usualPeriod);
  const totals = (request.totals ?? []).slice(0, limits.totals).flatMap((name) => terms.total(name) ?? []);
  checkLimits(request, problems);
  refuseIfAny(400, problems);
  for (const read of [filter, ...axes.map(({ value }) => value), ...totals.map(({ amount }) => amount)]) {
    refuseUnknownPast(context, model, { filter: read, reads: () => false });
  }
  return { model, filter, where, axes, totals };
}
