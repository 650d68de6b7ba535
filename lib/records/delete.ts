import { type Actor, authorize } from "../access/actor";
import { type Sql, sql } from "../db/sql";
import { Formulas } from "../formula/formulas";
import type { Locale } from "../i18n/locale";
import { named, pluralOf } from "../i18n/text";
import type { OwnedField } from "../models/catalog";
import type { Model } from "../models/definitions";
import { aboutRecords, type Problem, refuseIfAny } from "../problems";
import { type Sample, sampleRecords, withIds } from "../query/sample";
import type { Select } from "../query/select";
import { store } from "../store";
import { type WriteContext, writing } from "./context";
import { PendingRecord, refuseProblems } from "./pending";
import { noSuchRecord } from "./read";
import { checkConditions } from "./validate";
import { writePending } from "./write";

/** The records of one model that a delete touches besides the one that was asked for. */
export interface Consequence extends Sample {
  effect: "delete" | "clear";
  model: string;
  plural: string;
}

type Doomed = Map<Model, Set<string>>;

/** Locks a record and all that would go with it. Once locked, nothing new can come to refer to them. */
async function lockDoomed({ db, catalog, actor }: WriteContext, model: Model, id: string): Promise<Doomed> {
  const doomed: Doomed = new Map();
  const queue: [Model, string[]][] = [[model, await store.lock(db, model, [id], "delete")]];
  for (const [target, found] of queue) {
    const known = doomed.get(target) ?? new Set();
    const ids = found.filter((candidate) => !known.has(candidate));
    if (ids.length === 0) continue;
    authorize(actor, "delete", target);
    for (const added of ids) known.add(added);
    doomed.set(target, known);
    for (const { model: child, field } of catalog.referencesTo(target)) {
      if (field.settings.onDelete === "cascade")
        queue.push([child, await store.lockReferring(db, child, field, ids, "delete")]);
    }
  }
  if (doomed.size === 0) throw noSuchRecord(model);
  return doomed;
}

function referencesInto(
  context: WriteContext,
  doomed: Doomed,
  rule: string,
): (OwnedField & { targets: string[] })[] {
  return [...doomed].flatMap(([target, ids]) =>
    context.catalog
      .referencesTo(target)
      .filter(({ field }) => (field.settings.onDelete ?? "restrict") === rule)
      .map((reference) => ({ ...reference, targets: [...ids] })),
  );
}

async function refuseIfRestricted(context: WriteContext, doomed: Doomed): Promise<void> {
  const problems: Problem[] = [];
  for (const { model, field, targets } of referencesInto(context, doomed, "restrict")) {
    const staysAndRefers = (select: Select): Sql => sql`
      ${select.value(Formulas.of(context.catalog).value(model, field))} = ANY (${targets}::bigint[])
      AND NOT ${withIds([...(doomed.get(model) ?? [])])(select)}`;
    const sample = await sampleRecords(context, model, staysAndRefers);
    if (sample.count === 0) continue;
    problems.push({
      path: `${model.key}.${field.key}`,
      code: "delete_restricted",
      params: { ...aboutRecords(sample), models: (locale) => pluralOf(model, locale), field: named(field) },
      records: sample.records,
    });
  }
  refuseIfAny(409, problems);
}

/** The records that stay, with their references to the doomed ones emptied. */
async function clearings(
  context: WriteContext,
  doomed: Doomed,
): Promise<Map<Model, Map<string, PendingRecord>>> {
  const cleared = new Map<Model, Map<string, PendingRecord>>();
  for (const { model, field, targets } of referencesInto(context, doomed, "clear")) {
    const records = cleared.get(model) ?? new Map<string, PendingRecord>();
    for (const id of await store.lockReferring(context.db, model, field, targets, "update")) {
      if (doomed.get(model)?.has(id)) continue;
      const record = records.get(id) ?? new PendingRecord(context.catalog, model, id);
      record.set(field, null);
      cleared.set(model, records.set(id, record));
    }
  }
  for (const [model, records] of cleared) {
    // Choices that no longer fit are flagged in the form, as after any other change of a target.
    await checkConditions(context, model, [...records.values()], { except: "not_in_choices" });
    refuseProblems(409, [...records.values()].filter(({ problems }) => problems.length > 0).slice(0, 1));
  }
  return cleared;
}

async function plan(context: WriteContext, modelKey: string, id: string) {
  const model = context.catalog.model(modelKey);
  authorize(context.actor, "delete", model);
  const doomed = await lockDoomed(context, model, id);
  await refuseIfRestricted(context, doomed);
  return { doomed, cleared: await clearings(context, doomed) };
}

/** Deletes a record, obeying the `onDelete` of every reference to it. */
export function deleteRecord(actor: Actor, modelKey: string, id: string): Promise<void> {
  return writing(actor, async (context) => {
    const { doomed, cleared } = await plan(context, modelKey, id);
    for (const [model, records] of cleared) await writePending(context, model, [...records.values()]);
    for (const [model, ids] of doomed) await store.remove(context, model, [...ids]);
  });
}

/** What else deleting a record would do. It refuses just as the delete would. */
export function previewDelete(
  actor: Actor,
  modelKey: string,
  id: string,
  locale: Locale,
): Promise<Consequence[]> {
  return writing(actor, async (context) => {
    const { doomed, cleared } = await plan(context, modelKey, id);
    doomed.get(context.catalog.model(modelKey))?.delete(id);
    const consequences: Consequence[] = [];
    for (const [effect, byModel] of [
      ["delete", doomed],
      ["clear", cleared],
    ] as const) {
      for (const [model, records] of byModel) {
        if (records.size === 0) continue;
        consequences.push({
          effect,
          model: model.key,
          plural: pluralOf(model, locale),
          ...(await sampleRecords(context, model, withIds([...records.keys()]))),
        });
      }
    }
    return consequences;
  });
}
