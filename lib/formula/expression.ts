import type { ValueKind } from "../fields/field-type";
import type { Relation } from "../models/relations";
import type { Field, Model } from "../models/definitions";
import type { Span } from "./syntax";

/** A formula after checking: every name is resolved and every part has a type. */

/** `id` is the kind of `_id`, which compares with references and is text everywhere else. */
export type Kind = ValueKind | "id" | "null" | "set";

export interface ValueType {
  kind: Kind;
  /** The decimal places of a number, where they are known. */
  scale?: number;
  /** The model that a reference, an id or the members of a set belong to. */
  model?: Model;
  /** In place of `model`, for a reference to several. */
  targets?: Model[];
  /** For files: there can be more than one. */
  multiple?: boolean;
  /** The field that the value comes from unchanged. The value takes its options, its currency and its order. */
  source?: Field;
}

export type StampName = "_subtype" | "_draft" | "_created_at" | "_updated_at" | "_created_by" | "_updated_by";

/**
 * `subject` owns the bare names. `edited` is `$record`, which differs from it in `choices` and inside a set. `old` is
 * that record before the write.
 */
export type Root = "subject" | "edited" | "old" | "user";

/**
 * What a function does with operands that are keys of options or models. It gives one of them (`picks`), chooses that
 * by their order (`ranks`), gives it as plain text (`spells`) or as people read it (`labels`), or tests them for equality
 * (`matches`). Any other function treats a key as the letters that it has.
 */
export type KeyUse = "picks" | "ranks" | "spells" | "labels" | "matches";

/** A function or operator of the formula language, as the SQL that it compiles to. */
export interface SqlFunction {
  /** SQL with `$1`, `$2`… for the operands, `$*` for all that follow, `$|` for them all joined as text, and `$zone` for the site's time zone. */
  sql: string;
  /** Replaces `sql` where empty and false both mean no, and is the form that can use an index. */
  condition?: string;
  /** For a comparison of the first operand with the rest: `=`, `<`, `<=`, `>` or `>=`. */
  sign?: string;
  /** For `=` on single values: what it makes of `$1`, before it compares that with the other operands as they are. */
  compared?: string;
  /** `and` and `or`, whose operands are conditions when they are. */
  connective?: boolean;
  /** Repeated often enough, it could overflow a PostgreSQL number. */
  multiplies?: boolean;
  divides?: boolean;
  /** Its result is a bare number, even if its operand is money. */
  dropsCurrency?: boolean;
  /** It gives a record's currency, which must not be guessed from what is left when an input is hidden. */
  isCurrency?: boolean;
  /** How many parts it counts as, where its SQL nests deeply enough to strain PostgreSQL's stack. */
  weight?: number;
  /** It gives another value at each call, so its result must be stored. */
  isRandom?: boolean;
  keys?: KeyUse;
  /** What `$labels` stands for: the labels by key, in the site's language. */
  labels?(language: string): Record<string, string>;
  /** Whether those differ from one language to another. */
  isTranslated?: boolean;
}

type Node =
  /** `isLocal` is for a moment that was written with no offset, and so depends on the time zone. */
  | { node: "literal"; value: string | null; isLocal?: boolean }
  | { node: "root"; root: Root }
  /** A value that whoever runs the formula supplies, such as `$input.reason`. */
  | { node: "variable"; name: string }
  | { node: "field"; of: Expression; field: Field }
  | { node: "stamp"; of: Expression; name: StampName }
  /** A computed field, a title or the `_model` of a `subtypeOf`: `body` with the record `of` as its subject. */
  | { node: "inline"; of: Expression; body: Expression; field?: Field; subtypeOf?: Model }
  /** The record `of` if it belongs to this expression's model, and otherwise empty. */
  | { node: "narrow"; of: Expression }
  | { node: "all" }
  /** The records related to the record `of`, or to any of the set `of`. */
  | { node: "related"; of: Expression; relation: Relation }
  /** The members of the set `of` for which `body` holds, or the records that `body` points to from them. */
  | { node: "subset" | "reached"; of: Expression; body: Expression }
  /**
   * `sql` selects from `$1`: a relation of the members' `id`, and of `args` for each as `a1`, `a2`… `overWindow` gives the
   * same from the filled `a1`s in the window `earlier`.
   */
  | {
      node: "aggregate";
      of: Expression;
      sql: string;
      overWindow?: string;
      args: Expression[];
      keys?: "ranks";
      /** It asks whether a set of ancestors has its argument, which is the same for every row. */
      seeksAncestor?: boolean;
      /** That of its result, where the members' currencies can differ. */
      currency?: Expression;
    }
  /** With a `timeZone`, that takes the place of the site's. */
  | { node: "apply"; fn: SqlFunction; args: Expression[]; timeZone?: string };

export type Expression = Node & {
  type: ValueType;
  /** The number of parts once computed fields are expanded. */
  size: number;
  /** The most references that are followed in a row. */
  hops: number;
  /** Where it stands in its formula's text. */
  span?: Span;
};

export function literal(value: string | null, type: ValueType): Expression {
  return { node: "literal", value, type, size: 1, hops: 0 };
}

export function root(name: Root, model: Model): Expression {
  return { node: "root", root: name, type: { kind: "reference", model }, size: 0, hops: 0 };
}

export function variable(name: string, type: ValueType): Expression {
  return { node: "variable", name, type, size: 1, hops: 0 };
}

export function referenceTo(models: Model[]): ValueType {
  return models.length === 1
    ? { kind: "reference", model: models[0] }
    : { kind: "reference", targets: models };
}

export function modelsOf({ model, targets }: ValueType): Model[] {
  return targets ?? (model ? [model] : []);
}

/** A part that is read from the record or the set `of`. */
export function member(node: Extract<Node, { of: Expression }>, type: ValueType): Expression {
  const { of } = node;
  const inner = "body" in node ? [node.body] : "args" in node ? node.args : [];
  // A reference counts when it is followed, and a relation as soon as it is named.
  const isFollowed = of.type.kind === "reference" && of.node !== "root" && of.node !== "narrow";
  const steps = Number(isFollowed) + Number(node.node === "related" || node.node === "reached");
  const size = inner.reduce((sum, part) => sum + part.size, of.size + (node.node === "aggregate" ? 20 : 1));
  const deepest = Math.max(0, ...inner.map(({ hops }) => hops));
  return { ...node, type, size, hops: of.hops + steps + deepest };
}

export function narrow(of: Expression, model: Model): Expression {
  return of.type.model === model ? of : member({ node: "narrow", of }, { kind: "reference", model });
}

export function apply(fn: SqlFunction | string, args: Expression[], type: ValueType): Expression {
  return {
    node: "apply",
    fn: typeof fn === "string" ? { sql: fn } : fn,
    args,
    type,
    size: args.reduce((sum, { size }) => sum + size, (typeof fn === "object" && fn.weight) || 1),
    hops: Math.max(0, ...args.map(({ hops }) => hops)),
  };
}

/** The fields of one record that an expression reads, through computed fields too. */
export function inputsOf(expression: Expression, roots: Root[] = ["subject", "edited"]): Set<Field> {
  const found = new Set<Field>();
  const add = (inner: Expression, innerRoots?: Root[]): void =>
    inputsOf(inner, innerRoots).forEach((field) => found.add(field));
  const parts = [expression];
  for (const part of parts) {
    if (part.node === "apply") parts.push(...part.args);
    if (!("of" in part)) continue;
    // Inside a set, bare names are the member's.
    const inSet =
      part.node === "aggregate"
        ? part.args
        : part.node === "subset" || part.node === "reached"
          ? [part.body]
          : [];
    for (const inner of inSet) {
      add(
        inner,
        roots.filter((name) => name === "edited"),
      );
    }
    const record = part.of.node === "narrow" ? part.of.of : part.of;
    if (record.node !== "root" || !roots.includes(record.root)) parts.push(part.of);
    else if (part.node === "field") found.add(part.field);
    else if (part.node === "related") found.add(part.relation.field);
    else if (part.node === "inline") add(part.body);
  }
  return found;
}

/** The fields that a formula reads from the record that `$record` points to by `reference`. */
export function inputsThrough(expression: Expression, reference: Field): Set<Field> {
  const found = new Set<Field>();
  const parts = [expression];
  for (const part of parts) {
    if ("args" in part) parts.push(...part.args);
    if (part.node === "subset" || part.node === "reached") parts.push(part.body);
    if (!("of" in part)) continue;
    const { of } = part;
    const isThrough =
      of.node === "field" && of.field === reference && of.of.node === "root" && of.of.root === "edited";
    if (isThrough) {
      inputsOf({ ...part, of: { ...of.of, type: of.type } }).forEach((field) => found.add(field));
    } else parts.push(of);
  }
  return found;
}

/** The field that a part reads, be it stored, computed or a relation's. */
export function fieldOf(part: Expression): Field | undefined {
  return part.node === "related" ? part.relation.field : "field" in part ? part.field : undefined;
}

/** Every part of an expression, and whether it stands inside a set. `deep` also opens computed fields and titles. */
export function partsOf(
  expression: Expression,
  { deep = false } = {},
): { part: Expression; inSet: boolean }[] {
  const found = [{ part: expression, inSet: false }];
  for (const { part, inSet } of found) {
    if ("of" in part) found.push({ part: part.of, inSet });
    const inner =
      "args" in part ? part.args : "body" in part && (deep || part.node !== "inline") ? [part.body] : [];
    const opensSet = part.node !== "apply" && part.node !== "inline";
    for (const one of inner) found.push({ part: one, inSet: inSet || opensSet });
  }
  return found;
}

export function usesRoot(expression: Expression, name: Root): boolean {
  return partsOf(expression).some(({ part }) => part.node === "root" && part.root === name);
}

/** The root that it is, or is read from. */
export function startOf(expression: Expression): Root | undefined {
  let start = expression;
  while ("of" in start) start = start.of;
  return start.node === "root" ? start.root : undefined;
}

export const startsAtOld = (expression: Expression): boolean => startOf(expression) === "old";

/** The conditions that `and` joins, in order. */
export function conjunctsOf(condition: Expression): Expression[] {
  const [found, waiting]: [Expression[], Expression[]] = [[], [condition]];
  for (let part = waiting.pop(); part; part = waiting.pop()) {
    if (part.node === "apply" && part.fn.connective && part.fn.sql.includes(" AND ")) {
      waiting.push(...part.args.toReversed());
    } else found.push(part);
  }
  return found;
}
