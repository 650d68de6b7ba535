import { fieldTypes } from "../../fields";
import { type Converted, convertValue, LOST, plainForm } from "../../fields/convert";
import { fileIds } from "../../fields/file";
import { isTextList, kindOf } from "../../fields/traits";
import type { Convention } from "../../fields/written/conventions";
import { readList } from "../../fields/written/words";
import { root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { type Locale, localeFor } from "../../i18n/locale";
import type { Catalog } from "../../models/catalog";
import type { Field } from "../../models/definitions";
import type { RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { Select } from "../../query/select";
import { settings } from "../../settings";

/** Converts values as they are read, in which a reference is a link, to values as they are written. */

const TEXT = { type: "longText", settings: {} } as const;

const holdsLinks = ({ settings: { to } }: Field): boolean => to !== undefined;
const manyToManysIn = (value: unknown): RecordLink[] => [value ?? []].flat() as RecordLink[];

export function textOf(field: Field, value: unknown): string {
  return holdsLinks(field)
    ? manyToManysIn(value)
        .map(({ title }) => title)
        .join(", ")
    : plainForm(field, value);
}

/** The same value as it is written. */
export function written(field: Field, value: unknown): unknown {
  if (value === null) return null;
  if (kindOf(field.type) === "file") return fileIds(value);
  if (field.type === "references") return manyToManysIn(value).map(({ id }) => id);
  return field.type === "reference" ? (value as RecordLink).id : value;
}

/** An option stays itself under a new key, and one that is gone must not pass for another that took its key. */
function withNewKeys(from: Field, to: Field, value: unknown): unknown {
  const { options } = to.settings;
  if (!options || !from.settings.options || value === null) return value;
  const renamed = (key: unknown): unknown => {
    const slot = from.settings.options?.find((option) => option.key === key)?.slot;
    return options.find((option) => option.slot === slot)?.key ?? `\n${key}\n.`;
  };
  return Array.isArray(value) ? value.map(renamed) : renamed(value);
}

/** A text that became an option on another site may have been renamed there since. */
function withFormerKeys({ definitions }: Catalog, to: Field, value: unknown): unknown {
  const options = to.settings.options ?? [];
  const current = (text: unknown): unknown => {
    const holders = options.filter(({ key, slot }) =>
      [key, ...(definitions.keys?.byId[`${to.id}:${slot}`]?.formerKeys ?? [])].includes(String(text)),
    );
    return holders.length === 1 ? holders[0]?.key : text;
  };
  return Array.isArray(value) ? value.map(current) : current(value);
}

/** The ids of the records that each title names. */
async function recordsTitled(
  context: Context,
  field: Field,
  titles: string[],
): Promise<Map<string, string[]>> {
  const found = new Map<string, string[]>();
  for (const target of context.catalog.targetsOf(field)) {
    const select = new Select(context, target);
    const title = select.value(Formulas.of(context.catalog).title(root("subject", target)));
    const projection = new Projection(context.catalog, select);
    const [readId, readTitle] = [projection.text(select.id), projection.text(title)];
    const rows = await context.db.$queryRaw<Row[]>`
      SELECT ${projection.columns} FROM ${select.from} WHERE ${title} = ANY (${titles}::text[]) AND ${select.isFinished}`;
    for (const row of rows) {
      const key = String(readTitle(row));
      found.set(key, [...(found.get(key) ?? []).slice(0, 1), String(readId(row))]);
    }
  }
  return found;
}

/** For each value, the ids of the records that it names. Undefined stands for a name that is not of exactly one. */
async function idsByTitle(
  context: Context,
  [from, to]: [Field, Field],
  values: unknown[],
  locale: Locale,
): Promise<(string | undefined)[][]> {
  // A choice names a record by its label, or else by its key.
  const spellings = values.map((value) =>
    value === null
      ? []
      : [
          fieldTypes[from.type].toWords?.(value, from.settings, locale) ?? [],
          textOf(from, value).trim(),
        ].flat(),
  );
  const itemsOf = (text: string): string[] =>
    to.type === "references" ? readList(text).map(String) : [text];
  const found = await recordsTitled(
    context,
    to,
    spellings.flat().flatMap((text) => [text, ...itemsOf(text)]),
  );
  const idOf = (title: string): string | undefined =>
    found.get(title)?.length === 1 ? found.get(title)?.[0] : undefined;
  // One title may have a comma in it.
  const idsOf = (text: string): (string | undefined)[] =>
    text === "" ? [] : idOf(text) ? [idOf(text)] : itemsOf(text).map(idOf);
  return spellings.map((texts) => {
    const readings = texts.map(idsOf);
    return readings.find((ids) => !ids.includes(undefined)) ?? readings[0] ?? [];
  });
}

/** The same for links, of which those to a model that the field does not take are undefined. */
function idsByLink(catalogs: Catalog[], to: Field, values: unknown[]): (string | undefined)[][] {
  const models = catalogs.flatMap((catalog) =>
    catalog.models.filter((model) => catalog.canPointTo(to, model)),
  );
  const keys = new Set(models.flatMap(({ id }) => catalogs.map((catalog) => catalog.findModel(id)?.key)));
  return values.map((value) =>
    manyToManysIn(value).map(({ id, model }) => (keys.has(model) ? id : undefined)),
  );
}

function asReferences(to: Field, named: (string | undefined)[]): Converted {
  const ids = [...new Set(named.filter((id) => id !== undefined))];
  const isLost = named.includes(undefined);
  if (ids.length === 0) return { value: null, isLost };
  if (to.type === "references") return { value: ids, isLost };
  return named.length === 1 ? { value: ids[0], isLost } : LOST;
}

/** Text becomes a reference where it is the title of exactly one record. */
export async function convertValues(
  context: Context,
  after: Catalog,
  fields: [from: Field, to: Field],
  values: unknown[],
  convention?: Convention,
): Promise<Converted[]> {
  const [from, to] = fields;
  const { language } = settings();
  const locale = localeFor([language], language, context.catalog.timeZone);
  // Links that are records of a model of their own cannot be made from a value alone.
  if (to.settings.through && from.settings.through !== to.settings.through) {
    return values.map((value) => ({ value: null, isLost: value !== null }));
  }
  if (holdsLinks(to)) {
    const named = holdsLinks(from)
      ? idsByLink([context.catalog, after], to, values)
      : await idsByTitle(context, fields, values, locale);
    return named.map((ids) => asReferences(to, ids));
  }
  if (holdsLinks(from) && isTextList(to.type)) {
    const lists = values.map((value) => value && manyToManysIn(value).map(({ title }) => title));
    return lists.map((titles) => convertValue(to, to, titles, locale));
  }
  return values.map((value) => {
    if (value !== null && holdsLinks(from)) {
      return convertValue(TEXT, to, textOf(from, value), locale, convention);
    }
    const converted = convertValue(from, to, withNewKeys(from, to, value), locale, convention);
    const mayBeRenamed = converted.isLost && to.settings.options && !from.settings.options;
    return mayBeRenamed
      ? convertValue(from, to, withFormerKeys(after, to, value), locale, convention)
      : converted;
  });
}
