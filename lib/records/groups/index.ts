import type { Actor } from "../../access/actor";
import { visibleNames } from "../../access/names";
import { readableModel, rightsOf } from "../../access/rights";
import { withReplica } from "../../db/replica";
import { checkFilter } from "../../formula/check";
import { type Expression, fieldOf, modelsOf } from "../../formula/expression";
import { quoteText } from "../../formula/syntax";
import { noteReading } from "../../indexes/uses";
import { limits } from "../../limits";
import { type Model, rootId } from "../../models/definitions";
import type { Period } from "../../models/views";
import { type Problem, quotable, refusal, refuseIfAny } from "../../problems";
import { type Context, isHuge, readersZone } from "../../query/context";
import { type GroupPage, largeGroups, readGroupPages } from "../../query/group-pages";
import { hasMany, keyOf } from "../../query/groups";
import { isInPlainView, isOwn } from "../../query/lookups";
import { Select } from "../../query/select";
import { withUserValues } from "../../query/user-values";
import { rethrowTableError } from "../adopted/errors";
import { readingAsOf } from "../context";
import { withLocks } from "../locked/shown";
import { checkListRequest, type ListRequest } from "../read";
import { refuseUnknownPast } from "../read/past";
import { projectRecord } from "../read/project";
import type { RecordData } from "../record";
import { groupFilter } from "../summaries/filters";
import { isMoment, Terms } from "../summaries/terms";
import { optionsOf, readGroupValues } from "./values";

/** A list in groups, each with its first records: the lanes of a board, and a grouped table. The summary has their counts. */

const DEFAULT_GROUPS = 10;
const DEFAULT_RECORDS = 10;

export interface GroupsRequest extends Pick<
  ListRequest,
  "filter" | "search" | "sort" | "fields" | "asOf" | "excerpt" | "mostLinks"
> {
  by: string;
  period?: Period;
  /** How many groups a page has, beside that of the empty value. */
  groups?: number;
  /** How many records each has. */
  limit?: number;
  cursor?: string;
  /** Also gives the groups that have no records. */
  empty?: boolean;
  /** Marks the groups of a huge model that would take long to count. */
  markLarge?: boolean;
}

export interface RecordGroup extends GroupPage<RecordData> {
  /** As it stands in a record, or the first day of a period. Null for the records that have none. */
  value: unknown;
  /** The formula that picks the group's records out of the list. */
  filter: string;
  /** With `markLarge`: it has more records than this. */
  moreThan?: number;
}

export interface GroupList {
  groups: RecordGroup[];
  /** Leads to further groups. */
  next: string | null;
  /** The formula for the records that are in no group, where there can be any. */
  rest?: string;
}

async function checkRequest(context: Context, model: Model, request: GroupsRequest) {
  const { by: name, period, groups = DEFAULT_GROUPS, limit = DEFAULT_RECORDS } = request;
  const problems: Problem[] = [];
  const by = new Terms(context, model, problems).grouping(name, "by");
  refuseIfAny(400, problems);
  // A record has one place in a list, so it cannot be grouped by several values.
  if (!by || hasMany(by) || name.includes(".")) {
    throw refusal(400, "not_grouped", { name: quotable(name) }, "by");
  }
  if (isMoment(by) !== (period !== undefined)) {
    throw refusal(400, period ? "period_unwanted" : "period_wanted", { name }, "period");
  }
  const { selection, sort } = await checkListRequest(context, model, { ...request, limit });
  if (groups * limit > limits.pageSize) {
    throw refusal(400, "bad_limit", { max: Math.floor(limits.pageSize / groups) }, "limit");
  }
  const reads = ({ id, key }: { id: number; key: string }): boolean =>
    (request.fields?.includes(key) ?? true) || sort.some((one) => one.by === id);
  for (const filter of [selection.filter, by]) refuseUnknownPast(context, model, { filter, reads });
  return { by, selection, sort, groups, limit };
}

/** The values that have no group: records that the reader may not see or that are gone, and unknown options. */
function strayValues(context: Context, model: Model, name: string, by: Expression): string | undefined {
  const [rights, targets, options] = [rightsOf(context), modelsOf(by.type), optionsOf(by)];
  const isStored = by.node === "field" && !model.table && !context.asOf;
  if (options) {
    return isStored
      ? undefined
      : `${name} != null and not (${name} in [${options.map(quoteText).join(", ")}])`;
  }
  if (targets.every((target) => isStored && !target.table && rights.rows("read", target) === true)) {
    return undefined;
  }
  const isNameable = targets.some((target) => rights.reaches(target));
  return isNameable ? `${name} != null and ${name}._model = null` : `${name} != null`;
}

/** The groups' filters, if an index could serve them. */
function indexableTests(
  context: Context,
  model: Model,
  by: Expression,
  filters: string[],
): Expression[] | undefined {
  if (!model.table && !isOwn(context.catalog, by)) return undefined;
  if (filters.some(({ length }) => length > limits.formulaLength)) return undefined;
  const names = visibleNames(rightsOf(context));
  return filters.map((filter) => checkFilter(names, model, filter, readersZone(context)));
}

/** Free text has an index that keeps no order, and a period is a range of values. */
function hasOrderedIndex(by: Expression): boolean {
  return (
    by.node === "field" && (optionsOf(by) !== undefined || ["boolean", "reference"].includes(by.type.kind))
  );
}

async function groupsIn(context: Context, modelKey: string, request: GroupsRequest): Promise<GroupList> {
  const model = readableModel(context, modelKey);
  const { by, selection, sort, groups: size, limit } = await checkRequest(context, model, request);
  const { by: name, period, cursor, empty: withEmpty = false } = request;
  const { where } = selection;
  const informed = await withUserValues(context, model, selection.filter);
  const field = fieldOf(by);
  const isDescending = sort[0]?.by === field?.id && sort[0]?.descending === true;
  const grouping = { model, where, by, period, isDescending, withEmpty };
  const { values, next } = await readGroupValues(informed, grouping, { size, cursor });

  // No index of an adopted table is known to show that no row is empty, and the first records should not wait for that.
  const defersEmpty = model.table !== undefined && field?.required === true;
  const found = [...(cursor || defersEmpty ? [] : [{ key: null, value: null }]), ...values].map((group) => ({
    ...group,
    filter: groupFilter({ path: name, value: by, period, limit: size }, group.key),
  }));
  const tests = indexableTests(
    context,
    model,
    by,
    found.map(({ filter }) => filter),
  );
  const search = request.search?.trim() ? "search" : undefined;
  noteReading(context, model, { sort, filter: selection.filter, search });
  if (tests) {
    noteReading(context, model, { sort, filter: tests.at(-1), within: period ? undefined : field?.id });
  }

  const { fields: keys, excerpt, mostLinks } = request;
  const lead = hasOrderedIndex(by) ? by : undefined;
  const isIndexed =
    context.survey?.largeModels.has(rootId(model)) === true && isInPlainView(new Select(context, model), by);
  const pages = await readGroupPages(informed, {
    ...{ model, where, sort, limit },
    keys: found.map(({ key }) => key),
    keyOf: (select) => keyOf(select, { value: by, period }),
    conditions: tests?.map((test) => (select: Select) => select.condition(test)),
    ...{ isIndexed, lead, filter: selection.filter },
    project: (projection, select) => projectRecord(projection, select, { keys, excerpt, mostLinks }),
  });
  const records = await withLocks(
    context,
    model,
    pages.flatMap(({ items }) => items),
  );
  const goingOn = found.flatMap(({ key }, index) => (pages[index]?.next ? [key] : []));
  const large =
    request.markLarge && lead && isIndexed && isHuge(context, model)
      ? await largeGroups(informed, { model, where, lead, keys: goingOn }, limits.exactFilteredCount)
      : undefined;
  const groups = found.map(({ key, value, filter }, index): RecordGroup => {
    const page = pages[index];
    return {
      value,
      filter,
      items: records.splice(0, page?.items.length),
      next: page?.next ?? null,
      ...(large?.has(key) && { moreThan: limits.exactFilteredCount }),
    };
  });
  const rest = [defersEmpty && `${name} = null`, strayValues(context, model, name, by)].filter(Boolean);
  return {
    groups: groups.filter((group) => withEmpty || group.items.length > 0 || group.next),
    next,
    rest: rest.join(" or ") || undefined,
  };
}

export async function listGroups(actor: Actor, modelKey: string, request: GroupsRequest): Promise<GroupList> {
  const context = await withReplica(await readingAsOf(actor, request.asOf));
  return groupsIn(context, modelKey, request).catch(rethrowTableError);
}
