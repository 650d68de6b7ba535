import type { Actor } from "@/lib/access/actor";
import { fieldTypes, parseValue } from "@/lib/fields";
import { InvalidValue } from "@/lib/fields/field-type";
import { kindOf } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import { limits } from "@/lib/limits";
import { Refusal } from "@/lib/problems";
import { describeModel } from "@/lib/records/describe";
import { previewRecord } from "@/lib/records/forms/form-state";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { listRecords } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { MAX_LINKS } from "../fields/reference/links-draft";
import { takesInput } from "./state/allowed";
import type { FormStart } from "./form-start";

const SHAPE = { mostLinks: MAX_LINKS };

/** Addresses are shared between people, so a value is parsed in the API's format first, and then in the user's. */
function valuesFrom({ valueType: type, settings }: FieldView, text: string, locale: Locale): unknown[] {
  const inputs = [
    () => (kindOf(type) === "json" ? undefined : text),
    () => fieldTypes[type].fromText(text, settings, locale),
  ];
  return inputs.flatMap((input) => {
    try {
      return input() === undefined ? [] : [parseValue({ type, settings }, input(), locale.timeZone)];
    } catch (error) {
      if (error instanceof InvalidValue) return [];
      throw error;
    }
  });
}

async function loadInlines(actor: Actor, model: ModelView, locale: Locale, parent?: RecordData) {
  const loaded = await Promise.all(
    model.relations
      .filter(({ inline }) => inline)
      .map(async ({ key, target }) => {
        const request = {
          relatedTo: { id: parent?.id ?? "", relation: key },
          limit: limits.inlineRows,
          ...SHAPE,
        };
        // Rows that cannot be read become a tab, which says why, and the record itself still opens.
        const page =
          parent &&
          (await listRecords(actor, parent.model, request).catch((error) =>
            error instanceof Refusal ? null : Promise.reject(error),
          ));
        return page === null || page?.next
          ? []
          : [{ key, model: await describeModel(actor, target.key, locale), records: page?.items ?? [] }];
      }),
  );
  return loaded.flat();
}

/** A new record's defaults, with the values that its address gives. Those that do not fit are left out. */
export async function loadNewForm(
  actor: Actor,
  model: ModelView,
  locale: Locale,
  param: (key: string) => string | undefined,
): Promise<FormStart> {
  const given = model.fields.flatMap((field) => {
    const text =
      !takesInput(field, undefined) || field.valueType === "references" ? undefined : param(field.key);
    return text === undefined
      ? []
      : valuesFrom(field, text, locale)
          .slice(0, 1)
          .map((value): [string, unknown] => [field.key, value]);
  });
  const inlines = Object.fromEntries(
    (await loadInlines(actor, model, locale)).map(({ key, model: child }) => [
      key,
      { model: child, rows: [] },
    ]),
  );
  const open = async (values: [string, unknown][]): Promise<FormStart> => ({
    ...(await previewRecord(actor, model.key, { values: Object.fromEntries(values) })),
    prefilled: values.map(([key]) => key),
    inlines,
  });
  return open(given).catch((error) => {
    if (!(error instanceof Refusal)) throw error;
    return open(given.filter(([key]) => !error.problems.some(({ path }) => path === key)));
  });
}

/** A stored record with its inline rows. If `model` is not its own, it is shown as it would be as that subtype. */
export async function loadForm(
  actor: Actor,
  model: ModelView,
  locale: Locale,
  record: RecordData,
): Promise<FormStart> {
  const isBecoming = model.key !== record.model;
  const needsPreview = isBecoming || model.hasStates || model.relations.some(({ inline }) => inline);
  if (!needsPreview) return { record, values: record.values, fields: {} };
  const inlines = isBecoming ? [] : await loadInlines(actor, model, locale, record);
  const children = Object.fromEntries(
    inlines.map(({ key, records }) => [key, { update: records.map(({ id }) => ({ id, values: {} })) }]),
  );
  const preview = await previewRecord(
    actor,
    record.model,
    { id: record.id, model: model.key, values: {}, children },
    SHAPE,
  );
  const rowsOf = (key: string, records: RecordData[]) =>
    records.map((row, index) => ({
      record: row,
      preview: preview.children?.[key]?.update[index] ?? { values: row.values, fields: {} },
    }));
  return {
    record,
    values: isBecoming ? preview.values : record.values,
    fields: preview.fields,
    inlines: Object.fromEntries(
      inlines.map(({ key, model: child, records }) => [key, { model: child, rows: rowsOf(key, records) }]),
    ),
  };
}
