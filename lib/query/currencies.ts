import { allOf, quoted, type Sql, sql } from "../db/sql";
import { UNKNOWN_CURRENCY } from "../formula/currency";
import { type Expression, partsOf } from "../formula/expression";
import type { Field } from "../models/definitions";
import type { Source } from "./from";

interface Reader {
  follow(reference: Expression): Source;
  shows(field: Field, source: Source): Sql | undefined;
}

/** A hidden field reads as empty, which must pass neither for having no currency nor for a formula's fallback. */
export function unlessWithheld(currency: Expression, code: Sql, { follow, shows }: Reader): Sql {
  const tests = partsOf(currency).flatMap(({ part, inSet }) => {
    if (inSet || (part.node !== "field" && part.node !== "inline")) return [];
    const source = follow(part.of);
    return [source.guard, part.field && shows(part.field, source)].flatMap((test) => test ?? []);
  });
  if (tests.length === 0) return code;
  return sql`(CASE WHEN ${allOf(tests)} THEN ${code} ELSE ${quoted(UNKNOWN_CURRENCY)} END)`;
}
