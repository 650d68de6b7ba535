import { sql } from "../db/sql";
import { Formulas } from "../formula/formulas";
import type { RuleCondition } from "../store/store";
import { type Context, unrestricted } from "./context";
import { Select } from "./select";

/** Constraints and the checks of a save share this SQL, so they agree, and a check can use the constraint's index. */
export function ruleConditions(context: Context): RuleCondition {
  return (model, rule, alias) => {
    const where = Formulas.of(context.catalog).ruleCondition(model, rule);
    if (!where) return [];
    const select = new Select(unrestricted(context), model);
    return [sql`(${select.condition(where, { subject: { alias, optional: false } })} IS TRUE)`];
  };
}
