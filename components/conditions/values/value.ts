import type { ValueKind } from "@/lib/fields/field-type";
import { HOLE, quoteText } from "@/lib/formula/syntax";
import { allOf, type FormulaText, type Group, type Path } from "../condition";
import { parsed } from "../read-path";
import { writeCondition, writePath, writeSet } from "../write-condition";

/** A formula that gives a value, as the parts that the builder shows. */

export const signs = ["+", "-", "*", "/", "&"] as const;

export type Sign = (typeof signs)[number];

/** Operands with signs between them, as they are written. One that is itself an operand stands in brackets. */
export interface Chain {
  kind: "chain";
  /** The first one's sign is not used. */
  terms: { sign: Sign; operand: Operand }[];
}

/** The functions that the builder has controls for, each with what its arguments are called. */
export const calls = {
  count: [],
  sum: ["of"],
  avg: ["of"],
  min: ["of"],
  max: ["of"],
  join: ["of", "separator"],
  latest: ["by", "of"],
  earliest: ["by", "of"],
  round: ["number", "places"],
  if: ["then", "otherwise"],
  coalesce: ["first", "fallback"],
  days: ["number"],
  hours: ["number"],
  in_hours: ["duration"],
} as const;

export type CallName = keyof typeof calls;

/** These work on related records, and their arguments name the fields of those. */
export const totals: CallName[] = ["count", "sum", "avg", "min", "max", "join", "latest", "earliest"];

export interface Call {
  kind: "call";
  name: CallName;
  /** The records of a total. */
  set?: Path;
  /** Which of those count, or what `if` asks. */
  where: Group;
  args: Chain[];
}

export type Operand =
  | { kind: "blank" }
  | { kind: "path"; path: Path }
  /** `digits` is absent while what is typed is no number. */
  | { kind: "number"; digits?: string; typed?: string }
  | { kind: "text"; text: string }
  | { kind: "space" }
  /** A fixed record that is yet to be picked. Once it is, it is its id as a text. */
  | { kind: "record" }
  /** The keys that a multi-choice gets. */
  | { kind: "options"; keys: string[] }
  | { kind: "constant"; name: "true" | "false" | "null" }
  | Call
  | Chain
  | FormulaText;

/** The field that a value goes into, which decides what can be picked for it outright. */
export interface Destination {
  kind: ValueKind | undefined;
  /** For a choice or a multi-choice. */
  options?: { key: string; label: string }[];
  /** The keys of the models from which one fixed record can be picked. */
  targets?: string[];
}

export const chainOf = (operand: Operand = { kind: "blank" }): Chain => ({
  kind: "chain",
  terms: [{ sign: "+", operand }],
});

export const callOf = (name: CallName, args: Chain[]): Call => ({
  kind: "call",
  name,
  where: allOf([]),
  args,
});

function writeCall({ name, set, where, args }: Call): string {
  const records = totals.includes(name) ? [set ? writeSet(set, where) : HOLE] : [];
  const test = name === "if" ? [writeCondition(where) || HOLE] : [];
  return `${name}(${[...records, ...test, ...args.map(writeValue)].join(", ")})`;
}

function writeOperand(operand: Operand, isAlone: boolean): string {
  switch (operand.kind) {
    case "blank":
    case "record":
      return HOLE;
    case "options":
      return operand.keys.length > 0 ? `list(${operand.keys.map(quoteText).join(", ")})` : HOLE;
    case "path":
      return writePath(operand.path);
    case "number":
      return operand.digits ?? HOLE;
    case "text":
      return quoteText(operand.text);
    case "space":
      return quoteText(" ");
    case "constant":
      return operand.name;
    case "call":
      return writeCall(operand);
    case "chain":
      return `(${writeValue(operand)})`;
    case "formula": {
      const text = operand.text.trim() || HOLE;
      return !isAlone && parsed(text)?.node === "operator" ? `(${text})` : text;
    }
  }
}

/** What is not filled in yet becomes a `HOLE`. */
export function writeValue({ terms }: Chain): string {
  return terms
    .map(
      ({ sign, operand }, index) =>
        (index > 0 ? ` ${sign} ` : "") + writeOperand(operand, terms.length === 1),
    )
    .join("");
}
