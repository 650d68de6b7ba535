import type { Text } from "@/lib/i18n/text";
import type { ModelBlueprint } from "@/lib/schema/blueprint";

/** A form's sections while they are edited. The last always stands for the fields that are in none. */

export interface Section {
  id: string;
  label?: Text;
  fields: string[];
}

/** Headings and fields are one list, so dragging a field past a heading is what moves it to another section. */
export type Row = { id: string; section: Section; field?: string };

type Written = NonNullable<NonNullable<ModelBlueprint["form"]>["sections"]>;

/** No field's key starts with `#`. */
export const REST = "#rest";

export function readSections(written: Written, fieldKeys: string[]): Section[] {
  const placed = written.flatMap(({ fields }) => fields);
  return [
    ...written.map((section, index) => ({ ...section, id: `#${index}` })),
    { id: REST, fields: fieldKeys.filter((key) => !placed.includes(key)) },
  ];
}

export function writeSections(sections: Section[]): Written {
  return sections.slice(0, -1).map(({ label, fields }) => ({ label, fields }));
}

export function rowsOf(sections: Section[]): Row[] {
  return sections.flatMap((section) => [
    { id: section.id, section },
    ...section.fields.map((field) => ({ id: field, section, field })),
  ]);
}

/** Each field joins the heading above it. One that was dropped above them all joins the first. */
export function fromRows(rows: Row[]): Section[] {
  const sections = rows.flatMap(({ section, field }): Section[] =>
    field ? [] : [{ ...section, fields: [] }],
  );
  let headings = 0;
  for (const { field } of rows) {
    if (field) sections[Math.max(headings - 1, 0)]?.fields.push(field);
    else headings += 1;
  }
  return sections;
}

export function withFieldsIn(sections: Section[], id: string, moved: string[]): Section[] {
  return sections.map((section) => ({
    ...section,
    fields: [...section.fields.filter((key) => !moved.includes(key)), ...(section.id === id ? moved : [])],
  }));
}

export function withoutSection(sections: Section[], { id, fields }: Section): Section[] {
  return withFieldsIn(sections, REST, fields).filter((section) => section.id !== id);
}

export function unusedId(sections: Section[]): string {
  return `#${Math.max(0, ...sections.slice(0, -1).map(({ id }) => Number(id.slice(1)) + 1))}`;
}

/** Fields in no section follow the model's own order, so that is where their new order is kept. */
export function fieldOrder(ownKeys: string[], sections: Section[]): string[] {
  const rest = sections.at(-1)?.fields.filter((key) => ownKeys.includes(key)) ?? [];
  const waiting = [...rest];
  return ownKeys.map((key) => (rest.includes(key) ? (waiting.shift() ?? key) : key));
}
