import type { Field } from "../models/definitions";
import { aggregate, type OverMembers } from "./functions/aggregates";
import { TEXT } from "./functions/conversions";
import { apply, type Expression, inputsOf, literal, member } from "./expression";
import type { Members } from "./check/members";
import { isNumber } from "./functions/signatures";

/**
 * The currency of an amount, where that differs from record to record. It is an expression too, which gives a code, NULL
 * for an amount that has none, or `UNKNOWN_CURRENCY`.
 */

/** For a currency that is hidden from the reader, or an amount that is made of several. Such amounts are never added. */
export const UNKNOWN_CURRENCY = "";

type Currencies = Pick<Members, "currency">;

const COMMON =
  "(SELECT CASE WHEN min(code) <> max(code) THEN '' ELSE min(code) END FROM unnest(ARRAY[$*]) code)";

/** What a field's `currencyFormula` gives, as a code. Where that is empty, the field's `currency` applies. */
export function asCurrency(text: Expression, { settings: { currency } }: Field): Expression {
  const sql = "coalesce(nullif(upper(left(btrim($1), 20)), ''), $2)";
  return apply({ sql, isCurrency: true }, [text, literal(currency ?? null, TEXT)], TEXT);
}

function fixedCurrency({ type, ...value }: Expression): Expression | undefined {
  const code = isNumber(type) && value.node !== "literal" ? type.source?.settings.currency : undefined;
  return code ? literal(code, TEXT) : undefined;
}

function ofCall(
  currencies: Currencies,
  { fn, args }: Extract<Expression, { node: "apply" }>,
): Expression | undefined {
  const varying = args.map((arg) => currencyOf(currencies, arg));
  if (fn.dropsCurrency || !varying.some(Boolean)) return undefined;
  const all = args.map((arg, index) => varying[index] ?? fixedCurrency(arg));
  const money = all.flatMap((currency) => currency ?? []);
  // A ratio of two amounts, or an amount at an exchange rate, is in neither's currency.
  if (fn.multiplies) return money.length > 1 || (fn.divides && all[1]) ? undefined : money[0];
  if (money.length === 1) return money[0];
  const [test] = args;
  return test?.type.kind === "boolean" ? apply(fn.sql, [test, ...money], TEXT) : apply(COMMON, money, TEXT);
}

function findCurrency(currencies: Currencies, value: Expression): Expression | undefined {
  if (value.node === "aggregate") return value.currency;
  if (value.node === "apply") return ofCall(currencies, value);
  if (value.node !== "field" && value.node !== "inline") return undefined;
  const { of, field } = value;
  const passesOn = value.node === "inline" && !field?.settings.currency && !field?.settings.percent;
  const body =
    (field && currencies.currency(field)) ?? (passesOn ? currencyOf(currencies, value.body) : undefined);
  return body && member({ node: "inline", of, body }, TEXT);
}

const found = new WeakMap<Expression, Expression | undefined>();

/** Undefined for a value that is no amount, or whose currency is the same for every record. */
export function currencyOf(currencies: Currencies, value: Expression): Expression | undefined {
  // `a + b + c + …` nests to the left, too deeply for recursion, so it is worked out from its start.
  const chain: Expression[] = [];
  let part: Expression | undefined = value;
  for (
    ;
    part && isNumber(part.type) && !found.has(part);
    part = part.node === "apply" ? part.args[0] : undefined
  ) {
    chain.push(part);
  }
  for (const link of chain.toReversed()) found.set(link, findCurrency(currencies, link));
  return found.get(value);
}

/** Whether the members all read their currency from the record that they belong to, as lines do from their invoice. */
function isShared(set: Expression, currency: Expression): boolean {
  if (set.node === "subset") return isShared(set.of, currency);
  if (set.node !== "related" || set.relation.link || set.relation.side || set.of.type.kind === "set") {
    return false;
  }
  const inputs = inputsOf(currency, ["subject"]);
  return inputs.size === 1 && inputs.has(set.relation.field);
}

/** A function over a set. One that combines amounts is empty unless they are all in one currency. */
export function aggregateAmounts(
  currencies: Currencies,
  name: string,
  set: Expression,
  over: OverMembers,
): Expression {
  const amount = over.args.at(-1);
  const each = amount && isNumber(over.type) ? currencyOf(currencies, amount) : undefined;
  if (!amount || !each) return aggregate(set, over);
  const inCurrency = (sql: string, args: Expression[]): Expression =>
    aggregate(set, { sql, args, type: TEXT });
  if (name === "latest" || name === "earliest") {
    return aggregate(set, { ...over, currency: inCurrency(over.sql, [...over.args.slice(0, -1), each]) });
  }
  // Nothing is the same in every currency.
  const counts = name === "sum" ? "a1 <> 0" : "a1 IS NOT NULL";
  const args = [amount, each];
  const currency = inCurrency(`(SELECT a2 FROM $1 members WHERE ${counts} LIMIT 1)`, args);
  if (isShared(set, each)) return aggregate(set, { ...over, currency });
  const isOne = `count(DISTINCT ROW(a2)) FILTER (WHERE ${counts}) <= 1 AND count(*) FILTER (WHERE ${counts} AND a2 = '') <= 1`;
  const sql = over.sql.replace(/\)$/, ` HAVING ${isOne})`);
  return aggregate(set, { ...over, sql, args, overWindow: undefined, currency });
}
