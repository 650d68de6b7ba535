import pg from "pg";
import type { Prisma as Types } from "./generated/client";
import { Prisma } from "./prisma";

export type Sql = Types.Sql;

/** Values placed in this template are sent as parameters. */
export const sql = Prisma.sql;

/** SQL that Fieldhouse itself wrote. Never give it a user's text. */
export const trusted = Prisma.raw;

export const nothing = Prisma.empty;

/** Text as a literal, for where a parameter would not do: in an index, and in what must match one. */
export function quoted(text: string): Sql {
  return trusted(pg.escapeLiteral(text));
}

export function joined(parts: Sql[], separator = ", "): Sql {
  return parts.length > 0 ? Prisma.join(parts, separator) : nothing;
}

export function allOf(conditions: Sql[]): Sql {
  return conditions.length > 0 ? sql`(${joined(conditions, " AND ")})` : sql`true`;
}

export function anyOf(conditions: Sql[]): Sql {
  return conditions.length > 0 ? sql`(${joined(conditions, " OR ")})` : sql`false`;
}
