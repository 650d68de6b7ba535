import { isFilledIn, naturalType } from "../../models/tables/column-types";
import { squashed } from "../../models/tables/secret-columns";
import { type Column, columnsNamed, isSameTable, keyNames, type Table } from "../../models/tables";
import type { ColumnUsage, IdShape, TableUsage } from "../../store/tables/usage";
import type { Entry } from "./entries";
import type { Properties } from "./guess-column";
import { guessStamp } from "./guess-stamp";
import { prismaField } from "./prisma/guesses";

/**
 * Django, Prisma and Rails keep ids, stamps and most defaults in their code, so the table does not say how a row is
 * filled. This guesses what the application would write.
 */

type Filling = Partial<Properties>;

interface Place extends ColumnUsage {
  table: Table;
  column: Column;
  usage: TableUsage;
  /** The shape of the keys of the other tables in its schema. */
  usualId?: IdShape;
}

const NEW_IDS: Record<IdShape, string> = {
  uuid: "uuid()",
  hexUuid: 'replace(uuid(), "-", "")',
  cuid: "cuid()",
  cuid2: "left(cuid(), 24)",
};

const isUnique = ({ table, column }: Place): boolean =>
  table.uniques.some((names) => `${names}` === column.name);

function randomId(place: Place): Filling | undefined {
  const { table, column, usage, idShape, usualId } = place;
  if (!column.notNull || column.isArray || isFilledIn(column) || naturalType(column) !== "text") {
    return undefined;
  }
  const name = squashed(column.name);
  const isKey = `${keyNames(table)}` === column.name;
  const isNamedSo = /^(row|public)?(uu|gu|cu)id$|^publicid$/.test(name);
  // A unique `account_id` with no foreign key still names a row of another table.
  const isOwn = isKey || isNamedSo || (isUnique(place) && !/(?<!^u)id$/.test(name));
  const ofNeighbours = usualId ?? (usage.framework === "prisma" ? "cuid" : undefined);
  const isUnseen = isKey && name === "id" && !usage.hasRows && (column.length ?? Infinity) >= 36;
  const shape = column.type === "uuid" ? "uuid" : (idShape ?? (isUnseen ? ofNeighbours : undefined));
  return isOwn && shape ? { defaultFormula: NEW_IDS[shape] } : undefined;
}

/** Django stores empty text as `''`, and only its code knows which columns may be empty. */
function blank(place: Place): Filling | undefined {
  const { table, column, usage, hasBlanks } = place;
  const { name, type } = column;
  const isText = naturalType(column) === "text" && type !== "uuid";
  if (!column.notNull || !(isText || ["other", "bytea", "tsvector"].includes(type))) return undefined;
  if (keyNames(table).includes(name) || isUnique(place)) return undefined;
  const namesRow = /^(name|title|slug)$/.test(name) || table.uniques.flat().includes(name);
  const isOptional = hasBlanks || type === "tsvector" || (usage.framework === "django" && !namesRow);
  return isOptional ? { required: undefined } : undefined;
}

/** Only Django keeps such a default out of the table. A key or an id that is 0 is none. */
function startsAtZero({ table, column: { name }, usage, isOftenZero }: Place): boolean {
  const isId = [...table.uniques.flat(), ...keyNames(table)].includes(name) || /(^|_)id$/.test(name);
  return usage.framework === "django" && isOftenZero === true && !isId;
}

function startingValue(place: Place, key: string): Filling | undefined {
  const { column, holdsArrays } = place;
  const type = column.isArray || !column.notNull ? undefined : naturalType(column);
  const name = squashed(column.name);
  // Rails refuses to save a row whose number has moved, and so does not overwrite our edit.
  if (type === "integer" && name === "lockversion") return { default: 0, updateFormula: `${key} + 1` };
  if (isFilledIn(column)) return undefined;
  if (type === "boolean") return { default: /^(is)?(active|enabled)$/.test(name) };
  if (type === "json") return { required: undefined, default: holdsArrays ? [] : {} };
  if (startsAtZero(place)) return { default: type === "integer" ? 0 : "0" };
  return type === "integer" && /(_c|[a-z]C)ount$/.test(column.name) ? { default: 0 } : undefined;
}

function usualIds(usages: Map<Table, TableUsage>): Map<string, IdShape> {
  return new Map(
    [...usages].flatMap(([table, { columns }]): [string, IdShape][] => {
      const shape = `${keyNames(table)}` === "id" && columns.get("id")?.idShape;
      return shape ? [[table.schema, shape]] : [];
    }),
  );
}

/** Adds to the guesses for new fields. An existing field keeps what it has, since rows come and go. */
export function guessFilling(entries: Entry[], usages: Map<Table, TableUsage>): void {
  const usual = usualIds(usages);
  for (const [sampled, usage] of usages) {
    const { table = sampled, matches = [] } =
      entries.find((entry) => isSameTable(entry.table, sampled)) ?? {};
    for (const { guess, field, key } of matches) {
      const [column] = columnsNamed(table, guess.columns);
      const { properties } = guess;
      const isPointer =
        guess.target || table.foreignKeys.some(({ columns }) => columns.includes(column?.name ?? ""));
      if (field || !column || isPointer || properties.readOnly) continue;
      const known = prismaField(table, column.name);
      const isSaid = properties.defaultFormula || properties.updateFormula || known?.default !== undefined;
      const place = {
        table,
        column,
        usage,
        usualId: usual.get(table.schema),
        ...usage.columns.get(column.name),
      };
      Object.assign(
        properties,
        !isSaid &&
          (guessStamp(table, column) ?? randomId(place) ?? blank(place) ?? startingValue(place, key)),
        // A one-line input would drop the line breaks.
        place.hasLineBreaks && properties.type === "text" && { type: "longText" },
      );
    }
  }
}
