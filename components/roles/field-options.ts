import { isComputed } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import { labelOf } from "@/lib/i18n/text";
import type { Catalog } from "@/lib/models/catalog";
import { asIn, type Field, type Model } from "@/lib/models/definitions";
import type { FieldList } from "@/lib/models/roles";
import { isKeyField } from "@/lib/models/tables";

const SUITS: Record<FieldList, (field: Field, model: Model) => boolean> = {
  hide: (field, model) => !isKeyField(model, field),
  readOnly: () => true,
  reveal: (field) => isComputed(field.type),
  unlock: (field, model) => Boolean(model.builtIn) && !isComputed(field.type),
};

/** The fields that one of a grant's lists can name, with those that it names already. Subtypes may share a key. */
export function fieldOptions(
  catalog: Catalog,
  model: Model,
  list: FieldList,
  chosen: string[],
  locale: Locale,
): [key: string, label: string][] {
  const fields = catalog
    .familyFields(model)
    .filter((field) => SUITS[list](field, model) || chosen.includes(field.key));
  return [...new Map(fields.map((field) => [field.key, labelOf(asIn(model, field), locale)]))];
}
