import { joined, type Sql, sql, trusted } from "../db/sql";
import type { Cursor, Position } from "./cursor";
import type { OrderKey } from "./sort";

export const keyName = (index: number): Sql => trusted(`k${index}`);

/** The rows to page through. If the first sort key is a lookup, rows whose reference is empty are in one of `unreached`. */
export interface Candidates {
  rows: Sql;
  unreached: Sql[];
}

/**
 * Pages through a relation of `id`, `k0`, `k1`… by comparing with the last row seen, so that a page in the
 * middle costs what the first does. Empty values come last in both directions.
 */
export class Keyset {
  constructor(
    private readonly keys: OrderKey[],
    private readonly cursor: Cursor,
    private readonly idType: Sql,
  ) {}

  /** The first `limit` rows past the cursor, in no particular order. */
  page({ rows: all, unreached }: Candidates, limit: number): Sql {
    const scan = (rows: Sql, where: Sql, orderBy: Sql): Sql =>
      sql`SELECT * FROM (${rows}) candidates WHERE ${where} ORDER BY ${orderBy} LIMIT ${limit}`;
    const { from, backwards } = this.cursor;
    const [key] = this.keys;
    if (!key) return scan(all, from ? this.past(from, 0) : sql`true`, this.orderBy());
    // Each further scan has to be planned, which takes about as long as running the first.
    if (key.isNeverEmpty) {
      return scan(all, from ? this.pastValue(from) : sql`true`, this.orderBy({ firstIs: "filled" }));
    }
    const startsAsIndexDoes = !from && !backwards && !key.descending && unreached.length === 0;
    if (startsAsIndexDoes) return scan(all, sql`true`, this.orderBy());

    // No index gives "descending, empties last", so the values and the empties are two scans of one index.
    const startsAmongEmpties = from ? from.keys[0] === null : backwards;
    const start = !from ? sql`true` : startsAmongEmpties ? this.past(from, 1) : this.pastValue(from);
    const values = (where: Sql): Sql =>
      scan(all, sql`k0 IS NOT NULL AND ${where}`, this.orderBy({ firstIs: "filled" }));
    const empties = (where: Sql): Sql => {
      const orderBy = this.orderBy({ firstIs: "empty" });
      const scans = [all, ...unreached].map(
        (rows) => sql`(${scan(rows, sql`k0 IS NULL AND ${where}`, orderBy)})`,
      );
      return scan(joined(scans, " UNION ALL "), sql`true`, orderBy);
    };
    const [first, second] = startsAmongEmpties ? [empties, values] : [values, empties];
    if (startsAmongEmpties !== backwards) return first(start);
    return sql`
      WITH begun AS (${first(start)})
      SELECT * FROM begun UNION ALL (${second(sql`(SELECT count(*) FROM begun) < ${limit}`)})
      ORDER BY ${this.orderBy()} LIMIT ${limit}`;
  }

  /** The order of travel, which is the reverse of the list's when paging backwards. */
  orderBy({ firstIs, alias }: { firstIs?: "filled" | "empty"; alias?: Sql } = {}): Sql {
    const column = (name: Sql): Sql => (alias ? sql`${alias}.${name}` : name);
    const empties = this.cursor.backwards ? "NULLS FIRST" : "NULLS LAST";
    const terms = this.keys.map(
      (_, index) =>
        sql`${column(keyName(index))} ${this.direction(index)} ${trusted(index === 0 && firstIs ? "" : empties)}`,
    );
    return joined([
      ...terms.slice(firstIs === "empty" ? 1 : 0),
      sql`${column(sql`id`)} ${this.direction(0)}`,
    ]);
  }

  // The id sorts in the same direction as the first key, so that one index serves both directions.
  private falls(index: number): boolean {
    return (this.keys[index]?.descending ?? false) !== this.cursor.backwards;
  }

  private direction(index: number): Sql {
    return trusted(this.falls(index) ? "DESC" : "ASC");
  }

  private beyond(index: number): Sql {
    return trusted(this.falls(index) ? "<" : ">");
  }

  private valueAt({ keys }: Position, index: number): Sql {
    return sql`${keys[index]}::text::${this.keys[index]?.type}`;
  }

  /** Past a position whose first key is not empty, in a form that an index can seek to. */
  private pastValue(from: Position): Sql {
    const value = this.valueAt(from, 0);
    if (this.keys.length === 1) {
      // The first test is for a key that is in another table than the id.
      return sql`k0 ${this.beyond(0)}= ${value} AND (k0, id) ${this.beyond(0)} (${value}, ${from.id}::text::${this.idType})`;
    }
    return sql`k0 ${this.beyond(0)}= ${value} AND (k0 <> ${value} OR ${this.past(from, 1)})`;
  }

  /** Past a position, among the rows that equal it in the keys before `index`. */
  private past(from: Position, index: number): Sql {
    if (index >= this.keys.length) return sql`id ${this.beyond(0)} ${from.id}::text::${this.idType}`;
    const key = keyName(index);
    const rest = this.past(from, index + 1);
    const { backwards } = this.cursor;
    if (from.keys[index] === null) {
      return backwards ? sql`(${key} IS NOT NULL OR ${rest})` : sql`(${key} IS NULL AND ${rest})`;
    }
    const value = this.valueAt(from, index);
    const further = sql`${key} ${this.beyond(index)} ${value} OR (${key} = ${value} AND ${rest})`;
    return backwards ? sql`(${further})` : sql`(${further} OR ${key} IS NULL)`;
  }
}
