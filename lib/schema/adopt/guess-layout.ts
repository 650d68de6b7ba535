import { fieldTypes } from "../../fields";
import { kindOf } from "../../fields/traits";
import { naturalType } from "../../models/column-types";
import { hasSecret, isPersonalNumber } from "../../models/secret-columns";
import { type Column, isPhysical, keyNames, type Table } from "../../models/tables";
import type { Guess } from "./guess-fields";
import { snakeCase } from "./naming";

/** A first title and a first set of list columns. */

export type KeyedGuess = Guess & { key: string };

const LIST_COLUMNS = 6;
const NAMES = [
  /^(name|title)$/,
  /^(full_?name|display_?name|label|subject|headline|caption|nazwa|nombre|titel)$/,
];
const LESSER_NAMES = [
  /_(name|title)$/,
  /^(username|login|e_?mail|code|number|sku|slug)$/,
  /_(code|number|no)$/,
  /./,
];

/** What should not be seen at a glance, even where it is a field. */
const isPrivate = (table: Table, names: string[] = []): boolean =>
  hasSecret(table, names) || names.some(isPersonalNumber);

function titleColumns(table: Table): Column[] {
  const linking = table.foreignKeys.flatMap(({ columns }) => columns);
  const texts = table.columns.filter(
    (column) =>
      naturalType(column) === "text" &&
      column.type !== "uuid" &&
      !isPrivate(table, [column.name]) &&
      !linking.includes(column.name),
  );
  const named = (pattern: RegExp): Column[] =>
    texts.filter(({ name }) => pattern.test(snakeCase(name))).slice(0, 1);
  const person = [...named(/^(first|given|fore)_?name$/), ...named(/^(last|family|sur)_?name$/)];
  const stem = (name: string): string => snakeCase(name).replace(/(_name|s)$/, "");
  const namesake = texts.filter(({ name }) => stem(name) === stem(table.name)).slice(0, 1);
  const candidates = [
    ...NAMES.map(named),
    person.length === 2 ? person : [],
    namesake,
    ...LESSER_NAMES.map(named),
  ];
  return candidates.find((columns) => columns.length > 0) ?? [];
}

function fieldsOf(fields: KeyedGuess[], names: string[]): KeyedGuess[] {
  return names.flatMap((name) => fields.find(({ columns }) => `${columns}` === name) ?? []);
}

function titleFields(table: Table, fields: KeyedGuess[]): KeyedGuess[] {
  return fieldsOf(
    fields,
    titleColumns(table).map(({ name }) => name),
  );
}

/** A table with no text column takes its title from a referenced table that has one, so titles cannot form a cycle. */
export function guessTitle(table: Table, fields: KeyedGuess[]): string | undefined {
  const join = (parts: KeyedGuess[], separator: string): string =>
    parts.map(({ key }) => key).join(` & "${separator}" & `);
  const own = titleFields(table, fields);
  if (own.length > 0) return join(own, " ");
  const lends = ({ columns, target }: Guess): boolean =>
    columns?.length === 1 && target !== undefined && titleColumns(target.table).length > 0;
  const isPlain = (field: Guess): boolean => !field.target || lends(field);
  const shown = fields.filter(({ columns }) => columns && !isPrivate(table, columns));
  const key = fieldsOf(shown, keyNames(table));
  if (key.length > 1) return key.every(isPlain) ? join(key, " · ") : undefined;
  const [first] = key.length > 0 ? key : shown;
  if (!first || !isPlain(first)) return undefined;
  const lender = fields.find(lends);
  if (kindOf(first.properties.type) === "integer") {
    return `"#" & ${join(lender ? [first, lender] : [first], " ")}`;
  }
  return lender ? lender.key : `left(text(${first.key}), 80)`;
}

export function guessList(table: Table, fields: KeyedGuess[]): { columns: string[]; sort?: string } {
  const titled = titleFields(table, fields);
  const isListed = ({ columns, properties: { type, readOnly, visibleWhen } }: Guess): boolean => {
    const isNumbering = readOnly === true && `${columns}` === `${keyNames(table)}` && titled.length > 0;
    return (
      columns !== undefined &&
      !isNumbering &&
      !visibleWhen &&
      !isPrivate(table, columns) &&
      fieldTypes[type].prose !== "long" &&
      kindOf(type) !== "json"
    );
  };
  const listed = [...new Set([...titled, ...fields.filter(isListed)])].slice(0, LIST_COLUMNS);
  const columns = (listed.length > 0 ? listed : fields.slice(0, 1)).map(({ key }) => key);
  // The ids of such rows are hashes, which make a useless sort order.
  const hasNoOrder = keyNames(table).length === 0 && !isPhysical(table);
  return { columns, sort: hasNoOrder ? columns[0] : undefined };
}
