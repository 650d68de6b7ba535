import { quotable } from "../../problems";
import { FormulaError } from "../error";
import { type Expression, partsOf } from "../expression";

/** A rule's `where` becomes part of an index, so its result may change only when the record's own row does. */

type Cause = "clock" | "user" | "zone" | "labels" | "elsewhere";

function causeOf(part: Expression): Cause | undefined {
  switch (part.node) {
    case "literal":
      return part.isLocal ? "zone" : undefined;
    case "root":
      return part.root === "user" ? "user" : undefined;
    case "field":
      if (part.of.node !== "root" || part.field.accountColumn) return "elsewhere";
      return ["subject", "edited"].includes(part.of.root) ? undefined : "user";
    case "apply":
      if (part.fn.sql.includes("now()")) return "clock";
      if (part.fn.sql.includes("$zone")) return "zone";
      if (part.fn.labels) return "labels";
      return part.type.kind === "text" && part.args[0]?.type.kind === "file" ? "elsewhere" : undefined;
    default:
      return "elsewhere";
  }
}

/** Throws `FormulaError` at the first part of a formula that an index cannot hold. */
export function requireIndexable(expression: Expression, text: string): void {
  const found = partsOf(expression).flatMap(({ part }) => {
    const cause = causeOf(part);
    return cause ? { cause, span: part.span } : [];
  });
  const first = found.find(({ cause }) => cause === "user") ?? found[0];
  if (!first) return;
  const { start, end } = first.span ?? { start: 0, end: text.length };
  throw new FormulaError("rule_condition", start, {
    cause: first.cause,
    part: quotable(text.slice(start, end)),
  });
}
