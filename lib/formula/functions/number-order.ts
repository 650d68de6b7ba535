import { fieldTypes } from "../../fields";
import type { Expression } from "../expression";

export interface NumberOrder {
  kind: "integer" | "text";
  /** What stands for the number `$1` in a sort or a comparison. */
  sql: string;
}

const BY_COUNT: NumberOrder = { kind: "integer", sql: "substring($1 FROM '[0-9]+$')::numeric" };

// Every run of digits is filled up to one length, so that 2026/9/ comes before 2026/10/, and that before 2027/1/.
const BY_PREFIX: NumberOrder = {
  kind: "text",
  sql: `(left(regexp_replace(regexp_replace($1, '[0-9]+', repeat('0', 20) || E'\\\\&', 'g'), '0*([1-9][0-9]{20,}|[0-9]{20})', E'\\\\1', 'g'), 500) COLLATE "C")`,
};

/** Undefined for a value that is no sequence's number. */
export function numberOrder({ type: { source } }: Expression): NumberOrder | undefined {
  if (!source || fieldTypes[source.type].order !== "trailingNumber") return undefined;
  return source.formulas.prefixFormula ? BY_PREFIX : BY_COUNT;
}
