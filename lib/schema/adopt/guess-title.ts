import { kindOf } from "../../fields/traits";
import { humanize } from "../../i18n/text";
import { hasSecret, isPersonalNumber } from "../../models/tables/secret-columns";
import { type Column, keyNames, type Table } from "../../models/tables";
import { isSampled } from "../../store/tables/sample";
import type { Adoptee, Guess } from "./guess-fields";
import { snakeCase } from "./naming";
import { prismaField } from "./prisma/guesses";

/** A title is filled, and tells records apart. Names say which columns to try first, and the rows say which will do. */

export type KeyedGuess = Guess & { key: string };

const NAME = /^(name|full_?name|display_?name|nazwa|nombre|nom)$/;
const FIRST_NAME = /^((first|given|fore)_?name|vorname|prenom|imie)$/;
const LAST_NAME = /^((last|family|sur)_?name|nachname|apellidos?|nazwisko)$/;
const HEADING = /^(title|label|subject|headline|caption|titel|titre|titulo|tytul)$/;
const LOGIN = /^(user_?name|login(_?id)?|handle|nickname)$/;
const EMAIL = /^(e_?)?mail(_?address)?$/;
const LESSER_NAMES = [
  LOGIN,
  /(name|title|_repr)$/,
  EMAIL,
  /^(code|number|sku|slug|model|address.*|prefix)$/,
  /(code|number|_no)$/,
];

const PROSE = /(description|notes?|comments?|remarks?|body|content|summary|message|bio|details|text)$/;
/** These sort records or serve programs, and name nothing. */
const NO_NAME =
  /(^|_)(id|uuid|guid|type|kind|status|state|colou?r|url|image|avatar|hash|checksum|gender|salutation)$/;

const HONORIFIC = /^(mr|mrs|ms|miss|mx|dr|prof|sr|sra|herr|frau|mme|pan|pani)\.?$/i;
const MADE_BY_PROGRAM = /^([\da-f-]{32,}|c[\da-z]{24}|[[{].*[\]}:].*)$/is;

const MOSTLY = 0.8;

/** What should not be seen at a glance, even where it is a field. */
export function isPrivate(table: Table, names: string[] = []): boolean {
  return hasSecret(table, names) || names.some(isPersonalNumber);
}

const nameOf = (table: Table, { name }: Column): string => snakeCase(prismaField(table, name)?.name ?? name);

/** Each is one column, or a person's two names. The likeliest come first. */
function candidatesOf({ table }: Adoptee, usable: (column: Column) => boolean): Column[][] {
  const linking = [
    ...table.foreignKeys,
    ...(table.guessedForeignKeys ?? []),
    ...(table.prisma?.relations ?? []),
  ].flatMap(({ columns }) => columns);
  const texts = table.columns.filter(
    (column) =>
      isSampled(column) &&
      usable(column) &&
      !isPrivate(table, [column.name]) &&
      !linking.includes(column.name),
  );
  const named = (pattern: RegExp): Column[] => texts.filter((column) => pattern.test(nameOf(table, column)));
  const person = [...named(FIRST_NAME).slice(0, 1), ...named(LAST_NAME).slice(0, 1)];
  const stem = (name: string): string => snakeCase(name).replace(/(_?name|s)$/, "");
  const isNamesake = ({ name }: Column): boolean => `_${stem(table.name)}`.endsWith(`_${stem(name)}`);
  const isKey = ({ name }: Column): boolean => keyNames(table).includes(name);
  const others = texts.filter((column) => !named(NO_NAME).includes(column) && !named(PROSE).includes(column));
  const alone = (columns: Column[]): Column[][] => columns.map((column) => [column]);
  return [
    ...alone(named(NAME)),
    ...(person.length === 2 ? [person] : []),
    ...alone([
      ...named(HEADING),
      ...texts.filter(isNamesake),
      ...LESSER_NAMES.flatMap(named),
      ...others.filter((column) => !isKey(column)),
      ...others.filter(isKey),
      ...named(PROSE),
    ]),
  ];
}

interface Rated {
  columns: Column[];
  /** Of the first column. */
  name: string;
  /** The share of the rows that have a value, and the share of those values that differ. With no rows, both are 1. */
  filled: number;
  distinct: number;
}

function rate({ table, sample = [] }: Adoptee, columns: Column[]): Rated {
  const [name = ""] = columns.map((column) => nameOf(table, column));
  if (sample.length === 0) return { columns, name, filled: 1, distinct: 1 };
  const values = sample
    .map((row) =>
      columns
        .map((column) => row[column.name] ?? "")
        .join(" ")
        .trim(),
    )
    .filter((value) => value !== "" && !HONORIFIC.test(value) && !MADE_BY_PROGRAM.test(value));
  return {
    columns,
    name,
    filled: values.length / sample.length,
    distinct: new Set(values).size / (values.length || 1),
  };
}

const isNamed = ({ name }: Rated, ...patterns: RegExp[]): boolean =>
  patterns.some((pattern) => pattern.test(name));

/** A name may repeat more often than a code, and still be what people know a record by. */
const isGood = (rated: Rated): boolean =>
  rated.filled >= MOSTLY && rated.distinct >= (isNamed(rated, NAME, FIRST_NAME, HEADING) ? 0.6 : MOSTLY);

function ratingsOf(adoptee: Adoptee, fields: KeyedGuess[]): Rated[] {
  const hasField = ({ name }: Column): boolean => fields.some(({ columns }) => `${columns}` === name);
  return candidatesOf(adoptee, hasField).map((columns) => rate(adoptee, columns));
}

function fieldsOf(fields: KeyedGuess[], names: string[]): KeyedGuess[] {
  return names.flatMap((name) => fields.find(({ columns }) => `${columns}` === name) ?? []);
}

/** Whether its own columns name its rows. Only such a table lends its title, so titles cannot form a cycle. */
export function hasOwnTitle(adoptee: Adoptee): boolean {
  return candidatesOf(adoptee, () => true).some((columns) => {
    const rated = rate(adoptee, columns);
    return isGood(rated) && !isNamed(rated, PROSE);
  });
}

export interface Title {
  formula?: string;
  /** The fields of its own that name a row. */
  fields: KeyedGuess[];
}

const joinKeys = (parts: KeyedGuess[], separator: string): string =>
  parts.map(({ key }) => key).join(` & "${separator}" & `);

const lends = ({ columns, target }: Guess): boolean =>
  columns?.length === 1 && target !== undefined && hasOwnTitle(target);

function titleOf(fields: KeyedGuess[], { columns }: Rated): Required<Title> {
  const own = fieldsOf(
    fields,
    columns.map(({ name }) => name),
  );
  const formula = joinKeys(own, " ");
  const isLong = columns.some(({ name }) => PROSE.test(snakeCase(name)));
  return { formula: isLong ? `left(${formula}, 80)` : formula, fields: own };
}

/** For a table with no column that names its rows. */
function titleFromKey({ table }: Adoptee, fields: KeyedGuess[]): string | undefined {
  const isPlain = (field: Guess): boolean => !field.target || lends(field);
  const shown = fields.filter(({ columns }) => columns && !isPrivate(table, columns));
  const key = fieldsOf(shown, keyNames(table));
  const lenders = shown.filter(lends);
  if (key.length > 1 && key.every(isPlain)) return joinKeys(key, " · ");
  const [first] = key.length > 0 ? key : shown;
  if (first && key.length <= 1 && isPlain(first)) {
    if (kindOf(first.properties.type) === "integer") {
      return `"#" & ${joinKeys([first, ...lenders.slice(0, 1)], " ")}`;
    }
    return lenders.length > 0 ? joinKeys(lenders.slice(0, 2), " · ") : `left(text(${first.key}), 80)`;
  }
  // With no formula, the first text field would be the title.
  const hasPrivate = fields.some(({ columns }) => isPrivate(table, columns));
  return hasPrivate ? JSON.stringify(humanize(snakeCase(table.name))) : undefined;
}

export function guessTitle(adoptee: Adoptee, fields: KeyedGuess[]): Title {
  const ratings = ratingsOf(adoptee, fields);
  const best = ratings.find(isGood);
  if (best) {
    const title = titleOf(fields, best);
    // An account's name is often left blank, and its login never is.
    const login = ratings.find(
      (rated) => isNamed(rated, LOGIN, EMAIL) && isGood(rated) && rated.columns[0]?.notNull,
    );
    const mayBeBlank = best.columns.length > 1 || !best.columns[0]?.notNull;
    const needsLogin = login && mayBeBlank && isNamed(best, NAME, FIRST_NAME);
    return needsLogin
      ? { ...title, formula: `coalesce(trim(${title.formula}), ${titleOf(fields, login).formula})` }
      : title;
  }
  // Such a name tells rows apart within their parent, as a port's does within its device.
  const repeating = ratings.find(
    (rated) => rated.filled >= MOSTLY && isNamed(rated, NAME, FIRST_NAME, HEADING),
  );
  if (!repeating) return { formula: titleFromKey(adoptee, fields), fields: [] };
  const title = titleOf(fields, repeating);
  const parent = fields.find((field) => field.properties.required && lends(field));
  return parent ? { ...title, formula: `${parent.key} & " · " & ${title.formula}` } : title;
}

/** Whether a title is no more than fields side by side, as a guess is. */
export function looksGuessed(formula: string): boolean {
  return /^[\w, ]*$/.test(formula.replace(/"(#| | · )"|&|\b(left|text|trim|coalesce)\(|\)/g, ""));
}
