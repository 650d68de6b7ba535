import { UNKNOWN_CURRENCY } from "../../formula/currency";
import type { GroupRow } from "../../query/groups";
import type { Total } from "../../query/totals";

export interface CurrencyTotal {
  /** Null for the amounts that have none, and for those whose currency the reader may not see. */
  currency: string | null;
  /** Null for the latter, since they may be in several. */
  value: unknown;
}

/** The count and the totals of some records. */
export interface Figures {
  count: number;
  /** Null for a total of amounts in several currencies. */
  totals: Record<string, unknown>;
  /** For each total of a field whose currency can differ from record to record: a figure for each currency. */
  byCurrency?: Record<string, CurrencyTotal[]>;
}

function ofNothing({ kind, amount: { type } }: Total): unknown {
  if (kind !== "sum") return null;
  return type.kind === "decimal" ? (0).toFixed(type.scale) : 0;
}

function byCurrency(rows: GroupRow[], index: number): CurrencyTotal[] {
  const figures: CurrencyTotal[] = [];
  for (const { money, totals, areZero } of rows) {
    if (!money?.totals.includes(index) || areZero[index] === null) continue;
    const { currency } = money;
    // An empty sum is a zero with no currency, which is not worth a figure beside others.
    if (currency === null && figures.length > 0 && areZero[index]) continue;
    figures.push({ currency: currency || null, value: currency === UNKNOWN_CURRENCY ? null : totals[index] });
  }
  return figures;
}

/** From the rows of one place, of which there are none if it has no records. */
export function figuresIn(rows: GroupRow[], totals: Total[]): Figures {
  const whole = rows.find(({ money }) => !money);
  const figures: Figures = { count: whole?.count ?? 0, totals: {} };
  for (const [index, total] of totals.entries()) {
    const { name, currency } = total;
    if (!currency) {
      figures.totals[name] = whole ? whole.totals[index] : ofNothing(total);
      continue;
    }
    const [first, ...others] = byCurrency(rows, index);
    figures.totals[name] = !first ? ofNothing(total) : others.length > 0 ? null : first.value;
    figures.byCurrency = { ...figures.byCurrency, [name]: first ? [first, ...others] : [] };
  }
  return figures;
}
