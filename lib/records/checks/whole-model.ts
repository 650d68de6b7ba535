import { allOf, sql } from "../../db/sql";
import { type Expression, fieldOf, partsOf } from "../../formula/expression";
import { type Model, rootId } from "../../models/definitions";
import { selectIds, withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import { takeAdvisoryLock, type WriteContext } from "../context";
import { justBefore } from "../history/old-versions";
import type { ChangeGroup } from "../totals/stale";
import type { Invariant } from "./invariants";

/** No reference leads from the records of `@model` to those whose rule reads them, so those are found by a query. */

const isAll = ({ node }: Expression): boolean => node === "all";

/** Whether the changes can alter what a formula gives. */
export function affects({ fields, table }: ChangeGroup, rule: Expression): boolean {
  return partsOf(rule, { deep: true }).some(({ part }) =>
    fields
      ? fields.has(fieldOf(part)?.id ?? NaN)
      : part.type.kind === "set" && part.type.model && rootId(part.type.model) === table,
  );
}

/** The condition and the model of a rule whose only set is such as `@seat[row = $record.row]`. */
function onlySubset(rule: Expression): { condition: Expression; members: Model } | undefined {
  const sets = partsOf(rule, { deep: true }).filter(({ part }) => part.type.kind === "set");
  const subset = partsOf(rule).find(({ part }) => part.node === "subset" && isAll(part.of))?.part;
  if (sets.length > 2 || subset?.node !== "subset" || !subset.type.model) return undefined;
  return { condition: subset.body, members: subset.type.model };
}

/** The records in whose set a changed record is or was. Undefined if any may be affected. */
async function findAffected(
  select: Select,
  rule: Expression,
  groups: ChangeGroup[],
): Promise<string[] | undefined> {
  const only = onlySubset(rule);
  if (!only || groups.some(({ table }) => table !== rootId(only.members))) return undefined;
  const ids = groups.flatMap((group) => group.ids);
  const changed = new Select(select.context, only.members, store.versions(only.members, ids), select);
  const isMember = changed.condition(only.condition, { subject: changed.source, edited: select.source });
  return selectIds(
    select,
    sql`EXISTS (SELECT FROM ${changed.from} WHERE ${changed.hasId(ids)} AND ${isMember})`,
  );
}

/** The records that these changes make break the rule. */
export async function brokenThroughWholeModel(
  context: WriteContext,
  { model, wholeModelRule: rule, advisoryLockId, fails }: Invariant,
  changes: ChangeGroup[],
): Promise<string[]> {
  const groups = changes.filter((group) => rule && affects(group, rule));
  if (!rule || !advisoryLockId || groups.length === 0) return [];
  await takeAdvisoryLock(context, advisoryLockId);
  const affected = await findAffected(new Select(context, model), rule, groups);
  const select = new Select(context, model);
  const broken = await selectIds(
    select,
    allOf([affected ? select.hasId(affected) : sql`true`, fails(select)]),
  );
  if (broken.length === 0 || store.traits(model).hasOtherWriters) return broken;
  // An earlier release let such rules break. Those records must not block the writes that would mend them.
  const asOf = justBefore(await context.operation.timestamp(context.db));
  const past = new Select({ ...context, asOf }, model);
  const before = new Set(await selectIds(past, sql`${withIds(broken)(past)} AND ${fails(past)}`));
  return broken.filter((id) => !before.has(id));
}
