import type { Field } from "../../models/definitions";
import { emptyAsNull } from "../functions/conversions";
import { type Expression, partsOf } from "../expression";
import { joinedParts } from "../functions/generic";

/** Whether a sequence waits for its record's other values, rather than numbering each record as it is created. */
export function waitsForValues({ formulas }: Field): boolean {
  return Boolean(formulas.when ?? formulas.prefixFormula);
}

const isMeantToBeEmpty = (part: Expression): boolean =>
  partsOf(part).some(({ part: inner }) => inner.node === "literal" && !inner.value);

/**
 * A prefix is empty if any of its joined parts is, since `FV//0001` would be a wrong number for good. A part that says
 * itself when it is empty, such as `if(credit, "K")`, may be.
 */
export function wholeOrEmpty(prefix: Expression): Expression {
  if (prefix.node === "inline") return { ...prefix, body: wholeOrEmpty(prefix.body) };
  if (prefix.node !== "apply") return prefix;
  const args = prefix.args.map((arg, index) => {
    const part = joinedParts(prefix)?.[index];
    return part && !isMeantToBeEmpty(part) ? emptyAsNull(wholeOrEmpty(part)) : wholeOrEmpty(arg);
  });
  return { ...prefix, args };
}
