import { joined, nothing, type Sql, sql } from "../db/sql";
import { fieldTypes } from "../fields";
import { naturalType } from "../models/tables/column-types";
import type { Field, Model } from "../models/definitions";
import { type Column, columnsNamed, type Table } from "../models/tables";
import { identifier, tableSql } from "./tables/names";
import { bareName } from "./tables/rows";

/** Columns that count different text as the same: `ALICE` is `alice` in a `citext`, and `[1,5]` is `[1,6)` in a range. */

export interface Equality {
  /** What to compare in place of the field's value. */
  own(value: Sql): Sql;
  /** What to compare that with, in place of any other text. */
  other(text: Sql): Sql;
  /** The same test on the bare column, for its index. The relation must have been asked for that column. */
  indexed?(alias: Sql, texts: Sql[]): Sql;
}

type Cast = (text: Sql) => Sql;

interface Comparing extends Omit<Equality, "indexed"> {
  /** Makes text fit to compare with the bare column. Absent where the type may have no `=`. */
  cast?: Cast;
  operator?: Sql;
}

const WITH_EQUALS = /^(uuid|inet|cidr|macaddr8?|bit|varbit|bytea|timetz|\w+range)$/;

/** A field holds what PostgreSQL prints, so other text is read by the column's type and printed too. */
function byType(table: Table, column: Column): Comparing {
  // With a NULL beside it, a domain counts as its base type, and its constraints do not apply.
  const sample = sql`coalesce((NULL::${tableSql(table)}).${identifier(column.name)}, NULL)`;
  // As a subquery, a constant is read once and not for every row.
  const cast: Cast = (text) => sql`(SELECT fieldhouse.to_type_of(${sample}, ${text}))`;
  return {
    own: (value) => value,
    other: (text) => sql`nullif(concat(${cast(text)}), '')`,
    cast: WITH_EQUALS.test(column.type) && !column.isArray ? cast : undefined,
  };
}

const byKey = (key: Cast, cast?: Cast, operator?: Sql): Comparing => ({
  own: key,
  other: key,
  cast,
  operator,
});

function comparing(table: Table, column: Column): Comparing | undefined {
  const { type, typeSchema, collation } = column;
  // Another server's types and collations do not exist here.
  const isLocal = !table.link;
  if (type === "uuid" || !naturalType(column)) return isLocal ? byType(table, column) : undefined;
  if (type === "citext") {
    const schema = identifier(typeSchema ?? "public");
    const cast: Cast = (text) => sql`${text}::${schema}.citext`;
    return byKey((text) => sql`lower(${text})`, isLocal ? cast : undefined, sql`OPERATOR(${schema}.=)`);
  }
  // PostgreSQL's own collations all compare exactly.
  const collated =
    isLocal && collation && collation.schema !== "pg_catalog"
      ? sql`COLLATE ${identifier(collation.schema)}.${identifier(collation.name)}`
      : undefined;
  if (type === "bpchar") {
    return byKey(
      (text) => sql`(rtrim(${text}) ${collated ?? nothing})`,
      (text) => sql`(${text}::bpchar ${collated ?? nothing})`,
    );
  }
  const asCollated: Cast = (text) => sql`(${text} ${collated})`;
  return collated && byKey(asCollated, asCollated);
}

/** Undefined for a field that is compared as any text is. */
export function columnEquality({ table }: Model, field: Field): Equality | undefined {
  const { textForm } = fieldTypes[field.type];
  const [column] = table && textForm ? columnsNamed(table, field.columns) : [];
  const found = table && column && comparing(table, column);
  if (!found) return undefined;
  const { own, other, cast, operator = sql`=` } = found;
  // An address is compared without its case, which any other bare column may have.
  if (!cast || (textForm === "email" && column.type !== "citext")) return { own, other };
  const indexed = (alias: Sql, texts: Sql[]): Sql => {
    const values = joined(texts.map(cast));
    return sql`${alias}.${bareName(field)} ${operator} ${texts.length > 1 ? sql`ANY (ARRAY[${values}])` : values}`;
  };
  return { own, other, indexed };
}
