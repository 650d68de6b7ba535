import { type Converted, convertValue, LOST, plainForm } from "../fields/convert";
import { fileIds } from "../fields/file";
import { root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { localeFor } from "../i18n/locale";
import type { Field } from "../models/definitions";
import type { RecordLink } from "../problems";
import type { Context } from "../query/context";
import { Projection, type Row } from "../query/projection";
import { Select } from "../query/select";
import { settings } from "../settings";

/** Converts values as they are read, in which a reference is a link, to values as they are written. */

const TEXT = { type: "longText", settings: {} } as const;

export function textOf(field: Field, value: unknown): string {
  if (field.type === "references") return (value as RecordLink[]).map(({ title }) => title).join(", ");
  return field.type === "reference" ? (value as RecordLink).title : plainForm(field, value);
}

/** The same value as it is written. */
export function written(field: Field, value: unknown): unknown {
  if (field.type === "file" && value !== null) return fileIds(value);
  return field.type === "reference" && value !== null ? (value as RecordLink).id : value;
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

/** Text becomes a reference where it is the title of exactly one record. */
export async function convertValues(
  context: Context,
  from: Field,
  to: Field,
  values: unknown[],
): Promise<Converted[]> {
  const kept = (value: unknown): Converted => ({ value, isLost: false });
  if (to.type === "reference" && from.type === "reference") {
    return values.map((value) => kept(written(from, value)));
  }
  if (to.type === "reference") {
    const titles = values.map((value) => (value === null ? undefined : textOf(from, value).trim()));
    const found = await recordsTitled(
      context,
      to,
      titles.flatMap((title) => title ?? []),
    );
    return titles.map((title) => {
      const [id, rival] = found.get(title ?? "") ?? [];
      return title === undefined ? kept(null) : id && !rival ? kept(id) : LOST;
    });
  }
  const { language } = settings();
  const locale = localeFor([language], language, context.catalog.timeZone);
  return values.map((value) => {
    if (value === null) return kept(null);
    if (to.type === "references") return LOST;
    return from.settings.to === undefined
      ? convertValue(from, to, withNewKeys(from, to, value), locale)
      : convertValue(TEXT, to, textOf(from, value), locale);
  });
}
