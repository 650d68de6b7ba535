import { visibleRelations } from "../../access/names";
import type { Rights } from "../../access/rights";
import { Formulas } from "../../formula/formulas";
import type { Locale } from "../../i18n/locale";
import { labelOf, pluralOf } from "../../i18n/text";
import { type Field, fieldsByIds, type Model } from "../../models/definitions";
import { tiesOf } from "../../models/record-locks";
import { readOnlyCause } from "../../models/tables";
import { totalledColumns } from "./row-totals";
import { repeatsField } from "./link-rows";
import { type ModelSummary, summarizeModel } from "./model-summary";

export interface RelationView {
  key: string;
  label: string;
  target: ModelSummary;
  /** The target's field that points here. */
  via: string;
  isManyToMany: boolean;
  isSingle: boolean;
  /** Its rows are only the links that a many-to-many field of the form shows already. */
  repeatsField?: boolean;
  /** Its records are owned children or links, which are locked with this record. Set only where a lock can do that. */
  isPart?: true;
  /** Whether grants let a record be linked to this one, or be added to it. */
  canAdd: boolean;
  /** Its rows are edited in the form, in these columns. */
  inline?: string[];
  /** Those of the columns that have a total beneath them. */
  totals?: string[];
}

export function viewRelations(rights: Rights, model: Model, locale: Locale): RelationView[] {
  const reverses = visibleRelations(rights, model).filter(
    ({ isReverse, link, target }) => isReverse && !link?.symmetrical && rights.may("read", target),
  );
  const inlines = model.form?.inlines?.map(({ reverse }) => reverse) ?? [];
  const placeOf = ({ id }: Field): number => (inlines.includes(id) ? inlines.indexOf(id) : inlines.length);
  // A many-to-many shows these rows already, so theirs is never the tab that opens.
  const isLinks = ({ id }: Model): number =>
    Number(model.fields.some(({ settings }) => settings.through === id));
  reverses.sort((a, b) => placeOf(a.field) - placeOf(b.field) || isLinks(a.target) - isLinks(b.target));
  return reverses.map(({ key, field, target, link }) => {
    const plural = field.unique ? labelOf(target, locale) : pluralOf(target, locale);
    const isAmbiguous =
      target === model || reverses.some((other) => other.target === target && other.field !== field);
    // By default, the rows edited inline are the owned children whose reverse relation has a name.
    const isOwned =
      field.settings.onDelete === "cascade" && field.settings.reverse !== undefined && !target.abstract;
    const inline = readOnlyCause(target)
      ? undefined
      : model.form?.inlines
        ? model.form.inlines.find(({ reverse }) => reverse === field.id)
        : isOwned
          ? { fields: undefined }
          : undefined;
    const columns = inline?.fields
      ? fieldsByIds(target, inline.fields)
      : target.fields.filter(({ type }) => type !== "references");
    const shown = columns.filter((column) => column !== field && rights.showing(target, column) !== false);
    // A row gets its reference from its owner's save. Any other record would have to be sent with it.
    const isSettable = inline !== undefined || !field.readOnly;
    return {
      key,
      label: isAmbiguous ? `${plural} · ${labelOf(field, locale)}` : plural,
      target: summarizeModel(rights, target, locale),
      via: field.key,
      isManyToMany: link !== undefined,
      isSingle: field.unique ?? false,
      isPart: tiesOf(rights.catalog, target).some(({ reference }) => reference === field) || undefined,
      repeatsField: repeatsField(rights, model, target) || undefined,
      canAdd:
        isSettable &&
        (link
          ? rights.writing("update", target, field) !== false
          : rights.may("create", target) && rights.writing("create", target, field) !== false),
      inline: inline && shown.map((column) => column.key),
      totals:
        inline &&
        totalledColumns(Formulas.of(rights.catalog), model, target, shown).map((column) => column.key),
    };
  });
}
