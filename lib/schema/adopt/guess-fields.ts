import { isFilledIn } from "../../models/tables/column-types";
import {
  type Column,
  columnsNamed,
  type ForeignKey,
  isSameTable,
  keyNames,
  type Table,
} from "../../models/tables";
import type { Sample } from "../../store/tables/sample";
import { asHelp, guessColumn, guessConstraints, type Properties } from "./guess-column";
import { guessStamp } from "./guess-stamp";
import { plural, snakeCase, withoutIdSuffix } from "./naming";
import { prismaField, prismaProperties, prismaRelation, relationsWithoutKey } from "./prisma/guesses";

/** The fields that a table should have, given which other tables are adopted. */

export interface Adoptee {
  key: string;
  table: Table;
  /** Only of a table that is being adopted. */
  sample?: Sample;
}

export interface Guess {
  /** Either these, or the table whose rows are its links. */
  columns?: string[];
  through?: Adoptee;
  target?: Adoptee;
  /** What its key should be, best first. */
  names: string[];
  /** What a Prisma schema calls it. A new field takes this as its key. */
  prismaName?: string;
  /** What to make its label of. */
  title?: string;
  /** What its reverse should be called, best first. */
  reverses?: string[];
  properties: Properties;
}

interface Reference {
  foreignKey: ForeignKey;
  /** In the order of the target's key. */
  columns: string[];
  target: Adoptee;
}

const foreignKeysOf = (table: Table): ForeignKey[] => [
  ...table.foreignKeys,
  ...relationsWithoutKey(table),
  ...(table.guessedForeignKeys ?? []),
];

/** Of two foreign keys on the same columns, the first is the reference. */
function referencesOf(site: Adoptee[], table: Table): Reference[] {
  const references = foreignKeysOf(table).flatMap((foreignKey) => {
    const target = site.find((other) => isSameTable(other.table, foreignKey.target));
    const key = target ? keyNames(target.table) : [];
    if (!target || key.length === 0) return [];
    const inOrder = key.flatMap((name) => foreignKey.columns[foreignKey.targetColumns.indexOf(name)] ?? []);
    // Only a foreign key can lead to other columns than the target's key.
    const isToKey = inOrder.length === key.length && key.length === foreignKey.columns.length;
    if (!isToKey && !table.foreignKeys.includes(foreignKey)) return [];
    return {
      foreignKey,
      target,
      columns: inOrder.length === foreignKey.columns.length ? inOrder : foreignKey.columns,
    };
  });
  const placeOf = ({ columns }: Reference): number => columnsNamed(table, columns)[0]?.number ?? 0;
  return references
    .filter((one) => references.find((other) => `${other.columns}` === `${one.columns}`) === one)
    .sort((a, b) => placeOf(a) - placeOf(b));
}

const stemOf = ({ columns, target }: Reference): string =>
  columns.length === 1 ? withoutIdSuffix(columns.join()) : target.key;

/** Of several references to one target, the one that is named after it gets the plain reverse. */
function reverseNames(owner: Adoptee, reference: Reference, all: Reference[]): string[] {
  const rivals = all.filter(({ target }) => target === reference.target);
  const isNamesake = (other: Reference): boolean =>
    plural(snakeCase(stemOf(other))) === plural(snakeCase(other.target.table.name));
  const long = `${owner.key}_${snakeCase(stemOf(reference))}`;
  return (rivals.find(isNamesake) ?? rivals[0]) === reference ? [owner.key, long] : [long];
}

function guessReference(owner: Adoptee, reference: Reference, all: Reference[]): Guess {
  const { foreignKey, columns, target } = reference;
  const parts = columnsNamed(owner.table, columns);
  const [only] = parts.length === 1 ? parts : [];
  const isCleared = foreignKey.onDelete === "clear" && !only?.notNull;
  const relation = prismaRelation(owner.table, columns);
  // Prisma calls the ends of a link `A` and `B`.
  const isNameless =
    /^[AB]$/.test(`${columns}`) && all.filter((other) => other.target === target).length === 1;
  return {
    columns,
    target,
    names: only ? [only.name] : [target.key, `${target.key}_of`],
    prismaName: relation?.name,
    title:
      relation?.name ?? (isNameless ? (target.table.prisma?.name ?? target.table.name) : stemOf(reference)),
    reverses: [
      ...(relation?.name && relation.reverse ? [relation.reverse] : []),
      ...reverseNames(owner, reference, all),
    ],
    properties: {
      type: "reference",
      ...(only && guessConstraints(owner.table, only)),
      help: asHelp(
        relation?.comment ?? (only && (prismaField(owner.table, only.name)?.comment ?? only.comment)),
      ),
      readOnly: parts.every(({ filled }) => filled === "generated" || filled === "identity") || undefined,
      to: target.key,
      onDelete: foreignKey.onDelete === "cascade" ? "cascade" : isCleared ? "clear" : undefined,
    },
  };
}

/** Such as `article_tags` or `articles_tags`. */
function isNamedAfter({ name }: Table, ends: Reference[]): boolean {
  const [first = [], second = []] = ends
    .map((end) => snakeCase(stemOf(end)))
    .map((stem) => [stem, plural(stem)]);
  const names = first.flatMap((a) => second.flatMap((b) => [`${a}_${b}`, `${b}_${a}`]));
  return names.includes(snakeCase(name));
}

/** The two ends of a table that does nothing but link. It may also number its rows, and date them. */
export function linkEnds(site: Adoptee[], { table }: Adoptee): [Reference, Reference] | undefined {
  const [first, second, ...more] = foreignKeysOf(table).length >= 2 ? referencesOf(site, table) : [];
  if (!first || !second || more.length > 0) return undefined;
  const ends = [...first.columns, ...second.columns];
  const others = table.columns.filter(({ name }) => !ends.includes(name));
  const isNumbering = (column: Column): boolean =>
    keyNames(table).includes(column.name) && isFilledIn(column);
  const isOwnStamp = (column: Column): boolean => guessStamp(table, column) !== undefined;
  const isStamp = (column: Column): boolean =>
    /^(timestamp|date)/.test(column.type) &&
    (isFilledIn(column) ||
      (column.notNull ? isOwnStamp(column) : /creat|updat|insert|modif/i.test(column.name)));
  const isPair = [...table.uniques, keyNames(table)].some(
    (key) => `${key.toSorted()}` === `${[...new Set(ends)].sort()}`,
  );
  // A dated row whose pair may repeat is an event, such as a loan, unless the table's name says that it links.
  const isLinkStamp = (column: Column): boolean => isOwnStamp(column) && isNamedAfter(table, [first, second]);
  const isPure = isPair
    ? others.every((column) => isNumbering(column) || isStamp(column))
    : others.every((column) => isNumbering(column) || isLinkStamp(column)) &&
      !table.uniques.flat().some((name) => ends.includes(name));
  return isPure ? [first, second] : undefined;
}

/** A table that links a model to itself gives one field, whose reverse is the other side. */
function guessLinks(site: Adoptee[], owner: Adoptee): Guess[] {
  const pointsHere = ({ table }: Adoptee): boolean =>
    foreignKeysOf(table).some(({ target }) => isSameTable(target, owner.table));
  return site.filter(pointsHere).flatMap((through): Guess[] => {
    const ends = linkEnds(site, through);
    const near = ends?.find(({ target }) => target === owner);
    const far = ends?.find((end) => end !== near);
    if (!near || !far || through === owner) return [];
    const isSelf = far.target === owner;
    // Ends that are called `A` and `B` say nothing, so the table's name must.
    const [name = "", reverse = ""] =
      isSelf && stemOf(far).length === 1
        ? [through.key, `${through.key}_of`]
        : [isSelf ? stemOf(far) : far.target.table.name, stemOf(near)].map((word) => plural(snakeCase(word)));
    // The lists of an explicit link model lead to its rows, and not across it.
    const [own, opposite] = [near, far].map(({ columns }) =>
      through.table.prisma?.name ? undefined : prismaRelation(through.table, columns),
    );
    return [
      {
        through,
        target: far.target,
        names: [name, `${through.key}_${name}`],
        prismaName: own?.reverse,
        title: own?.reverse,
        reverses: isSelf ? [opposite?.reverse ?? reverse, reverse] : undefined,
        properties: {
          type: "references",
          to: far.target.key,
          through: through.key,
          help: asHelp(own?.comment),
        },
      },
    ];
  });
}

export function guessFields(site: Adoptee[], owner: Adoptee): Guess[] {
  const { table } = owner;
  const references = referencesOf(site, table);
  const ofColumn = (column: Column): Guess[] => {
    const { name } = column;
    const own = references.filter(({ columns }) => columns.includes(name));
    const single = own.find(({ columns }) => columns.length === 1);
    const wide = own.filter(({ columns }) => columns.length > 1);
    // A form picks such a reference as a whole, and its parts stay as fields for formulas and scripts.
    const isPicked = wide.some(
      ({ columns }) => !column.notNull || columnsNamed(table, columns).every(({ notNull }) => notNull),
    );
    const guessed = guessColumn(table, column);
    const prismaName = prismaField(table, name)?.name;
    const properties = {
      ...guessed,
      ...prismaProperties(table, column, guessed),
      visibleWhen: isPicked ? "false" : undefined,
    };
    const ending = wide.filter(
      ({ columns }) => table.columns.findLast((other) => columns.includes(other.name)) === column,
    );
    return [
      single
        ? guessReference(owner, single, references)
        : { columns: [name], names: [name], prismaName, title: prismaName ?? name, properties },
      ...ending.map((reference) => guessReference(owner, reference, references)),
    ];
  };
  return [...table.columns.flatMap(ofColumn), ...guessLinks(site, owner)];
}
