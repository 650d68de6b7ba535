import { fieldsInConditions } from "../../access/conditions";
import { rightsOf } from "../../access/rights";
import { fieldTypes } from "../../fields";
import type { Locale } from "../../i18n/locale";
import { named } from "../../i18n/text";
import { asIn, type Field, isWritable } from "../../models/definitions";
import { type MessageParams, type Problem, quotable } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import type { PendingRecord } from "../write/pending";

/** Words the refusal of a save that would leave a record outside the actor's grants. */

/** The field to blame, if the actor's conditions read just one that this save could have got wrong. */
function cause(context: Context, record: PendingRecord): Field | undefined {
  const { model, action, isNew, values } = record;
  if (action === "delete") return undefined;
  const read = fieldsInConditions(context.catalog, rightsOf(context).grantsOn(model));
  const suspects = model.fields.filter(
    (field) => read.has(field) && (isNew ? isWritable(asIn(model, field)) : values.has(field)),
  );
  // A value that the actor did not give, such as a default, may be one that they cannot see.
  const isOwnDoing = (field: Field): boolean =>
    (values.get(field) ?? null) === null ? record.maySet(field) : record.chosen.has(field);
  return suspects.length === 1 ? suspects.find(isOwnDoing) : undefined;
}

async function titleOf(context: Context, field: Field, id: string): Promise<string | undefined> {
  for (const target of context.catalog.targetsOf(field)) {
    const link = (await recordLinksById(context, target, [id])).get(id);
    if (link) return quotable(link.title);
  }
  return undefined;
}

async function describe(context: Context, record: PendingRecord, field: Field): Promise<MessageParams> {
  const [label, value] = [named(asIn(record.model, field)), record.values.get(field) ?? null];
  if (value === null) return { action: "clear", field: label };
  const shown =
    field.type === "reference"
      ? await titleOf(context, field, String(value))
      : (locale: Locale) => quotable(fieldTypes[field.type].format(value, field.settings, locale));
  return shown === undefined ? {} : { action: "set", field: label, value: shown };
}

export async function outOfScope(context: Context, record: PendingRecord): Promise<Problem> {
  const { action, model, place } = record;
  const field = cause(context, record);
  const described = field && (await describe(context, record, field));
  return {
    path: place.path.replace(/\.$/, ""),
    index: place.index,
    code: "out_of_scope",
    params: { action, model: named(model), ...described },
  };
}
