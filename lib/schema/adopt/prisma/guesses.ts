import { hasSetting, kindOf } from "../../../fields/traits";
import { sameJson } from "../../../json";
import type { PrismaField, PrismaRelation } from "../../../models/tables/prisma-types";
import { type Column, columnsNamed, type Table } from "../../../models/tables";
import { asHelp, type Properties } from "../guess-column";
import { snakeCase } from "../naming";
import { humanize } from "../../../i18n/text";

/** What a Prisma schema says of a field. It replaces what was guessed from the catalogue. */

const RANDOM_HEX = 'replace(uuid(), "-", "")';

/** Each gives a random id that is valid in the generator's format. */
const ID_FORMULAS: Record<string, (argument?: number) => string> = {
  uuid: () => "uuid()",
  cuid: (version) => (version === 2 ? "left(cuid(), 24)" : "cuid()"),
  ulid: () => `"0" & upper(right(${RANDOM_HEX}, 25))`,
  nanoid: (length = 21) => `right(${RANDOM_HEX}${length > 32 ? ` & ${RANDOM_HEX}` : ""}, ${length})`,
};

export function prismaField({ prisma }: Table, column: string): PrismaField | undefined {
  return prisma?.fields.find((field) => field.column === column);
}

export function prismaRelation({ prisma }: Table, columns: string[]): PrismaRelation | undefined {
  return prisma?.relations.find((relation) => sameJson(relation.columns.toSorted(), columns.toSorted()));
}

/** The relations that only Prisma knows of, as with `relationMode = "prisma"`. */
export function relationsWithoutKey(table: Table): PrismaRelation[] {
  return (table.prisma?.relations ?? []).filter(
    ({ columns }) =>
      columnsNamed(table, columns).length === columns.length &&
      !table.foreignKeys.some((key) => sameJson(key.columns.toSorted(), columns.toSorted())),
  );
}

function filling(
  { generator, isUpdatedAt, default: given }: PrismaField,
  column: Column,
  { type }: Properties,
): object {
  const kind = kindOf(type);
  const clock = kind === "date" ? "today()" : kind === "datetime" ? "now()" : undefined;
  if (isUpdatedAt && clock) return { updateFormula: clock };
  // The table's own `CURRENT_TIMESTAMP` would write the session's local time, where Prisma keeps UTC.
  if (generator?.name === "now" && clock) return { defaultFormula: clock };
  const id = generator && kind === "text" && ID_FORMULAS[generator.name]?.(generator.argument);
  if (id) return { defaultFormula: id, default: undefined };
  // Prisma's migrations give the column its plain default too, and then the catalogue has said it.
  if (given === undefined || column.default !== undefined || given === "") return {};
  return { default: kind === "json" && typeof given === "string" ? JSON.parse(given) : given };
}

export function prismaProperties(table: Table, column: Column, guessed: Properties): Partial<Properties> {
  const field = prismaField(table, column.name);
  if (!field) return {};
  const optionOf = (key: string): object => {
    const name = field.options?.find((option) => option.key === key)?.name;
    return { key, label: name && humanize(snakeCase(name)) };
  };
  return {
    help: asHelp(field.comment) ?? guessed.help,
    ...(hasSetting(guessed.type, "options") && { options: column.labels?.map(optionOf) }),
    ...(!guessed.readOnly && filling(field, column, guessed)),
  };
}
