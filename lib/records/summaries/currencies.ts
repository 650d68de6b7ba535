import { currencyOf, UNKNOWN_CURRENCY } from "../../formula/currency";
import type { Expression } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import type { Context } from "../../query/context";
import { type GroupRequest, readByCurrency } from "../../query/groups";

/** Totals of amounts whose currency differs from record to record. */

export interface CurrencyTotal {
  /** Null for the amounts that have none, and for those whose currency the reader may not see. */
  currency: string | null;
  /** Null for the latter, since they may be in several. */
  value: unknown;
}

function amountIn(total: Expression): Expression {
  return (total.node === "apply" && total.args[0]) || total;
}

export function varyingCurrency({ catalog }: Context, total: Expression): Expression | undefined {
  return currencyOf(Formulas.of(catalog), amountIn(total));
}

/** By the keys of the groups. */
export async function totalsByCurrency(
  context: Context,
  request: Pick<GroupRequest, "model" | "where" | "by" | "period">,
  { total, currency, keys }: { total: Expression; currency: Expression; keys: (string | null)[] },
): Promise<Map<string | null, CurrencyTotal[]>> {
  const rows = await readByCurrency(context, request, { amount: amountIn(total), total, currency, keys });
  const byKey = new Map(keys.map((key): [string | null, CurrencyTotal[]] => [key, []]));
  for (const row of rows) {
    const figures = byKey.get(row.key) ?? [];
    // An empty sum is a zero with no currency, which is not worth a figure beside others.
    if (row.currency === null && figures.length > 0 && row.areZero) continue;
    figures.push({
      currency: row.currency || null,
      value: row.currency === UNKNOWN_CURRENCY ? null : row.total,
    });
  }
  return byKey;
}

/** The one figure that stands for all, or null if there are several. */
export function onlyFigure(name: string, { type }: Expression, figures: CurrencyTotal[]): unknown {
  const [first] = figures;
  if (first) return figures.length === 1 ? first.value : null;
  if (!name.startsWith("sum:")) return null;
  return type.kind === "integer" ? 0 : (0).toFixed(type.scale);
}
