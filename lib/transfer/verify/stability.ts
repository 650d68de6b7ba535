import type { Expression } from "../../formula/expression";

/** A formula that reads the clock or other records can change without a save, so its record may no longer satisfy it. */

function partsOf(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) {
    if ("of" in part) parts.push(part.of);
    if ("body" in part) parts.push(part.body);
    if ("args" in part) parts.push(...part.args);
  }
  return parts;
}

export function readsClock(expression: Expression): boolean {
  return partsOf(expression).some((part) => part.node === "apply" && /now\(\)|\$zone/.test(part.fn.sql));
}

export function readsOnlyItsRecord(expression: Expression): boolean {
  const leadsAway = (part: Expression): boolean =>
    part.type.kind === "set" ||
    (part.node === "root" && part.root === "user") ||
    ("of" in part && part.of.node !== "root" && part.of.node !== "narrow");
  return !readsClock(expression) && !partsOf(expression).some(leadsAway);
}
