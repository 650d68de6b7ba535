import { FormulaError } from "../../formula/error";
import { parseSort, writeSort } from "../../formula/sort-text";
import { isPlainObject } from "../../json";
import type { Catalog } from "../../models/catalog";
import type { Field, FormSection, Inline, Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { assign, type Draft } from "../draft";
import { expects, readProperties } from "./properties";

export const LIST = {
  columns: expects.keys,
  sort: expects.sort,
  search: expects.keys,
  filters: expects.keys,
};
export const SECTION = { label: expects.text, fields: expects.keys };
export const INLINE = { relation: expects.string, fields: expects.keys };
export const FORM = { header: expects.keys, sections: expects.list, inlines: expects.list };

/** A key that this blueprint renames or removes is still understood, so a whole export can be edited in one place. */
function fieldIds(draft: Draft, fields: Field[], model: Model, keys: string[], path: string): number[] {
  const old = draft.before.findModel(model.id);
  const known = [...fields, ...(old ? draft.before.familyFields(old) : [])];
  const ids = keys.flatMap((key) => {
    const field = known.find((candidate) => candidate.key === key);
    if (!field) {
      draft.report(
        path,
        "unknown_field",
        unknownName(
          key,
          fields.map((other) => other.key),
        ),
      );
    }
    return field?.id ?? [];
  });
  return [...new Set(ids)];
}

export function mergeList(
  draft: Draft,
  catalog: Catalog,
  model: Model,
  input: Record<string, unknown>,
  path: string,
): void {
  const { sort, ...lists } = readProperties(input, LIST, path, draft.problems);
  const fields = catalog.familyFields(catalog.modelById(model.id));
  const list = (model.list ??= {});
  for (const [name, keys] of Object.entries(lists)) {
    assign(list, name, keys && fieldIds(draft, fields, model, keys, `${path}.${name}`));
  }
  const before = draft.usesNewKeys ? undefined : draft.before.findModel(model.id);
  if (
    sort === undefined ||
    (list.sort && before && sort === writeSort(list.sort, draft.before.familyFields(before)))
  ) {
    return;
  }
  try {
    assign(list, "sort", sort ? parseSort(sort, fields) : null);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    draft.problems.push(error.at(`${path}.sort`));
  }
}

function entryAt(draft: Draft, entry: unknown, path: string): Record<string, unknown> {
  if (!isPlainObject(entry)) draft.report(path, "expected_object", { name: path });
  return isPlainObject(entry) ? entry : {};
}

function readSections(draft: Draft, model: Model, entries: unknown[], path: string): FormSection[] {
  const placed = new Set<number>();
  return entries.map((entry, index) => {
    const at = `${path}.${index}`;
    const given = readProperties(entryAt(draft, entry, at), SECTION, at, draft.problems);
    const section: FormSection = {
      fields: fieldIds(draft, model.fields, model, given.fields ?? [], `${at}.fields`),
    };
    for (const field of model.fields.filter(({ id }) => section.fields.includes(id))) {
      if (placed.has(field.id)) draft.report(`${at}.fields`, "repeated_key", { name: field.key });
      placed.add(field.id);
    }
    draft.mergeTexts(section, given, ["label"]);
    return section;
  });
}

function readInlines(
  draft: Draft,
  catalog: Catalog,
  model: Model,
  entries: unknown[],
  path: string,
): Inline[] {
  const relations = catalog.relationsOf(model).filter(({ link }) => !link);
  return entries.flatMap((entry, index) => {
    const at = `${path}.${index}`;
    const input = typeof entry === "string" ? { relation: entry } : entryAt(draft, entry, at);
    const { relation: key, fields } = readProperties(input, INLINE, at, draft.problems);
    const relation = relations.find((candidate) => candidate.key === key);
    if (!relation) {
      draft.report(
        at,
        "unknown_relation",
        unknownName(
          key ?? "",
          relations.map((known) => known.key),
        ),
      );
    }
    if (!relation) return [];
    const { field, target } = relation;
    return {
      reverse: field.id,
      ...(fields && { fields: fieldIds(draft, target.fields, target, fields, `${at}.fields`) }),
    };
  });
}

export function mergeForm(
  draft: Draft,
  catalog: Catalog,
  declared: Model,
  input: Record<string, unknown>,
  path: string,
): void {
  const { header, sections, inlines } = readProperties(input, FORM, path, draft.problems);
  const model = catalog.modelById(declared.id);
  const form = (declared.form ??= {});
  assign(form, "header", header && fieldIds(draft, model.fields, model, header, `${path}.header`));
  if (sections !== undefined) {
    assign(
      form,
      "sections",
      sections?.length ? readSections(draft, model, sections, `${path}.sections`) : null,
    );
  }
  assign(form, "inlines", inlines && readInlines(draft, catalog, model, inlines, `${path}.inlines`));
  if (Object.keys(form).length === 0) delete declared.form;
}

/** A removed field simply leaves the layout. */
export function pruneLayout(catalog: Catalog, model: Model): void {
  // A field also goes when a model loses the parent or the subtype that declares it.
  const isIn = (owner?: Model): ((id: number | string) => boolean) => {
    const ids = new Set(owner && catalog.familyFields(owner).map(({ id }) => id));
    return (id) => typeof id === "string" || ids.has(id);
  };
  const exists = isIn(catalog.modelById(model.id));
  const { form } = model;
  for (const section of form?.sections ?? []) section.fields = section.fields.filter(exists);
  for (const inline of form?.inlines ?? []) {
    inline.fields &&= inline.fields.filter(isIn(catalog.findField(inline.reverse)?.model));
  }
  if (form?.header) form.header = form.header.filter(exists);
  if (form?.inlines) {
    const relations = catalog.relationsOf(catalog.modelById(model.id));
    form.inlines = form.inlines.filter(({ reverse }) =>
      relations.some(({ field, link }) => field.id === reverse && !link),
    );
  }
  const { columns, search, filters, sort } = model.list ?? {};
  const kept = Object.entries({
    columns: columns?.filter(exists),
    sort: sort?.filter(({ by }) => exists(by)),
    search: search?.filter(exists),
    filters: filters?.filter(exists),
  }).filter(([, items]) => items?.length);
  assign(model, "list", kept.length > 0 ? Object.fromEntries(kept) : null);
}
