import { allOf, type Sql, sql } from "../../db/sql";
import { isWritableType, type Model, rootId } from "../../models/definitions";
import { aboutRecords, type ProblemCode } from "../../problems";
import type { Context } from "../../query/context";
import { sampleRecords } from "../../query/sample";
import type { Select } from "../../query/select";
import type { Check } from "./check";
import { type CheckContext, lockRelated, takeAdvisoryLock } from "../context";
import { evaluate } from "../write/evaluate";
import { fieldChecks, linkChecks } from "./field-checks";
import type { PendingRecord } from "../write/pending";
import { readOnlyChecks } from "./read-only";
import { ruleChecks } from "./rule-checks";
import { withUnreadableTarget } from "../grants/after-write";
import { siteWideId } from "../../models/tables";

// Naming a clash costs a query, so a large batch names only its first few.
const MAX_NAMED = 20;

/** Checks that the targets of changed references exist for the actor, and keeps them from being deleted meanwhile. */
export async function lockTargets(
  context: CheckContext,
  model: Model,
  batch: PendingRecord[],
  staged: PendingRecord[],
): Promise<void> {
  const { catalog } = context;
  for (const field of model.fields.filter(({ type }) => type === "reference")) {
    const referring = batch.filter(({ values }) => typeof values.get(field) === "string");
    if (referring.length === 0) continue;
    const ids = new Set(referring.map(({ values }) => String(values.get(field))));
    const found = new Map<string | null, Model | undefined>();
    for (const target of catalog.targetsOf(field)) {
      const locked = await lockRelated(context, target, [...ids], "refer");
      for (const [id, subtype] of locked) {
        if (!context.deleting?.has(siteWideId(target, id))) found.set(id, catalog.findModel(subtype));
      }
    }
    const stored = referring.filter(({ values }) => found.has(String(values.get(field))));
    const unseen = new Set(await withUnreadableTarget(context, model, field, stored));
    for (const other of staged) {
      const isAmongTargets = catalog
        .targetsOf(field)
        .some((target) => rootId(target) === rootId(other.model));
      if (isAmongTargets && other.id !== null && (other.isNew || other.was)) found.set(other.id, other.model);
    }
    for (const record of referring) {
      const target = found.get(String(record.values.get(field)));
      if (
        target &&
        !unseen.has(record) &&
        catalog.canPointTo(field, target) &&
        catalog.isA(target, record.claims.get(field) ?? target)
      ) {
        continue;
      }
      record.refuseTarget(field, "no_such_target");
      record.values.set(field, null);
    }
  }
}

async function report(
  context: Context,
  record: PendingRecord,
  check: Check,
  clash: string | undefined,
): Promise<void> {
  const { fields, code, isRule, clashesIn } = check;
  // Naming the other record would reveal its values in the clashing fields.
  const showsAll = (select: Select): Sql =>
    allOf((check.clashesOn ?? fields).flatMap((field) => select.shows(field) ?? []));
  const sample =
    clashesIn && clash
      ? await sampleRecords(context, clashesIn, (select) => allOf([select.hasId([clash]), showsAll(select)]))
      : undefined;
  const params = { ...check.params, ...(sample && aboutRecords(sample)) };
  const about = sample && { records: sample.records };
  if (isRule) record.reportAt(fields, code, params, about);
  else for (const field of fields) record.refuse(field, code, params, field.key, about);
}

/** Checks what only the database can tell, in one query for the whole batch. */
export async function checkConditions(
  context: CheckContext,
  model: Model,
  batch: PendingRecord[],
  { except }: { except?: ProblemCode } = {},
): Promise<void> {
  const checks = readOnlyChecks(context, model)
    .concat(model.fields.filter(isWritableType).flatMap((field) => fieldChecks(context, model, field)))
    .concat(linkChecks(context, model), ruleChecks(context, model))
    .filter((check) => check.code !== except && batch.some(check.concerns));
  if (checks.length === 0) return;
  for (const { advisoryLockId } of checks) {
    if (advisoryLockId) await takeAdvisoryLock(context, advisoryLockId);
  }
  const results = await evaluate(context, model, batch, (projection, select) => {
    const readers = checks.map((check) => ({
      check,
      read: projection.text(
        sql`CASE WHEN ${check.bindsDrafts ? sql`true` : select.isFinished} THEN ${check.fails(select)} END`,
      ),
    }));
    return (row) => readers.map(({ check, read }) => ({ check, answer: read(row) ?? "false" }));
  });
  let named = 0;
  for (const [record, answers] of results) {
    for (const { check, answer } of answers) {
      if (answer === "false" || !check.concerns(record)) continue;
      await report(context, record, check, check.clashesIn && (named += 1) <= MAX_NAMED ? answer : undefined);
    }
  }
}
