import { anyIn } from "./aggregates";
import { BOOLEAN, emptyAsNull, isTextLiteral, plainText } from "./conversions";
import { apply, type Expression, type Kind, literal, startsAtOld } from "../expression";
import { READABLE } from ".";
import { numberOrder } from "./number-order";
import { amongTest } from "./text-equality";

/** Brings values to one type. Throws when they have none in common. */
export type Unify = (values: Expression[]) => Expression[];

export const ORDERED: Kind[] = [
  "text",
  "integer",
  "decimal",
  "date",
  "time",
  "datetime",
  "duration",
  "id",
  "null",
];

/** No field holds `""`, so comparing with it asks for empty, as `null` does. */
const isNull = (value: Expression): boolean =>
  value.type.kind === "null" || (isTextLiteral(value) && value.value === "");
const isRecord = ({ type }: Expression): boolean => type.kind === "reference" || type.kind === "id";

/**
 * A record compares with its id as text, and a table's row also with its key as a number. Written as a literal, the
 * id can use an index.
 */
function withIds(values: Expression[]): Expression[] {
  const record = values.find(isRecord);
  if (!record) return values;
  const isId = ({ type: { kind } }: Expression): boolean =>
    kind === "text" || (kind === "integer" && record.type.model?.table !== undefined);
  if (values.some((value) => isId(value) && value.node !== "literal")) {
    return values.map((value) => (isRecord(value) || isId(value) ? plainText(value) : value));
  }
  return values.map((value) =>
    isId(value) && value.node === "literal" ? literal(value.value, record.type) : value,
  );
}

export function isEmpty(value: Expression): Expression {
  return value.type.kind === "set"
    ? apply("(NOT $1)", [anyIn(value)], BOOLEAN)
    : apply({ sql: "($1 IS NULL)", keys: "matches" }, [emptyAsNull(value)], BOOLEAN);
}

/** Never NULL, so that its negation includes the empty values. */
export function isAmong(value: Expression, candidates: Expression[], unify: Unify): Expression {
  const others = candidates.filter((candidate) => !isNull(candidate));
  const tests: Expression[] = [];
  if (others.length < candidates.length) tests.push(isEmpty(value));
  if (others.length > 0) {
    const values = unify(withIds([value, ...others]));
    const isSet = value.type.kind === "list" && others.length === 1;
    const { compared, operands } = isSet ? { compared: undefined, operands: values } : amongTest(values);
    const condition = compared ? `(${compared} IN ($*))` : "fieldhouse.same_items($1, $2)";
    tests.push(
      apply(
        { sql: `(${condition} IS TRUE)`, condition, compared, sign: "=", keys: "matches" },
        operands,
        BOOLEAN,
      ),
    );
  }
  return anyOf(tests);
}

export function anyOf([first = literal("false", BOOLEAN), ...rest]: Expression[]): Expression {
  return rest.reduce(
    (left, right) => apply({ sql: "($1 OR $2)", connective: true }, [left, right], BOOLEAN),
    first,
  );
}

/** Whether one is a field and the other is the same field before the write, as in `due != $old.due`. */
function areOldAndNew(left: Expression, right: Expression): boolean {
  const [one, other] = [left, right].map((value) => ("field" in value ? value.field?.id : undefined));
  return one !== undefined && one === other && startsAtOld(left) !== startsAtOld(right);
}

/** A part of `x = $old.x`. Steps make it false for a deleted record, whose fields all count as changed. */
export const NOT_DELETED = literal("true", BOOLEAN);

function isEqual(left: Expression, right: Expression, unify: Unify): Expression {
  const equal = isNull(left) ? isAmong(right, [left], unify) : isAmong(left, [right], unify);
  if (!areOldAndNew(left, right)) return equal;
  // A field that was empty and still is has not changed.
  const staysEmpty = apply({ sql: "($1 AND $2)", connective: true }, [left, right].map(isEmpty), BOOLEAN);
  return apply({ sql: "($1 AND $2)", connective: true }, [anyOf([equal, staysEmpty]), NOT_DELETED], BOOLEAN);
}

/** Undefined when the values have no order. */
export function compare(
  sign: string,
  left: Expression,
  right: Expression,
  unify: Unify,
): Expression | undefined {
  if (sign === "=" || sign === "!=") {
    const equal = isEqual(left, right, unify);
    return sign === "=" ? equal : apply("(NOT $1)", [equal], BOOLEAN);
  }
  const operands = unify(withIds([left, right]));
  // S999 comes before S1000 here as it does in a sort.
  const order = operands.map(numberOrder).find(Boolean);
  if (order) {
    const sql = order.kind === "text" ? order.sql : "fieldhouse.to_number(substring($1 FROM '[0-9]+$'))";
    return apply(
      { sql: `($1 ${sign} $2)`, sign },
      operands.map((operand) => apply(sql, [operand], { kind: order.kind })),
      BOOLEAN,
    );
  }
  if (!operands.every(({ type }) => ORDERED.includes(type.kind))) return undefined;
  return apply(
    { sql: `($1 ${sign} $2${operands[0]?.type.kind === "text" ? ` ${READABLE}` : ""})`, sign },
    operands,
    BOOLEAN,
  );
}
