import { FormulaError } from "../formula/error";
import { parseSort, writeSort } from "../formula/sort-text";
import { isPlainObject } from "../json";
import { fieldByKey, fieldsByIds, type FormSection, type Model } from "../models/definitions";
import { unknownName } from "../models/nearest";
import { assign, type Draft } from "./draft";
import { expects, readProperties } from "./properties";

/** A key that this blueprint renames or removes is still understood, so a whole export can be edited in one place. */
function fieldIds(draft: Draft, model: Model, keys: string[], path: string): number[] {
  const before = draft.before.findModel(model.id);
  const ids = keys.flatMap((key) => {
    const field = fieldByKey(model, key) ?? (before && fieldByKey(before, key));
    if (!field)
      draft.report(
        path,
        "unknown_field",
        unknownName(
          key,
          model.fields.map((known) => known.key),
        ),
      );
    return field?.id ?? [];
  });
  return [...new Set(ids)];
}

export function mergeList(draft: Draft, model: Model, input: Record<string, unknown>, path: string): void {
  const properties = {
    columns: expects.keys,
    sort: expects.sort,
    search: expects.keys,
    filters: expects.keys,
  };
  const { sort, ...lists } = readProperties(input, properties, path, draft.problems);
  const list = (model.list ??= {});
  for (const [name, keys] of Object.entries(lists))
    assign(list, name, keys && fieldIds(draft, model, keys, `${path}.${name}`));
  const before = draft.before.findModel(model.id);
  if (sort === undefined || (before && sort === writeSort(before.list?.sort ?? [], before))) return;
  try {
    assign(list, "sort", sort ? parseSort(sort, model) : null);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    draft.problems.push(error.at(`${path}.sort`));
  }
}

export function mergeForm(draft: Draft, model: Model, input: Record<string, unknown>, path: string): void {
  const { sections } = readProperties(
    input,
    { sections: expects.list, inlines: expects.unavailable },
    path,
    draft.problems,
  );
  if (sections === undefined) return;
  const placed = new Set<number>();
  const readSection = (entry: unknown, index: number): FormSection => {
    const at = `${path}.sections.${index}`;
    if (!isPlainObject(entry)) draft.report(at, "expected_object", { name: at });
    const given = readProperties(
      isPlainObject(entry) ? entry : {},
      { label: expects.text, fields: expects.keys },
      at,
      draft.problems,
    );
    const section: FormSection = { fields: fieldIds(draft, model, given.fields ?? [], `${at}.fields`) };
    for (const field of fieldsByIds(model, section.fields)) {
      if (placed.has(field.id)) draft.report(`${at}.fields`, "repeated_key", { name: field.key });
      placed.add(field.id);
    }
    draft.mergeTexts(section, given, ["label"]);
    return section;
  };
  assign(model, "form", sections?.length ? { sections: sections.map(readSection) } : null);
}

/** A removed field simply leaves the layout. */
export function pruneLayout(model: Model): void {
  const exists = (id: number | string): boolean =>
    typeof id === "string" || fieldsByIds(model, [id]).length > 0;
  for (const section of model.form?.sections ?? []) section.fields = section.fields.filter(exists);
  const { columns, search, filters, sort } = model.list ?? {};
  const kept = Object.entries({
    columns: columns?.filter(exists),
    sort: sort?.filter(({ by }) => exists(by)),
    search: search?.filter(exists),
    filters: filters?.filter(exists),
  }).filter(([, items]) => items?.length);
  assign(model, "list", kept.length > 0 ? Object.fromEntries(kept) : null);
}
