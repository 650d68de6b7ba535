/** A formula as it is written, before any name is looked up. */

export interface Span {
  start: number;
  end: number;
}

export interface Name extends Span {
  text: string;
}

export type Syntax = Span &
  (
    | { node: "number"; digits: string }
    | { node: "text"; value: string }
    | { node: "boolean"; value: boolean }
    | { node: "null" }
    | { node: "name" | "variable" | "all"; name: Name }
    | { node: "member"; of: Syntax; name: Name }
    | { node: "subset"; of: Syntax; condition: Syntax }
    | { node: "call"; name: Name; args: Syntax[] }
    /** For `in`, the operands are the value and then the list. */
    | { node: "operator"; name: Name; args: Syntax[] }
  );

/** Stands for a part that a builder's user has yet to fill in. No formula may have one. */
export const HOLE = "?";

export function quoteText(value: string): string {
  return `"${value.replace(/["\\]/g, "\\$&")}"`;
}
