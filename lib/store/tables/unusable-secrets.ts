import { randomBytes, randomInt, randomUUID } from "node:crypto";
import { quoted, type Sql } from "../../db/sql";
import { isFilledIn, naturalType } from "../../models/tables/column-types";
import { isSecretColumn, squashed } from "../../models/tables/secret-columns";
import type { AdoptedModel, Column } from "../../models/tables";

/** A new row needs a value in each secret column that has no field. It gets one that nobody knows. */

const randomHex = (): string => randomBytes(20).toString("hex");

/** bcrypt raises an error for anything of another shape, so Rails gets a hash of no known password. */
const unknownBcrypt = (): string => `$2a$12$${randomHex().slice(0, 21)}.${randomHex().slice(0, 30)}.`;

function unusableText({ name, length = Infinity }: Column): string {
  if (/^(encryptedpassword|passworddigest)$/.test(squashed(name)) && length >= 60) return unknownBcrypt();
  // No hash starts with "!", which is how Django and /etc/shadow mark a locked password. No PIN has one either.
  const isLocked = /pass|pw/.test(squashed(name)) || length < 32;
  return `${isLocked ? "!" : ""}${randomHex()}`.slice(0, length);
}

/** Too long for a PIN, and positive, as Django's checks demand. A `smallint` has so few values that it must be negative. */
function unusableNumber({ type }: Column): number {
  if (type === "int2") return -randomInt(1, 2 ** 15);
  return type === "int4" ? randomInt(10 ** 9, 2 ** 31) : randomInt(10 ** 13, 2 ** 48);
}

function unusable(column: Column): string | undefined {
  const type = naturalType(column);
  if (type === "integer" && !column.isArray) return String(unusableNumber(column));
  if (column.isArray || type === "json") return "{}";
  if (column.type === "uuid") return randomUUID();
  if (column.type === "bytea") return `\\x${randomHex()}`;
  return type === "text" ? unusableText(column) : undefined;
}

export function unusableSecrets({ table, fields }: AdoptedModel): [Column, Sql][] {
  const isNeeded = (column: Column): boolean =>
    column.notNull === true &&
    !isFilledIn(column) &&
    ![...fields, ...table.foreignKeys].some(({ columns }) => columns?.includes(column.name)) &&
    isSecretColumn(table, column);
  return table.columns.filter(isNeeded).flatMap((column): [Column, Sql][] => {
    const value = unusable(column);
    return value === undefined ? [] : [[column, quoted(value)]];
  });
}
