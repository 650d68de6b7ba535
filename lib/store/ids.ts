import { allOf, joined, type Sql, sql, trusted } from "../db/sql";
import { isStorable } from "../fields/text";
import type { KeyType } from "../models/tables";

/**
 * Ids in SQL. A key of one part is its own id, in its own type, so that the table's index finds it. A key of several
 * is their texts joined by commas, in which `~0` is a tilde and `~1` a comma.
 */

interface PartType {
  sql: string;
  /** Whether the text is how PostgreSQL prints some value of the type. */
  accepts(text: string): boolean;
  /** Casts text, and gives NULL where that would fail. */
  read(text: Sql): Sql;
  /** A value that no row is likely to have. */
  standIn(number: number): string;
}

const asText = (name: string): PartType => ({
  sql: name,
  accepts: isStorable,
  read: (text) => sql`${text}::${trusted(name)}`,
  standIn: (number) => `\u0001${number}`,
});

// The first of these fit the smallest integer type, and none is near -1, which tables often use for "unknown".
const farNegative = (number: number): string =>
  String(number < 30_000 ? number - 2 ** 15 : -(2 ** 15) - number);

const PART_TYPES: Record<KeyType, PartType> = {
  integer: {
    sql: "bigint",
    accepts: (text) =>
      /^(0|-?[1-9]\d{0,18})$/.test(text) &&
      (text.length < 19 || BigInt.asIntN(64, BigInt(text)) === BigInt(text)),
    read: (text) => sql`fieldhouse.to_integer(${text}, 64)`,
    standIn: farNegative,
  },
  numeric: {
    sql: "numeric",
    accepts: (text) => /^-?\d{1,60}(\.\d{1,30})?$/.test(text),
    read: (text) => sql`fieldhouse.to_number(${text})`,
    standIn: farNegative,
  },
  uuid: {
    sql: "uuid",
    accepts: (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text),
    read: (text) => sql`fieldhouse.to_uuid(${text})`,
    standIn: (number) => `ffffffff-ffff-0000-0000-${String(number).padStart(12, "0")}`,
  },
  tid: {
    sql: "tid",
    accepts: (text) => /^\(\d{1,9},\d{1,4}\)$/.test(text),
    read: (text) => sql`fieldhouse.to_tid(${text})`,
    standIn: () => "(0,0)",
  },
  bpchar: asText("bpchar"),
  text: asText("text"),
};

function wholeType(key: KeyType[]): PartType {
  const [only] = key;
  return PART_TYPES[only && key.length === 1 ? only : "text"];
}

export function idType(key: KeyType[]): Sql {
  return trusted(wholeType(key).sql);
}

export function readId(key: KeyType[], text: Sql): Sql {
  return wholeType(key).read(text);
}

function joinId(parts: string[]): string {
  return parts.length === 1
    ? parts.join()
    : parts.map((part) => part.replaceAll("~", "~0").replaceAll(",", "~1")).join(",");
}

export function splitId(key: KeyType[], id: string): string[] {
  if (key.length === 1) return [id];
  return id.split(",").map((part) => part.replaceAll("~1", ",").replaceAll("~0", "~"));
}

/** Whether the text could be such an id. Anything else must not reach SQL as one. */
export function fitsKey(key: KeyType[], id: string): boolean {
  if (key.length === 1) return wholeType(key).accepts(id);
  const parts = splitId(key, id);
  return (
    parts.length === key.length &&
    joinId(parts) === id &&
    key.every((type, index) => PART_TYPES[type].accepts(parts[index] ?? ""))
  );
}

/** An id for a record that is not stored yet, so that others can point to it meanwhile. */
export function standInId(key: KeyType[], number: number): string {
  return joinId(key.map((type) => PART_TYPES[type].standIn(number)));
}

/** It is NULL if any part is, as a foreign key then points nowhere. */
export function joinedId(parts: Sql[]): Sql {
  const [only] = parts;
  if (only && parts.length === 1) return only;
  const texts = parts.map(
    (part) => sql`replace(replace(${part}::text COLLATE "default", '~', '~0'), ',', '~1')`,
  );
  return sql`(${joined(texts, " || ',' || ")})`;
}

/** The text of each part of an id. */
export function partTexts(key: KeyType[], id: Sql): Sql[] {
  if (key.length === 1) return [sql`${id}::text`];
  return key.map(
    (_, index) =>
      sql`replace(replace(split_part(${id}, ',', ${trusted(String(index + 1))}), '~1', ','), '~0', '~')`,
  );
}

/** Whether an id is the one that an expression gives, or among those in a list. */
export function isId(key: KeyType[], id: Sql, wanted: Sql | string[]): Sql {
  if (!Array.isArray(wanted)) return sql`${id} = ${wanted}`;
  const ids = wanted.filter((text) => fitsKey(key, text));
  // Prisma and the driver are slow over a long list, and integers need no quotes.
  return wholeType(key) === PART_TYPES.integer
    ? sql`${id} = ANY (${`{${ids.join()}}`}::bigint[])`
    : sql`${id} = ANY (${ids}::text[]::${idType(key)}[])`;
}

/** The same test for an id stored as separate columns, in a form that can use an index on them. */
export function hasParts(key: KeyType[], parts: Sql[], wanted: Sql | string[]): Sql {
  const [only] = parts;
  if (only && key.length === 1) return isId(key, only, wanted);
  if (!Array.isArray(wanted)) {
    const texts = partTexts(key, wanted);
    return allOf(key.map((type, index) => sql`${parts[index]} = ${readId([type], sql`${texts[index]}`)}`));
  }
  const rows = wanted.filter((id) => fitsKey(key, id)).map((id) => splitId(key, id));
  const lists = key.map((type, index) => sql`${rows.map((row) => row[index])}::text[]::${idType([type])}[]`);
  return sql`(${joined(parts)}) IN (SELECT * FROM unnest(${joined(lists)}))`;
}
