import { allOf, type Sql, sql } from "../../../db/sql";
import { Formulas } from "../../../formula/formulas";
import { waitsForValues, wholeOrEmpty } from "../../../formula/defined/numbering";
import { limits } from "../../../limits";
import type { Field } from "../../../models/definitions";
import type { Select } from "../../../query/select";

/** A sequence's `when` and `prefixFormula` as SQL, shared by saves, imports and changes of definitions. */

/** Whether the record should have a number by now. A draft waits, since its values may be missing. */
export function isDue(select: Select, field: Field): Sql {
  if (!waitsForValues(field)) return sql`true`;
  const when = Formulas.of(select.context.catalog).find(field, "when");
  return allOf([select.isFinished, when ? sql`${select.unrestricted.condition(when)} IS TRUE` : sql`true`]);
}

/** NULL where it is empty, too long or more than a line. With no formula, it is the empty text. */
export function prefixOf(select: Select, field: Field): Sql {
  const formula = Formulas.of(select.context.catalog).find(field, "prefixFormula");
  if (!formula) return sql`''::text`;
  const usable = `^(?=.*\\S)[^\\r\\n]{1,${limits.prefixLength}}$`;
  return sql`substring(${select.unrestricted.value(wholeOrEmpty(formula))} FROM ${usable}::text)`;
}
