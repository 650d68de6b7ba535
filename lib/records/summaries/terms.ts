import { visibleNames } from "../../access/names";
import { rightsOf } from "../../access/rights";
import { checkFormula } from "../../formula/check";
import { currencyOf } from "../../formula/currency";
import { FormulaError } from "../../formula/error";
import { type Expression, type Kind, root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { systemField, systemFieldNames } from "../../formula/check/system-fields";
import type { Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { splitTotal, type TotalKind } from "../../models/views";
import { type Problem, quotable } from "../../problems";
import type { Context } from "../../query/context";
import type { Total } from "../../query/totals";

/** What a summary can group by and add up. */

const AMOUNTS: Kind[] = ["integer", "decimal", "duration"];
const MOMENTS: Kind[] = ["date", "datetime"];
const ORDERED: Kind[] = [...AMOUNTS, ...MOMENTS, "time"];
const GROUPED: Kind[] = ["text", "integer", "boolean", "list", "reference", "set", ...MOMENTS];
const TOTALLED: Record<TotalKind, Kind[]> = { sum: AMOUNTS, avg: AMOUNTS, min: ORDERED, max: ORDERED };

const PATH = /^[a-z_]\w*(\.[a-z_]\w*)+$/i;

export const isMoment = ({ type }: Expression): boolean => MOMENTS.includes(type.kind);

export class Terms {
  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly problems: Problem[] = [],
  ) {}

  /** Reads a key, or a path such as `product.category`. `parameter` is where a problem is reported. */
  grouping(text: string, parameter: string): Expression | undefined {
    const value = PATH.test(text) ? this.path(text, parameter) : this.value(text, parameter);
    if (!value || GROUPED.includes(value.type.kind)) return value;
    this.problems.push({ path: parameter, code: "not_grouped", params: { name: quotable(text) } });
    return undefined;
  }

  /** Reads a total such as `sum:amount`. */
  total(name: string): Total | undefined {
    const parts = splitTotal(name);
    const amount = parts && this.value(parts.key, "totals");
    if (parts && !amount) return undefined;
    if (parts && amount && TOTALLED[parts.kind].includes(amount.type.kind)) {
      return {
        name,
        kind: parts.kind,
        amount,
        currency: currencyOf(Formulas.of(this.context.catalog), amount),
      };
    }
    this.problems.push({ path: "totals", code: "bad_total", params: { name: quotable(name) } });
    return undefined;
  }

  private path(text: string, path: string): Expression | undefined {
    try {
      const scope = { subject: this.model, allowsUser: false };
      return checkFormula(text, visibleNames(rightsOf(this.context)), scope).expression;
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      const problem = error.at(path);
      const isUnknown = problem.code === "formula_unknown_name";
      this.problems.push(isUnknown ? { path, code: "unknown_field", params: problem.params } : problem);
      return undefined;
    }
  }

  private value(key: string, path: string): Expression | undefined {
    const [names, subject] = [visibleNames(rightsOf(this.context)), root("subject", this.model)];
    const value = names.named(subject, key)?.expression ?? systemField(names, subject, key);
    if (!value) {
      const params = unknownName(key, [...names.keysOf(subject), ...systemFieldNames]);
      this.problems.push({ path, code: "unknown_field", params });
    }
    return value;
  }
}
