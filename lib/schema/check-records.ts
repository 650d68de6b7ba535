import { type Sql, sql } from "../db/sql";
import { fieldTypes, parseValue, type Typed } from "../fields";
import { InvalidValue } from "../fields/field-type";
import { isEmpty } from "../formula/comparisons";
import { Formulas } from "../formula/formulas";
import { named } from "../i18n/text";
import { sameJson } from "../json";
import type { OwnedField } from "../models/catalog";
import { type Field, isWritableType, type Model, ownFields } from "../models/definitions";
import { aboutRecords, type Problem, type ProblemCode } from "../problems";
import type { Context } from "../query/context";
import { Projection, type Row } from "../query/projection";
import { type Sample, SAMPLE_SIZE, sampleRecords, withIds } from "../query/sample";
import { Select } from "../query/select";
import { FieldConditions } from "../records/conditions";
import { isRepeatedBy, ruleFieldLabels } from "../records/rules";
import { store } from "../store";
import { pathOf } from "./blueprint";
import { checkFamilies, lostTargets, pointsTo } from "./check-families";
import { sharesStorage } from "./merge-field";

/** Finds the records that new definitions would leave invalid. */

const BATCH = 5_000;

export function hasValue(context: Context, { model, field }: OwnedField): (select: Select) => Sql {
  return (select) => sql`NOT ${select.value(isEmpty(Formulas.of(context.catalog).value(model, field)))}`;
}

function isValid(field: Typed, value: unknown, timeZone: string): boolean {
  try {
    parseValue(field, value, timeZone);
    return true;
  } catch (error) {
    if (error instanceof InvalidValue) return false;
    throw error;
  }
}

/** Reads each value as it is, and parses it as it would have to be. That serves every type and setting. */
async function misfits(before: Context, old: OwnedField, field: Field): Promise<Sample> {
  const options = old.field.settings.options?.filter(({ slot }) =>
    field.settings.options?.some((kept) => kept.slot === slot),
  );
  const narrowed = { type: field.type, settings: { ...field.settings, options } };
  const select = new Select(before, old.model);
  const projection = new Projection(before.catalog, select);
  const readId = projection.text(select.id);
  const readValue = projection.bare(Formulas.of(before.catalog).value(old.model, old.field));
  const ids: string[] = [];
  for (let last: string | undefined = "0"; last !== undefined;) {
    const rows: Row[] = await before.db.$queryRaw`
      SELECT ${projection.columns} FROM ${select.from}
      WHERE ${select.id} > ${last}::bigint ORDER BY ${select.id} LIMIT ${BATCH}`;
    for (const row of rows) {
      if (!isValid(narrowed, readValue(row), before.catalog.timeZone)) ids.push(String(readId(row)));
    }
    last = rows.slice(BATCH - 1).map((row) => String(readId(row)))[0];
  }
  return {
    ...(await sampleRecords(before, old.model, withIds(ids.slice(0, SAMPLE_SIZE)))),
    count: ids.length,
  };
}

function narrowedSetting(old: Field, field: Field): string | undefined {
  if (!isWritableType(field)) return undefined;
  if (old.type !== field.type) return "type";
  const slotsOf = ({ settings }: Field): string[] => settings.options?.map(({ slot }) => slot) ?? [];
  const isNarrowed = (name: string): boolean =>
    name === "options"
      ? slotsOf(old).some((slot) => !slotsOf(field).includes(slot))
      : old.settings[name] !== field.settings[name];
  return Object.entries(fieldTypes[field.type].settings).find(
    ([name, { constrains }]) => constrains && isNarrowed(name),
  )?.[0];
}

function isRepeated(model: Model, field: Field): (select: Select) => Sql {
  const key = store.uniqueKey(field, sql`other`);
  return ({ source }) => sql`${store.uniqueKey(field, source.alias)} IN (
    SELECT ${key} FROM ${store.relation(model)} other GROUP BY 1 HAVING count(*) > 1
  )`;
}

async function checkField(before: Context, after: Context, model: Model, field: Field): Promise<Problem[]> {
  const old = before.catalog.findField(field.id);
  const problems: Problem[] = [];
  const report = (property: string, code: ProblemCode, sample: Sample): void => {
    const params = { field: named(field), ...aboutRecords(sample) };
    if (sample.count > 0) {
      problems.push({ path: pathOf(model, field, property), code, params, records: sample.records });
    }
  };

  const lost = old && old.field.type === field.type ? lostTargets(before, after, old.field, field) : [];
  const isRelinked = (setting: "through" | "symmetrical"): boolean =>
    old?.field.settings[setting] !== field.settings[setting];
  const changed =
    old && !sharesStorage(old.field.type, field.type)
      ? "type"
      : (["through", "symmetrical"] as const).find(isRelinked);
  if (old && (changed || (lost.length > 0 && !sameJson(old.field.settings.to, field.settings.to)))) {
    const isStranded =
      !changed && field.type === "reference" ? pointsTo(before, old, lost) : hasValue(before, old);
    report(changed ?? "to", "type_change_has_values", await sampleRecords(before, old.model, isStranded));
  } else if (old) {
    const setting = narrowedSetting(old.field, field);
    if (setting) {
      report(
        setting,
        setting === "options" ? "option_has_records" : "records_do_not_fit",
        await misfits(before, old, field),
      );
    }
  }
  if (problems.length > 0) return problems;

  const demandsOf = ({ required, slot, formulas }: Field): unknown => [
    required,
    slot,
    formulas.requiredWhen,
    formulas.visibleWhen,
  ];
  const canBeMissing =
    isWritableType(field) &&
    (field.required || field.formulas.requiredWhen) &&
    (old || field.initial === undefined);
  if (canBeMissing && !(old && sameJson(demandsOf(old.field), demandsOf(field)))) {
    const isMissing = (select: Select): Sql =>
      new FieldConditions(after.catalog, select, model, field).missing;
    report(
      field.required ? "required" : "requiredWhen",
      "records_are_empty",
      await sampleRecords(after, model, isMissing),
    );
  }
  if (field.unique && !old?.field.unique) {
    report("unique", "records_repeat", await sampleRecords(after, model, isRepeated(model, field)));
  }
  return problems;
}

async function checkDefaultTarget(
  before: Context,
  after: Context,
  model: Model,
  field: Field,
): Promise<Problem[]> {
  const targets = after.catalog.targetsOf(field);
  if (
    targets.length === 0 ||
    field.default === undefined ||
    field.default === before.catalog.findField(field.id)?.field.default
  ) {
    return [];
  }
  for (const target of targets) {
    if ((await store.lock(after.db, target, [String(field.default)], "refer")).size > 0) return [];
  }
  const params = { field: named(field), model: targets.map(({ key }) => key).join(", ") };
  return [{ path: pathOf(model, field, "default"), code: "no_such_target", params }];
}

export async function checkRecords(before: Context, after: Context): Promise<Problem[]> {
  const problems = await checkFamilies(before, after);
  if (problems.length > 0) return problems;
  for (const model of after.catalog.models) {
    for (const field of ownFields(model)) {
      problems.push(...(await checkDefaultTarget(before, after, model, field)));
      if (before.catalog.findModel(model.id)) {
        problems.push(...(await checkField(before, after, model, field)));
      }
    }
    const old = before.catalog.findModel(model.id);
    for (const rule of model.rules ?? []) {
      if (!old || sameJson(old.rules?.find(({ id }) => id === rule.id)?.fields, rule.fields)) continue;
      const sample = await sampleRecords(after, model, ({ source }) =>
        isRepeatedBy(model, rule, source.alias),
      );
      const params = { field: ruleFieldLabels(model, rule), ...aboutRecords(sample) };
      if (sample.count > 0) {
        problems.push({
          path: `${pathOf(model)}.rules.${rule.key}`,
          code: "records_repeat",
          params,
          records: sample.records,
        });
      }
    }
  }
  return problems;
}
