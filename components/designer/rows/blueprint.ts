import { type Text, translationsOf } from "@/lib/i18n/text";
import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import { BLUEPRINT_FORMAT, type FieldBlueprint } from "@/lib/schema/blueprint";
import { exportModel } from "@/lib/schema/export";
import { firstWords, type OptionDraft, optionsPatch, type Patch } from "../editing/patches";
import { suggestReverse } from "../field/suggest-reverse";

export interface ColumnDraft {
  id: number;
  /** Its key is left empty, and follows from its label. */
  field: FieldBlueprint;
}

export interface RowsDraft {
  /** Of the table, such as "Lines". */
  plural?: Text;
  /** Of one row, such as "Line". */
  label?: Text;
  columns: ColumnDraft[];
}

export interface RowsChange {
  blueprint: Patch;
  modelKey: string;
  /** By the id of each column that has a label. The others are left out. */
  columnKeys: Map<number, string>;
}

/** A form that lists its inline relations shows no others, so the new one must be added to the list. */
function inlinePatches(catalog: Catalog, parent: Model, reverse: string): Patch[] {
  const listedBy = (model: Model): unknown[] | undefined => exportModel(catalog, model).form?.inlines;
  return catalog.family(parent).flatMap((model) => {
    const inlines = model === parent ? catalog.lineage(model).map(listedBy).find(Boolean) : listedBy(model);
    return inlines ? { key: model.key, form: { inlines: [...inlines, reverse] } } : [];
  });
}

/** The one change that makes a table of rows: a child model, the reference that owns it, and its place in the form. */
export function rowsChange(
  catalog: Catalog,
  parent: Model,
  draft: RowsDraft,
  siteLanguage: string,
): RowsChange {
  const { plural } = draft;
  // In a language with no word for one row, the table's label will do.
  const label = Object.fromEntries(
    [plural, draft.label]
      .flatMap((text) => Object.entries(translationsOf(text, siteLanguage)))
      .filter(([, words]) => words.trim()),
  );
  const modelKeys = catalog.models.map(({ key }) => key);
  const plainKey = suggestKey(firstWords(label), [], `${parent.key}_row`);
  const modelKey = suggestKey(
    modelKeys.includes(plainKey) ? `${parent.key} ${plainKey}` : plainKey,
    modelKeys,
    "row",
  );

  const reverses: string[] = [];
  const nextReverse = (to: unknown): string | undefined => {
    const key = suggestReverse(catalog, { key: modelKey, plural }, to, reverses);
    if (key) reverses.push(key);
    return key;
  };
  const reverse = String(nextReverse(parent.key));
  const owner = { key: parent.key, label: parent.label, type: "reference", to: parent.key, reverse };

  const columnKeys = new Map<number, string>();
  const columns = draft.columns
    .filter(({ field }) => field.label)
    .map(({ id, field }) => {
      const key = suggestKey(firstWords(field.label), [owner.key, ...columnKeys.values()], "field");
      columnKeys.set(id, key);
      const options = (field.options as OptionDraft[] | undefined)?.filter((option) => option.key);
      return { ...field, key, options: options && optionsPatch([], options), reverse: nextReverse(field.to) };
    });

  const child = {
    key: modelKey,
    label,
    plural,
    group: parent.group,
    fields: [{ ...owner, required: true, onDelete: "cascade" }, ...columns],
  };
  const models = [child, ...inlinePatches(catalog, parent, reverse)];
  return { blueprint: { format: BLUEPRINT_FORMAT, models }, modelKey, columnKeys };
}
