import type { Expression, ValueType } from "../expression";
import { numberFrom, type Signature } from "./signatures";

const widest = (...args: Expression[]): ValueType => numberFrom(args, Math.max);
const product = (...args: Expression[]): ValueType => numberFrom(args, (a, b) => a + b);

// PostgreSQL gives a quotient as few places as its operands, so the dividend is given twenty more.
export const QUOTIENT = "trim_scale($1 * 1.00000000000000000000 / nullif($2, 0))";

const DIVIDES = { multiplies: true, divides: true, weight: 9 };

export const NOT_TRUE: Signature[] = [{ args: ["boolean"], result: "boolean", sql: "($1 IS NOT TRUE)" }];

/** The operators that a table can describe. Comparisons and `&` take any type, and have their own files. */
export const operators: Record<string, Signature[]> = {
  or: [{ args: ["boolean", "boolean"], result: "boolean", sql: "($1 OR $2)", connective: true }],
  and: [{ args: ["boolean", "boolean"], result: "boolean", sql: "($1 AND $2)", connective: true }],
  not: [{ args: ["boolean"], result: "boolean", sql: "(NOT $1)" }],
  "+": [
    { args: ["number", "number"], result: widest, sql: "($1 + $2)" },
    { args: ["date", "integer"], result: "date", sql: "fieldhouse.add_days($1, $2)" },
    { args: ["integer", "date"], result: "date", sql: "fieldhouse.add_days($2, $1)" },
    { args: ["duration", "duration"], result: "duration", sql: "($1 + $2)" },
    { args: ["datetime", "duration"], result: "datetime", sql: "fieldhouse.add_seconds($1, $2)" },
    { args: ["duration", "datetime"], result: "datetime", sql: "fieldhouse.add_seconds($2, $1)" },
  ],
  "-": [
    { args: ["number"], result: widest, sql: "(- $1)" },
    { args: ["duration"], result: "duration", sql: "(- $1)" },
    { args: ["number", "number"], result: widest, sql: "($1 - $2)" },
    { args: ["date", "integer"], result: "date", sql: "fieldhouse.add_days($1, - $2)" },
    { args: ["date", "date"], result: "integer", sql: "($1 - $2)::numeric" },
    { args: ["duration", "duration"], result: "duration", sql: "($1 - $2)" },
    { args: ["datetime", "duration"], result: "datetime", sql: "fieldhouse.add_seconds($1, - $2)" },
    { args: ["datetime", "datetime"], result: "duration", sql: "extract(epoch FROM $1 - $2)" },
    { args: ["time", "time"], result: "duration", sql: "extract(epoch FROM $1 - $2)" },
  ],
  "*": [
    { args: ["number", "number"], result: product, sql: "($1 * $2)", multiplies: true },
    { args: ["duration", "number"], result: "duration", sql: "round($1 * $2, 3)", multiplies: true },
    { args: ["number", "duration"], result: "duration", sql: "round($1 * $2, 3)", multiplies: true },
  ],
  "/": [
    { args: ["number", "number"], result: "decimal", sql: QUOTIENT, ...DIVIDES },
    { args: ["duration", "number"], result: "duration", sql: `round(${QUOTIENT}, 3)`, ...DIVIDES },
    { args: ["duration", "duration"], result: "decimal", sql: QUOTIENT, ...DIVIDES },
  ],
};
