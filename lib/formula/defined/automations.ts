import { firesOn } from "../../models/automations";
import type { OwnedAutomation } from "../../models/catalog";
import { type Checked, checkFormula } from "../check";
import { BOOLEAN } from "../functions/conversions";
import { FormulaError } from "../error";
import { type Expression, partsOf } from "../expression";
import type { Formulas } from "../formulas";
import { writeFormula } from "../saved";

/** The formulas of an automation, apart from its steps. */

function findPart(expression: Expression, test: (part: Expression) => boolean): Expression | undefined {
  return partsOf(expression, { deep: true }).find(({ part }) => test(part))?.part;
}

const readsClock = (part: Expression): boolean => part.node === "apply" && part.fn.sql.includes("now()");

/** `match` notices a change only when a write leads to the record, by references. */
function requireTraceable(condition: Expression): void {
  if (findPart(condition, readsClock)) throw new FormulaError("match_reads_clock", 0);
  if (findPart(condition, ({ node }) => node === "all")) throw new FormulaError("match_reads_model", 0);
}

/** Only a write has a writer and a record before it. What `match` tests must hold whoever wrote, and whenever. */
export function checkAutomationWhen(formulas: Formulas, { model, automation }: OwnedAutomation): Checked {
  return formulas.once(`${model.key}.automations.${automation.key}.when`, () => {
    const text = writeFormula(automation.when ?? [], formulas.catalog);
    const scope = { subject: model, allowsUser: true, allowsOld: true, negatesEmpty: true };
    const checked = checkFormula(text, formulas, scope, BOOLEAN);
    const isMatch = firesOn(automation, "match");
    for (const { part } of isMatch || !automation.on ? partsOf(checked.expression) : []) {
      if (part.node !== "root" || (part.root !== "old" && part.root !== "user")) continue;
      const name = `$${part.root}`;
      throw new FormulaError("automation_needs_write", Math.max(0, text.indexOf(name)), { name });
    }
    if (isMatch) requireTraceable(checked.expression);
    return checked;
  });
}

/** The result is a date or a datetime. */
export function checkAutomationAt(formulas: Formulas, { model, automation }: OwnedAutomation): Checked {
  return formulas.once(`${model.key}.automations.${automation.key}.at`, () => {
    const text = writeFormula(automation.at ?? [], formulas.catalog);
    const checked = checkFormula(text, formulas, { subject: model, allowsUser: false });
    const { kind } = checked.expression.type;
    if (kind !== "date" && kind !== "datetime") {
      throw new FormulaError("formula_wrong_result", 0, { expected: "datetime", found: kind });
    }
    if (findPart(checked.expression, readsClock)) throw new FormulaError("at_reads_clock", 0);
    return checked;
  });
}
