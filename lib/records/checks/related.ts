import { allOf, sql } from "../../db/sql";
import type { Subscriber } from "../../events/subscriber";
import { word } from "../../i18n/messages";
import { pluralOf } from "../../i18n/text";
import { rootId } from "../../models/definitions";
import { aboutRecords, type Problem, refuseIfAny } from "../../problems";
import { instant } from "../../query/from";
import { obstacle, sampleRecords, selectIds, withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import { type FinishContext, takeAdvisoryLock, type WriteContext } from "../context";
import { justBefore } from "../history/old-versions";
import {
  addedOrRemovedIn,
  type ChangeGroup,
  groupChanges,
  groupOfTotal,
  referencesFollowed,
  staleBy,
} from "../totals/stale";
import type { PendingRecord } from "../write/pending";
import { type Invariant, invariantsOf } from "./invariants";
import { brokenThroughWholeModel } from "./whole-model";

/** The records that were created, or given a value that the invariant is about. */
function writtenIn({ model, fields }: Invariant, groups: ChangeGroup[]): string[] {
  return groups
    .filter(({ table }) => table === rootId(model))
    .filter((group) => !group.fields || fields.some(({ id }) => group.fields?.has(id)))
    .flatMap(({ ids }) => ids);
}

async function brokenIn(
  context: FinishContext,
  invariant: Invariant,
  groups: ChangeGroup[],
): Promise<string[]> {
  const { model, reads, coversNew, isOfEdits, advisoryLockId, fails } = invariant;
  const stale = [
    ...(coversNew ? addedOrRemovedIn(rootId(model), groups) : []),
    ...(context.hadOwnersFree ? writtenIn(invariant, groups) : []),
    ...(await staleBy(context, reads, groups)),
  ];
  if (stale.length === 0) return [];
  if (advisoryLockId) await takeAdvisoryLock(context, advisoryLockId);
  const ids = [...(await store.lock(context.db, model, [...new Set(stale)], "update")).keys()];
  const oldAsOf = isOfEdits ? justBefore(await context.operation.timestamp(context.db)) : undefined;
  const select = new Select({ ...context, oldAsOf }, model);
  const isEdited = oldAsOf
    ? [sql`${store.stamp("_updated_at", select.source.alias)} > ${instant(oldAsOf)}`]
    : [];
  return selectIds(select, allOf([withIds(ids)(select), ...isEdited, fails(select)]));
}

/** For a record in the request, the problem is reported on its fields. For any other, the message names the record. */
async function problemsOf(
  context: WriteContext,
  { model, fields, problem: { code, params } }: Invariant,
  ids: string[],
  staged: PendingRecord[],
): Promise<Problem[]> {
  const others = new Set(ids);
  const own = staged.filter((record) => rootId(record.model) === rootId(model));
  for (const record of own) if (others.delete(String(record.id))) record.reportAt(fields, code, params);
  if (others.size === 0) return [];
  const sample = await sampleRecords(context, model, withIds([...others]));
  return [
    obstacle(sample, {
      path: "",
      code: "breaks_others",
      params: {
        ...aboutRecords(sample),
        models: (locale) => pluralOf(model, locale),
        cause: (locale) => word(locale, "problems", code, params),
      },
      records: sample.records,
    }),
  ];
}

/** Refuses a write that makes another record break a rule, such as a line that takes its order over a limit. */
export const relatedChecks: Subscriber<FinishContext> = {
  locksRelated: true,
  fieldsOnDelete: (catalog, model) => referencesFollowed(invariantsOf(catalog), model),

  async receive(context, { changes, totals }) {
    const { catalog, staged, refusalStatus } = context;
    const groups = [...groupChanges(changes), ...totals.map(groupOfTotal)];
    const problems: Problem[] = [];
    for (const invariant of invariantsOf(catalog)) {
      const own = await brokenIn(context, invariant, groups);
      const broken = own.length > 0 ? own : await brokenThroughWholeModel(context, invariant, groups);
      problems.push(...(await problemsOf(context, invariant, broken, staged)));
    }
    refuseIfAny(refusalStatus, [...staged.flatMap((record) => record.problems), ...problems]);
  },
};
