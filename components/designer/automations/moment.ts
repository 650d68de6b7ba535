import { hasDate, kindOf } from "@/lib/fields/traits";
import { HOLE, type Syntax } from "@/lib/formula/syntax";
import { endOf, type Path } from "../../conditions/condition";
import { parsed, readPath } from "../../conditions/read-path";
import type { Scope } from "../../conditions/scope";
import { writePath } from "../../conditions/write-condition";

/** The formulas for `at` that the designer has controls for, such as "2 hours before Due". */

export const units = ["minutes", "hours", "days"] as const;

export const sides = ["at", "before", "after"] as const;

export interface Moment {
  /** Absent until it is chosen. */
  path?: Path;
  side: (typeof sides)[number];
  /** As typed. */
  amount: string;
  unit: (typeof units)[number];
}

export const A_DAY_BEFORE: Moment = { side: "before", amount: "1", unit: "days" };

export const isDateOnly = (path: Path): boolean => kindOf(endOf(path).valueType) === "date";

export function writeMoment({ path, side, amount, unit }: Moment): string {
  if (!path) return HOLE;
  if (side === "at") return writePath(path);
  const [start, sign] = [writePath(path), side === "before" ? "-" : "+"];
  const count = /^\d+$/.test(amount) ? amount : HOLE;
  if (unit !== "days") return `${isDateOnly(path) ? `datetime(${start})` : start} ${sign} ${unit}(${count})`;
  // `days()` counts 24 hours, which is not the same time of day once the clocks have changed.
  return isDateOnly(path)
    ? `${start} ${sign} ${count}`
    : `add_days(${start}, ${sign.replace("+", "")}${count})`;
}

const nameOf = (syntax: Syntax | undefined): string | undefined =>
  syntax?.node === "call" || syntax?.node === "operator" ? syntax.name.text : undefined;

const argsOf = (syntax: Syntax | undefined): Syntax[] => (syntax && "args" in syntax ? syntax.args : []);

/** Undefined for any other formula. */
export function readMoment(formula: string, scope: Scope): Moment | undefined {
  if (formula === HOLE) return A_DAY_BEFORE;
  const dateIn = (syntax: Syntax | undefined): Path | undefined => {
    const path = readPath(formula, nameOf(syntax) === "datetime" ? argsOf(syntax)[0] : syntax, scope);
    return path && hasDate(endOf(path).valueType) ? path : undefined;
  };
  const syntax = parsed(formula);
  const itself = dateIn(syntax);
  if (itself) return { ...A_DAY_BEFORE, path: itself, side: "at" };

  const [name, [start, offset]] = [nameOf(syntax), argsOf(syntax)];
  const path = dateIn(start);
  const moved = (isBefore: boolean, unit: Moment["unit"], count: Syntax | undefined): Moment | undefined =>
    path && count?.node === "number" && /^\d+$/.test(count.digits)
      ? { path, side: isBefore ? "before" : "after", amount: count.digits, unit }
      : undefined;
  if (name === "add_days") {
    const isNegative = nameOf(offset) === "-" && argsOf(offset).length === 1;
    return moved(isNegative, "days", isNegative ? argsOf(offset)[0] : offset);
  }
  if (name !== "+" && name !== "-") return undefined;
  const unit = units.find((one) => one === nameOf(offset));
  if (unit) return moved(name === "-", unit, argsOf(offset)[0]);
  // Beside a datetime, a bare number is seconds.
  return path && isDateOnly(path) && !nameOf(start) ? moved(name === "-", "days", offset) : undefined;
}
