import type { Expression } from "../../formula/expression";

/**
 * Whether a formula reads only its own record's values. Any other can come to give a new result while nobody
 * saves the record, so what it demands holds at a save and need not hold afterwards.
 */
export function isSelfContained(expression: Expression): boolean {
  const parts = [expression];
  for (const part of parts) {
    if (part.node === "apply") {
      if (/now\(\)|\$zone/.test(part.operation.sql)) return false;
      parts.push(...part.args);
    } else if (part.node === "root") {
      if (part.root === "user") return false;
    } else if (
      part.node === "field" ||
      part.node === "stamp" ||
      part.node === "inline" ||
      part.node === "narrow"
    ) {
      if (part.of.node !== "root" && part.of.node !== "narrow") return false;
      parts.push(part.of, ...(part.node === "inline" ? [part.body] : []));
    } else if (part.node !== "literal") return false;
  }
  return true;
}
