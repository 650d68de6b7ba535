import { idsIn } from "./aggregates";
import { ORDERED, type Unify } from "./comparisons";
import { BOOLEAN, COALESCE, commonType, emptyAsNull, isTextLiteral, TEXT } from "./conversions";
import { apply, type Expression, literal } from "../expression";
import { READABLE } from ".";
import { hasAncestor } from "./trees";

export interface Helpers {
  unify: Unify;
  /** A value as the API writes it, except that a reference gives its title. */
  toText(value: Expression): Expression;
  /** A value as people read it: a choice gives its label. */
  toReadable(value: Expression): Expression;
}

/** Gives undefined when the arguments do not fit. */
type GenericFunction = (args: Expression[], helpers: Helpers) => Expression | undefined;

function extreme(pick: "lesser" | "greater"): GenericFunction {
  return (args, { unify }) => {
    const values = unify(args);
    const type = commonType(values);
    if (args.length === 0 || !ORDERED.includes(type.kind)) return undefined;
    const sql =
      type.kind === "text"
        ? `(fieldhouse.${pick}($1 ${READABLE}, $2) COLLATE "default")`
        : `fieldhouse.${pick}($1, $2)`;
    return values.reduce((best, value) => apply({ sql, keys: "ranks" }, [best, value], type));
  };
}

const LIST = "nullif(to_jsonb(array_remove(ARRAY[$*], NULL)), '[]')";

/** The functions that take values of any type, or any number of them. */
export const genericFunctions: Record<string, GenericFunction> = {
  if([test, then, otherwise = literal(null, { kind: "null" }), ...extra], { unify }) {
    if (test?.type.kind !== "boolean" || !then || extra.length > 0) return undefined;
    const branches = unify([then, otherwise]);
    return apply(
      { sql: "(CASE WHEN $1 THEN $2 ELSE $3 END)", keys: "picks" },
      [test, ...branches],
      commonType(branches),
    );
  },

  coalesce(args, { unify }) {
    if (args.length === 0) return undefined;
    const values = unify(args);
    const tried = values.map((value, index) => (index < values.length - 1 ? emptyAsNull(value) : value));
    return apply(COALESCE, tried, commonType(values));
  },

  /** For a set. Text and multi-choices are in the table of fixed types. */
  contains([set, item, ...extra], { unify }) {
    if (set?.type.kind !== "set" || !item || extra.length > 0) return undefined;
    const like = literal(null, { kind: "reference", model: set.type.model });
    const [, record = item] = isTextLiteral(item)
      ? [like, literal(item.value, like.type)]
      : unify([like, item]);
    return (
      hasAncestor(set, record) ??
      apply({ sql: "(($2 = ANY ($1)) IS TRUE)", condition: "($2 = ANY ($1))" }, [idsIn(set), record], BOOLEAN)
    );
  },

  /** A value for a multi-choice. */
  list: (items) =>
    items.length > 0 && items.every(({ type }) => type.kind === "text")
      ? apply({ sql: LIST, keys: "picks" }, items.map(emptyAsNull), { kind: "list" })
      : undefined,

  least: extreme("lesser"),
  greatest: extreme("greater"),

  text: ([value, ...extra], { toText }) =>
    value && extra.length === 0 ? apply({ sql: "$1", keys: "spells" }, [toText(value)], TEXT) : undefined,
};

const JOIN = { sql: "($|)" };

const orBlank = (text: Expression): Expression => ({
  ...apply("coalesce($1, '')", [text], TEXT),
  size: text.size,
});

/** What a run of `&` joins, before an empty part is made blank. Undefined for any other expression. */
export function joinedParts(value: Expression): Expression[] | undefined {
  if (value.node !== "apply" || value.fn !== JOIN) return undefined;
  return value.args.flatMap((part) => (part.node === "apply" ? part.args : []));
}

/** A run of `&` becomes one call, however long it is. */
export function joinText(args: Expression[], { toReadable }: Helpers): Expression {
  const parts = args.flatMap((arg) =>
    arg.node === "apply" && arg.fn === JOIN ? arg.args : orBlank(toReadable(arg)),
  );
  return apply(JOIN, parts, TEXT);
}
