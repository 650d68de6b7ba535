/** What a Prisma schema adds to the catalogue. It is kept with the table, so adopting again does not need the file. */

export interface PrismaField {
  column: string;
  name: string;
  comment?: string;
  /** For a value that Prisma's client makes itself: a function such as `cuid`, and its first argument. */
  generator?: { name: string; argument?: number };
  /** A plain default. For an enum, it is the label that the database has. */
  default?: unknown;
  isUpdatedAt?: boolean;
  /** An enum's values: the label that the database has, and Prisma's name. */
  options?: { key: string; name: string }[];
}

export interface PrismaRelation {
  columns: string[];
  target: { link?: string; schema: string; name: string };
  targetColumns: string[];
  onDelete: "restrict" | "cascade" | "clear" | "default";
  /** The field on this side, which an implicit many-to-many's table does not have. */
  name?: string;
  comment?: string;
  /** The field on the target's side. */
  reverse?: string;
}

export interface PrismaModel {
  /** Absent for the table of an implicit many-to-many. */
  name?: string;
  comment?: string;
  fields: PrismaField[];
  relations: PrismaRelation[];
}
