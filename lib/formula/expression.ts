import type { ValueKind } from "../fields/field-type";
import type { Field, Model } from "../models/definitions";

/** A formula after checking: every name is resolved and every part has a type. */

/** `id` is the kind of `_id`, which compares with references and is text everywhere else. */
export type Kind = ValueKind | "id" | "null";

export interface ValueType {
  kind: Kind;
  /** The decimal places of a number, where they are known. */
  scale?: number;
  /** The model that a reference or an id belongs to. */
  model?: Model;
  /** The field that the value comes from unchanged. It lends its options, its currency and its order. */
  source?: Field;
}

export type StampName = "_draft" | "_created_at" | "_updated_at" | "_created_by" | "_updated_by";

/** `subject` owns the bare names. `edited` differs from it only in `choices`, where it is `$record`. */
export type Root = "subject" | "edited" | "user";

export interface Operation {
  /** SQL with `$1`, `$2`… for the operands, `$*` for all that follow, `$|` for them all joined as text, and `$zone` for the site's time zone. */
  sql: string;
  /** Replaces `sql` where empty and false both mean no, and is the form that can use an index. */
  condition?: string;
  /** `and` and `or`, whose operands are conditions when they are. */
  connective?: boolean;
  /** Repeated often enough, it could overflow a PostgreSQL number. */
  multiplies?: boolean;
  /** How many parts it counts as, where its SQL nests deeply enough to strain PostgreSQL's stack. */
  weight?: number;
}

type Node =
  | { node: "literal"; value: string | null }
  | { node: "root"; root: Root }
  | { node: "field"; of: Expression; field: Field }
  | { node: "stamp"; of: Expression; name: StampName }
  /** A computed field or a title: `body` with the record `of` as its subject. */
  | { node: "inline"; of: Expression; body: Expression }
  | { node: "apply"; operation: Operation; args: Expression[] };

export type Expression = Node & {
  type: ValueType;
  /** The number of parts once computed fields are expanded. */
  size: number;
  /** The most references that are followed in a row. */
  hops: number;
};

export function literal(value: string | null, type: ValueType): Expression {
  return { node: "literal", value, type, size: 1, hops: 0 };
}

export function root(name: Root, model: Model): Expression {
  return { node: "root", root: name, type: { kind: "reference", model }, size: 0, hops: 0 };
}

/** A part that is read from the record `of`. */
export function member(node: Extract<Node, { of: Expression }>, type: ValueType): Expression {
  const { size, hops } = node.node === "inline" ? node.body : { size: 0, hops: 0 };
  const { of } = node;
  return { ...node, type, size: of.size + size + 1, hops: of.hops + (of.node === "root" ? 0 : 1) + hops };
}

export function apply(operation: Operation | string, args: Expression[], type: ValueType): Expression {
  return {
    node: "apply",
    operation: typeof operation === "string" ? { sql: operation } : operation,
    args,
    type,
    size: args.reduce(
      (sum, { size }) => sum + size,
      (typeof operation === "object" && operation.weight) || 1,
    ),
    hops: Math.max(0, ...args.map(({ hops }) => hops)),
  };
}

/** The stored fields of one record that an expression reads, through computed fields too. */
export function inputsOf(expression: Expression, record: Root = "subject"): Set<Field> {
  const found = new Set<Field>();
  const parts = [expression];
  for (const part of parts) {
    if (part.node === "apply") parts.push(...part.args);
    if (!("of" in part)) continue;
    if (part.of.node !== "root" || part.of.root !== record) parts.push(part.of);
    else if (part.node === "field") found.add(part.field);
    else if (part.node === "inline") for (const field of inputsOf(part.body)) found.add(field);
  }
  return found;
}
